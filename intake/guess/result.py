"""What was guessed about an extract."""

from dataclasses import dataclass, field
from typing import Literal

Layout = Literal["notifications", "cases", "table"]


@dataclass(frozen=True)
class Doubt:
    """What a person should look at in one setting. If it is `grave`, a wrong guess gives a wrong figure unnoticed."""

    setting: str
    message: str
    grave: bool = False


@dataclass(frozen=True)
class Guess:
    layout: Layout
    columns: dict[str, str]
    sources: tuple[str, ...]
    supplementary: tuple[str, ...] = ()
    labels: dict[str, tuple[str, ...]] = field(default_factory=dict)
    strata: tuple[str, ...] = ()
    other_strata: tuple[str, ...] = ()
    """Columns that could make strata too, and are left for a person to add."""
    lag_quarters: int | None = None
    doubts: tuple[Doubt, ...] = ()
    after_days: int | None = None
    """The register's wait before it asks for a case, where the dates show one."""
    statuses: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Columns that may mark a case as ruled out or deleted, each with the values that seem to."""


@dataclass(frozen=True)
class Started:
    """The settings file that was written, and the command that audits it."""

    file: str
    guess: Guess
    command: str
