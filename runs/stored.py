"""Finding and opening the runs under an output folder."""

import json
import re
import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from estimation.errors import InputError
from register.json_form import from_plain
from register.period import ALL, Period
from results.result import FORMAT, Results
from results.units.result import UnitResult
from runs.manifest import Manifest

T = TypeVar("T")

_RUN_NAME = re.compile(r"\d{8}-\d{6}-\d{3}[0-9a-f]{4}")


def run_name(created: datetime) -> str:
    """Names sort in the order in which runs were made, and two made at once still differ."""
    return f"{created:%Y%m%d-%H%M%S}-{created.microsecond // 1000:03}{secrets.token_hex(2)}"


@dataclass(frozen=True)
class Reported:
    """The part of a run's results that its units' pages tell of."""

    period: Period
    units: tuple[UnitResult, ...] = ()


@dataclass(frozen=True)
class Run:
    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def period(self) -> str:
        return self.folder.parent.name

    def results(self) -> Results:
        return _open(self.folder / "results.json", Results)

    def reported(self) -> Reported:
        return _open(self.folder / "results.json", Reported)

    def manifest(self) -> Manifest:
        return _open(self.folder / "manifest.json", Manifest)

    @property
    def automatic_rerun(self) -> bool:
        try:
            return self.manifest().automatic_rerun
        except InputError:
            return False


def _open(file: Path, kind: type[T]) -> T:
    try:
        plain = json.loads(file.read_bytes())
        if plain["format"] <= FORMAT:
            return from_plain(kind, plain)
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            f"{file} is missing or damaged. Restore it from a backup, or move the run's folder elsewhere."
        ) from None
    raise InputError(
        f"{file} has format {plain['format']}, from a newer release of ascertain; this one reads up to format "
        f"{FORMAT}. Upgrade ascertain to open it."
    )


def list_runs(output: Path) -> list[Run]:
    """Every published run, oldest first."""
    folders = (folder for folder in output.glob("[!.]*/*") if _RUN_NAME.fullmatch(folder.name) and folder.is_dir())
    return sorted(map(Run, folders), key=lambda run: run.name)


def newest_by_period(runs: Iterable[Run]) -> dict[str, Run]:
    """The run that stands for each period, earliest period first and `all` last."""
    return dict(sorted({run.period: run for run in runs}.items()))


def is_newer(period: str, other: str) -> bool:
    """Names such as 2025Q3 sort as their dates do. `all` is neither newer nor older than any."""
    return ALL.name not in (period, other) and period > other


def leading_run(runs: Sequence[Run]) -> Run:
    """The run that stands for the newest period. That of `all` leads only where there is no other."""
    return max(newest_by_period(runs).values(), key=lambda run: (run.period != ALL.name, run.period))


def default_run(runs: Sequence[Run]) -> Run:
    """The last run made, passing over each period but the newest that was last rerun with nobody watching."""
    leading = leading_run(runs)
    standing = sorted(newest_by_period(runs).values(), key=lambda run: run.name, reverse=True)
    return next(run for run in standing if run == leading or not run.automatic_rerun)


def find_run(output: Path, name: str | None = None) -> Run:
    """The run with this name or folder, or a period's newest. Without a name, the default one."""
    runs = list_runs(output)
    if not runs:
        raise InputError(f"{output} holds no runs. Make one with `ascertain audit`.")
    if name is None:
        return default_run(runs)
    for run in reversed(runs):
        if Path(name).name == run.name or name.casefold() == run.period.casefold():
            return run
    raise InputError(f"{output} has no run or period called {name!r}. `ascertain history` lists them.")
