"""The content of a run's `results.json`, from which every report is rendered."""

from dataclasses import dataclass
from typing import Literal

from estimation.coded import Coded
from estimation.expected.result import ExpectedCases
from estimation.indices.result import Indices
from estimation.result import Caveat, Estimate, Interval, Status, Verdict
from estimation.sensitivity.result import Sensitivity
from intake.summary import Read
from register.labels.result import LabelReview
from register.period import Period
from register.quality import QualityResult
from results.tally import Tally
from results.timeliness.result import Timeliness
from results.units.result import UnitModel, UnitResult

FORMAT = 1


@dataclass(frozen=True)
class SourceSummary:
    """Counts of cases: told of unasked, told of only on request, and told of unasked by this source alone."""

    source: str
    primary: bool
    spontaneous: int
    solicited: int
    only: int


@dataclass(frozen=True)
class Overlap:
    """The cases captured by exactly these sources."""

    sources: tuple[str, ...]
    cases: int


@dataclass(frozen=True)
class StrataSum:
    """One stratification: which of `estimates` are its strata, and what their totals add up to.

    `total` is None when a stratum is not estimable. With `within`, the strata cover a subset of the register only.
    """

    by: tuple[str, ...]
    within: dict[str, str]
    estimates: tuple[int, ...]
    found: int
    total: float | None


@dataclass(frozen=True)
class Target:
    completeness: float
    verdict: Verdict
    cases_to_check: int | None = None
    """The size of a checked sample that would settle "cannot tell", were the completeness `supposing`."""
    supposing: float | None = None
    held_back: str | None = None
    """The code of the warning that says why the interval's own verdict does not stand."""


@dataclass(frozen=True)
class TrendPoint:
    """The whole register in one period."""

    period: Period
    run: str | None
    """None for the run that holds this trend, which is the last point."""
    method: str
    level: float
    status: Status
    found: int
    total: Interval
    completeness: Interval
    breaks: tuple[Caveat, ...] = ()
    """Why this point cannot be compared with the one before it. Empty when it can."""


ScenarioKind = Literal["as_linked", "all_joined", "all_apart", "missed_links", "false_diagnoses"]


@dataclass(frozen=True)
class Scenario:
    """The whole register's estimate under one supposition, which `description` puts in words."""

    kind: ScenarioKind
    rate: float | None
    description: str
    status: Status
    reason: str | None
    found: int
    total: Interval
    completeness: Interval
    coded_description: Coded | None = None
    coded_reason: Coded | None = None


@dataclass(frozen=True)
class LinkageEffect:
    """The first of `scenarios` is the audit's own estimate. `doubtful_pairs` counts those undecided, of any period."""

    doubtful_pairs: int
    scenarios: tuple[Scenario, ...]


@dataclass(frozen=True)
class Supposed:
    """The whole register if this `share` of the repeat notifications was solicited."""

    share: float
    status: Status
    found: int
    total: Interval
    completeness: Interval


@dataclass(frozen=True)
class Labels(LabelReview):
    as_labelled: Estimate | None = None
    """The whole register with every label and source taken at its word, when the audit did not take them so."""
    supposed: tuple[Supposed, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Results:
    format: int = FORMAT
    method: str
    level: float
    register: str
    run: str
    created: str
    """When the run was made, as ISO 8601 in UTC."""
    version: str
    period: Period
    simulated: bool = False
    true_total: int | None = None
    labelled: bool = True
    warnings: tuple[Caveat, ...] = ()
    """What a reader of any page of this run should know."""
    quality: QualityResult
    estimates: tuple[Estimate, ...]
    target: Target | None = None
    eurocat: Estimate | None = None
    """The whole register by the EUROCAT procedure, when the method is another."""
    with_solicited: Estimate | None = None
    """The whole register as it would look had solicited notifications been counted, when there are any."""
    labels: Labels | None = None
    timeliness: Timeliness | None = None
    expected_cases: ExpectedCases | None = None
    sources: tuple[SourceSummary, ...] = ()
    overlaps: tuple[Overlap, ...] = ()
    strata: tuple[StrataSum, ...] = ()
    units: tuple[UnitResult, ...] = ()
    unit_model: UnitModel | None = None
    sensitivity: Sensitivity | None = None
    indices: Indices | None = None
    linkage: LinkageEffect | None = None
    trend: tuple[TrendPoint, ...] = ()
    replaces: str | None = None
    """The earlier run of this period, whose place this one takes."""
    tally: Tally | None = None
    read: Read | None = None
