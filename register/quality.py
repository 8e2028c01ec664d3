"""The result of the quality checks, as it is stored and shown."""

from dataclasses import dataclass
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


class QualityError(Exception):
    """The extract failed a quality check: exit code 3. `report` is the page that says more."""

    def __init__(self, quality: QualityResult, report: Path | None = None) -> None:
        super().__init__(quality, report)
        self.quality = quality
        self.report = report

    def __str__(self) -> str:
        errors = [check.message for check in self.quality.checks if check.severity == "error" and not check.passed]
        return "\n".join(errors)
