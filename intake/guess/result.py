"""What was guessed about an extract."""

from dataclasses import dataclass, field
from typing import Any, Literal

from intake.summary import Read

Layout = Literal["notifications", "cases", "table"]


@dataclass(frozen=True)
class Choice:
    """One answer to a doubt. `settings` has the value for each key, such as `columns.unit`; None takes the key out."""

    text: str
    settings: dict[str, Any]


@dataclass(frozen=True)
class Doubt:
    """What a person should look at in one setting. If it is `grave`, a wrong guess gives a wrong figure unnoticed.

    Where it can be put as a `question`, the `guess` is what was written, or None if that was left open.
    """

    setting: str
    message: str
    grave: bool = False
    question: str = ""
    guess: Choice | None = None
    alternatives: tuple[Choice, ...] = ()


@dataclass(frozen=True)
class Guess:
    layout: Layout
    columns: dict[str, str | tuple[str, ...]]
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
    shape: dict[str, Any] = field(default_factory=dict)
    """The settings that turn the extract into its layout, such as `marks`."""


@dataclass(frozen=True)
class Started:
    """The settings file that was written, and the command that audits it, or else lists what stops an audit."""

    file: str
    guess: Guess
    command: str
    read: Read | None = None
    """What these settings read. None if they cannot read the extract."""
