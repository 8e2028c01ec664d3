"""What is known of each unit, and of the model behind it. Every count here is exact: reports hide the small ones."""

from dataclasses import dataclass
from typing import Literal

from estimation.coded import Coded
from estimation.expected.result import ExpectedCases
from estimation.result import Caveat, Interval, JoinedSample, Status
from estimation.units.result import Comparison, Funnel, FunnelPoint


@dataclass(frozen=True)
class Alert(Coded):
    """It holds no small count and no other unit's name."""

    source: str = ""
    """Empty for an alert about the whole unit."""
    message: str = ""
    since: str | None = None
    """For a source that has dropped, about the first quarter affected."""
    stopped: bool = False
    """Whether the source has sent nothing at all since then, or in the period for one that is low."""
    everywhere: bool = False
    """Whether it has dropped across the register, which is no fault of the unit's."""


@dataclass(frozen=True)
class Action:
    """The cases that would be gained if `source` reported as often here as elsewhere.

    They are a year's when `per_year`, else all that the extract covers. It is a modelled figure, not a count.
    """

    source: str
    cases_gained: float
    per_year: bool
    clear: bool
    """Whether the source's shortfall here is beyond chance. If not, this is the best guess at where to start."""


StepKind = Literal["source_stopped", "source_fell", "cases", "source_low", "slow", "labels", "source_weak", "keep_on"]
Outcome = Literal["open", "better", "unchanged", "cleared", "unknown"]


@dataclass(frozen=True)
class Step:
    """The one thing that a unit's report asks it to do. `source` and `since` are as in the alert behind it."""

    kind: StepKind
    source: str = ""
    since: str | None = None


@dataclass(frozen=True)
class LastStep:
    """What the report for an earlier `period` asked. There is no `outcome` where that was only to keep on."""

    period: str
    step: Step
    outcome: Outcome | None


@dataclass(frozen=True)
class UnitSource:
    """Of the unit's found cases that a source could have known (`possible`), those it told of, unasked or on request.

    The last two are the same counts for the whole register.
    """

    source: str
    primary: bool
    spontaneous: int
    solicited: int
    possible: int
    register_spontaneous: int
    register_possible: int


@dataclass(frozen=True)
class UnitQuarter:
    """The unit's cases of one quarter. `captures` has a count for each primary source, in the order of the settings."""

    quarter: str
    found: int
    captures: tuple[int, ...]
    in_period: bool
    provisional: bool
    """Whether notifications for this quarter are still arriving."""


@dataclass(frozen=True)
class CorrectedShare:
    """A share among the `cases` found that have a value, and among all cases, found or not."""

    name: str
    meeting: int
    cases: int
    as_found: float | None
    corrected: Interval


@dataclass(frozen=True)
class ToldCount:
    """The unit's cases of these quarters number from `low` to `high`."""

    quarters: tuple[str, ...]
    low: int
    high: int


@dataclass(frozen=True)
class Told:
    """What a unit's page tells of its counts, settled against its earlier reports and kept for the later ones."""

    small_count: int
    found: tuple[int, int]
    spans: tuple[ToldCount, ...]
    implied: tuple[ToldCount, ...] = ()
    """What follows from the ends of a range."""
    without_solicited: tuple[str, ...] = ()
    without_sources: tuple[str, ...] = ()
    without_shares: tuple[str, ...] = ()


@dataclass(frozen=True)
class UnitResult:
    """One unit in one period. When it is not estimable, `reason` says why, in words fit for the unit's own page."""

    unit: str
    report: str
    status: Status
    reason: str | None
    found: int
    total: Interval = Interval()
    missing: Interval = Interval()
    completeness: Interval = Interval()
    alerts: tuple[Alert, ...] = ()
    expected: float | None = None
    """The completeness that a typical unit would have with this mix of cases."""
    difference: Interval = Interval()
    """The chance that a case is found here, minus `expected`. What all units share cancels out of its limits."""
    comparison: Comparison | None = None
    """`in line` unless the limits of `difference` leave out zero."""
    action: Action | None = None
    """None when no source is worth chasing: each reports about as often here as elsewhere, or more."""
    sources: tuple[UnitSource, ...] = ()
    quarters: tuple[UnitQuarter, ...] = ()
    """Oldest first, up to the period's end. Empty without case dates."""
    funnel: FunnelPoint | None = None
    shares: tuple[CorrectedShare, ...] = ()
    lateness: float = 0.0
    """The share of its cases that would be in at the usual speed, and is not. `difference` allows for it."""
    expected_cases: ExpectedCases | None = None
    coded_reason: Coded | None = None
    aliases: tuple[str, ...] = ()
    """Its other names in the settings, by which earlier runs and `email.recipients` may know it."""
    checked: JoinedSample | None = None
    next_step: Step | None = None
    last_step: LastStep | None = None
    told: Told | None = None


@dataclass(frozen=True)
class StructuralZero:
    """`source` cannot know the cases that have one of these `values` of `attribute`."""

    source: str
    attribute: str
    values: tuple[str, ...]
    origin: Literal["settings", "data"]


@dataclass(frozen=True)
class AttributeEffect:
    """What having `value` in place of `reference`, the commonest, does to being found, other things being equal."""

    attribute: str
    value: str
    reference: str
    found: int
    completeness: Interval
    """Of the cases that have this value, as they are."""
    difference: Interval
    """In the chance of being found."""
    odds_ratio: Interval


@dataclass(frozen=True)
class Combination:
    """The cases with one value of each attribute. It is `rare` when too small for an estimate of its own."""

    values: dict[str, str]
    found: int
    total: Interval
    completeness: Interval
    rare: bool


@dataclass(frozen=True)
class Shrinkage:
    """How far units truly differ, as learnt from the data: standard deviations of the log odds of capture."""

    unit: float
    unit_by_source: float


@dataclass(frozen=True)
class UnitSum:
    """How the register's total divides: the three totals add up to `register_total`."""

    units_total: float
    """Of the units that have a figure."""
    small_units_total: float
    """Of the units with too few cases for one."""
    no_unit_total: float
    register_total: float
    model_total: Interval
    """What this model alone makes of the total, before its missing cases are scaled to the register's estimate."""
    explanation: str = ""
    coded_explanation: Coded | None = None


@dataclass(frozen=True)
class UnitModel:
    """The one model for attributes and units. When it is not estimable, `reason` says why."""

    status: Status
    reason: str | None
    no_unit: int = 0
    """The cases found that belong to no unit, when the register has units."""
    structural_zeros: tuple[StructuralZero, ...] = ()
    effects: tuple[AttributeEffect, ...] = ()
    combinations: tuple[Combination, ...] = ()
    """The least complete first."""
    shares: tuple[CorrectedShare, ...] = ()
    shrinkage: Shrinkage | None = None
    funnel: Funnel | None = None
    sum: UnitSum | None = None
    warnings: tuple[Caveat, ...] = ()
    coded_reason: Coded | None = None
    strata: tuple[Combination, ...] = ()
    """The settings' strata as this model has them, from which each stratum's `pooled` comes."""
