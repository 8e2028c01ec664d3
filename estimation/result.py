"""What an estimator returns, and the estimate that is made of it."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from estimation.coded import Coded

Status = Literal["ok", "not_estimable"]


@dataclass(frozen=True)
class Interval:
    """A figure and its limits. One that does not exist is None, never NaN or infinity."""

    estimate: float | None = None
    lower: float | None = None
    upper: float | None = None


@dataclass(frozen=True)
class Caveat(Coded):
    """A warning: `code` for programs; `message` gives people the cause, the consequence and the remedy.

    One about results is made by `of`, and worded in `reports`. One about input comes with its own words.
    """

    message: str = ""


@dataclass(frozen=True)
class Model:
    """The model behind an estimate. `details` holds what only one method has, as plain JSON values."""

    terms: tuple[str, ...] = ()
    deviance: float | None = None
    df: int | None = None
    description: str = ""
    details: dict[str, Any] = field(default_factory=dict)
    coded_description: Coded | None = None


@dataclass(frozen=True)
class Fit:
    """An estimator's answer: `missed` is the number of cases with the empty pattern, so total − modelled."""

    missed: Interval
    model: Model
    warnings: tuple[Caveat, ...] = ()

    def with_warning(self, warning: Caveat) -> "Fit":
        return replace(self, warnings=(*self.warnings, warning))

    def with_details(self, **details: Any) -> "Fit":
        return replace(self, model=replace(self.model, details=self.model.details | details))


@dataclass(frozen=True)
class JoinedSample:
    """A sample that was joined to a figure: its counts, and the completeness that it and the overlaps each give."""

    on_register: int
    cases: int
    completeness: Interval
    from_overlaps: Interval
    agrees: bool | None
    """None when the overlaps give no interval. Unless the two agree, the figure is the sample's alone."""


@dataclass(frozen=True)
class Estimate:
    """The total, missing and completeness of one stratum. The whole register's stratum is empty."""

    stratum: dict[str, str]
    status: Status
    reason: str | None
    found: int
    modelled: int
    total: Interval = Interval()
    missing: Interval = Interval()
    completeness: Interval = Interval()
    model: Model | None = None
    warnings: tuple[Caveat, ...] = ()
    seen_more_than_once: int = 0
    sources: tuple[str, ...] = ()
    """The sources as they were modelled, after dropping and merging."""
    coded_reason: Coded | None = None
    checked: JoinedSample | None = None
    pooled: Interval | None = None
    """A stratum's completeness by one model of all strata, in which each borrows from the others."""

    @property
    def at_found(self) -> bool:
        """Whether the total was raised to the cases found. Such a figure of 100% must not travel without its reason."""
        return any(warning.code == "total_below_found" for warning in self.warnings)


Verdict = Literal["met", "not met", "cannot tell"]


def verdict(completeness: Interval, target: float) -> Verdict:
    """Met when the whole interval reaches the target, not met when none of it does. The estimate has no say."""
    # A lower limit of 1 only arises where more cases were found than the model allows, which proves nothing.
    if completeness.lower is not None and target <= completeness.lower < 1:
        return "met"
    if completeness.upper is not None and completeness.upper < target:
        return "not met"
    return "cannot tell"
