"""The result of the quality checks, as it is stored and shown."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Place:
    """Lines of one file."""

    file: str
    lines: tuple[int, ...]


@dataclass(frozen=True)
class Check:
    """`message` says what is wrong, where, why it matters and what to do; the last two also stand alone."""

    name: str
    severity: Severity
    passed: bool
    unexpected: int
    lines: tuple[int, ...]
    message: str
    title: str = ""
    finding: str = ""
    why: str = ""
    remedy: str = ""
    places: tuple[Place, ...] = ()


@dataclass(frozen=True)
class QualityResult:
    """It has passed when no error check failed, or the settings allow the failed rows to be set aside."""

    passed: bool
    checks: tuple[Check, ...]
    rows: int = 0
    set_aside: int = 0
    labelled: bool = True
    excluded: int = 0
    """The cases of the whole extract that `exclude` and `include` left out before the checks."""


class QualityError(Exception):
    """The extract failed a quality check: exit code 3. `report` is the page that says more."""

    def __init__(self, quality: QualityResult, report: Path | None = None) -> None:
        super().__init__(quality, report)
        self.quality = quality
        self.report = report

    def __str__(self) -> str:
        errors = [check.message for check in self.quality.checks if check.severity == "error" and not check.passed]
        return "\n".join(errors)


class BriefQualityError(QualityError):
    """The same for Prefect, which logs, posts and pickles an error: all of that has check names and counts only.

    `quality` is still whole for a caller in the same process.
    """

    def __init__(self, quality: QualityResult, report: Path | None = None) -> None:
        super().__init__(quality, report)
        self.args = ()

    def __str__(self) -> str:
        return f"{failed_checks(self.quality)}. More is in {self.report}"

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"

    def __reduce_ex__(self, protocol: object) -> tuple[type, tuple[QualityResult, Path | None]]:
        checks = tuple(Check(c.name, c.severity, c.passed, c.unexpected, (), "") for c in self.quality.checks)
        return type(self), (replace(self.quality, checks=checks), self.report)


def failed_checks(quality: QualityResult) -> str:
    """Their names and counts, and nothing from the extract."""
    failed = [
        f"{check.name} ({check.severity}{f', {check.unexpected:,}' if check.unexpected else ''})"
        for check in quality.checks
        if not check.passed
    ]
    return f"Failed checks: {', '.join(failed) or 'none'}"
