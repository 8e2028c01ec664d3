"""What a run was made from, so that a change can be judged by content."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import Any

from estimation.assumptions import Assumptions
from register.cases import Cases
from register.json_form import to_plain
from register.notifications import ExtractFile
from register.settings import Settings
from results.result import FORMAT

PACKAGES = ("prefect", "great-expectations", "pandas", "numpy", "scipy", "statsmodels", "jinja2", "matplotlib")

# These say where things are and when they happen. They cannot change a figure or a page.
_WITHOUT_EFFECT = {"extract", "output", "email", "schedule"}


@dataclass(frozen=True)
class Inputs:
    """All that decides a run's content. `settings` has a hash for each top-level key that is not at its default."""

    version: str
    extracts: tuple[ExtractFile, ...]
    settings: dict[str, str]
    defaults: dict[str, Any] = field(default_factory=lambda: {"hidden_cases": 0}, kw_only=True)
    """The default assumptions. A manifest without them is from before the interval left room for hidden cases."""

    def same_rules(self, other: "Inputs") -> bool:
        return (self.version, self.settings, self.defaults) == (other.version, other.settings, other.defaults)

    def same_content(self, other: "Inputs") -> bool:
        hashes = [[file.sha256 for file in inputs.extracts] for inputs in (self, other)]
        return self.same_rules(other) and hashes[0] == hashes[1]


@dataclass(frozen=True, kw_only=True)
class Manifest(Inputs):
    """The content of `manifest.json`. `cases` is a hash of the period's counts."""

    format: int = FORMAT
    run: str
    period: str
    created: str
    seed: int
    cases: str
    packages: dict[str, str]
    automatic_rerun: bool = False
    """Whether it took the place of another run with nobody watching."""


def digest(plain: object) -> str:
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


@cache
def product_version() -> str:
    return version("ascertain")


def package_versions() -> dict[str, str]:
    return {package: version(package) for package in PACKAGES}


def inputs_of(extracts: Sequence[ExtractFile], settings: Settings, house_style: str) -> Inputs:
    """`house_style` is the hash of the register's own templates and logo."""
    given = settings.model_dump(mode="json", exclude=_WITHOUT_EFFECT, exclude_defaults=True)
    given["report"] = [given.get("report"), house_style]
    if settings.population and settings.population.file:
        # The file is read last. Like a setting, it bears on every period.
        given["population"] = [given["population"], extracts[-1].sha256]
    hashes = {key: digest(value) for key, value in given.items()}
    return Inputs(product_version(), tuple(extracts), hashes, defaults=to_plain(Assumptions()))


def cases_digest(cases: Cases) -> str:
    """The same for the same counts, in whatever order the extract had them."""
    rows = zip(
        cases.groups.astype(str).to_numpy().tolist(), cases.attributes.astype(str).to_numpy().tolist(), strict=True
    )
    return hashlib.sha256("\n".join(sorted(map(repr, rows))).encode()).hexdigest()
