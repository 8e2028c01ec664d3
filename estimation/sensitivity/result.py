"""The result of a sensitivity analysis. A part that does not apply is empty, and `left_out` says why."""

from dataclasses import dataclass, field
from typing import Literal

from estimation.coded import Coded
from estimation.result import Caveat, Interval

FEW_CASES = 20
"""Hook and Regal (1992) set aside estimates from a source with fewer cases than this."""

NEAR_BEST = 5
"""A model whose AIC or BIC is within this of the lowest fits about as well as the best."""

ModelKind = Literal["independence", "single", "all-pairs", "all-triples", "path"]
PathCriterion = Literal["bic", "aic"]


@dataclass(frozen=True)
class Figures:
    """One answer. `missed` counts the cases that the sources in the model did not capture, as the papers do.

    Where there is no answer, `reason` says why and the intervals are empty.
    """

    missed: Interval = field(default_factory=Interval)
    total: Interval = field(default_factory=Interval)
    completeness: Interval = field(default_factory=Interval)
    reason: str | None = None
    coded_reason: Coded | None = None


@dataclass(frozen=True)
class MethodRow:
    """The whole register by one method. `headline` marks the method that was asked for."""

    method: str
    label: str
    figures: Figures
    headline: bool = False


@dataclass(frozen=True)
class ModelRow:
    """A row of EUROCAT's Table A3. `bic` is Draper's, and `chosen` marks the lowest on the path."""

    kind: ModelKind
    label: str
    terms: tuple[str, ...]
    figures: Figures
    deviance: float | None = None
    df: int | None = None
    aic: float | None = None
    bic: float | None = None
    chosen: bool = False
    near_best: bool = False


@dataclass(frozen=True)
class Cautious:
    """The models near the best: the range of their estimates of missed cases, and their outermost limits."""

    models: int
    lowest: float
    highest: float
    figures: Figures
    """The estimate is the chosen model's. The limits are the cautious interval."""


@dataclass(frozen=True)
class Grouping:
    """The estimate of missed cases with the sources pooled into these groups, or None where there is none."""

    groups: tuple[str, ...]
    missed: float | None
    saturated: bool


@dataclass(frozen=True)
class GroupingRange:
    """The ways to pool the sources into so many groups. `tried` is a sample when it is shorter than `possible`.

    Two groups leave no model to choose, so their `criterion` is None. `plus_one` adds 1 to each cell seen by
    exactly two groups. `missed` and `completeness` hold the median, the lowest and the highest, not an interval.
    """

    groups: int
    criterion: PathCriterion | None
    plus_one: bool
    possible: int
    estimable: int
    saturated: int
    missed: Interval
    completeness: Interval
    tried: tuple[Grouping, ...]


@dataclass(frozen=True)
class RankCorrelation:
    """Spearman's, between completeness and the share of cases seen more than once, over so many estimates."""

    correlation: float
    estimates: int


@dataclass(frozen=True)
class InsideCheck:
    """Brenner's check: the share of one source's cases that the other sources captured, known and estimated.

    `estimated` takes the others for independent, as Brenner did, and `p_value` tests that. `by_method` is the
    headline method's estimate, for the whole register only.
    """

    stratum: dict[str, str]
    source: str
    cases: int
    known: float
    estimated: Interval
    reason: str | None
    chi_square: float | None
    df: int | None
    p_value: float | None
    dependent: bool
    few: bool
    by_method: Interval | None = None
    coded_reason: Coded | None = None


@dataclass(frozen=True)
class PairOdds:
    """The odds ratio of two sources among the `cases` that some other source captured.

    `dependence` is None when the interval holds 1. `corrected` says that an empty cell made us add 0.5 to each.
    """

    first: str
    second: str
    cases: int
    odds_ratio: Interval
    dependence: Literal["positive", "negative"] | None
    corrected: bool


@dataclass(frozen=True)
class TwoSources:
    """What two sources alone imply, if independent. `second` is None for all the other sources pooled.

    These totals are not raised to the number found: one below it (`below_found`) shows positive dependence.
    `few` says that one of the two has under FEW_CASES cases.
    """

    first: str
    second: str | None
    both: int
    first_only: int
    second_only: int
    petersen: Figures
    chapman: Figures
    few: bool
    below_found: bool


@dataclass(frozen=True)
class UnderOddsRatio:
    """The two-source estimate if the odds ratio were this. `second` is None for all the other sources pooled.

    `bias` is what assuming independence then does to completeness.
    """

    first: str
    second: str | None
    odds_ratio: float
    figures: Figures
    bias: Literal["too high", "too low", "none"]


@dataclass(frozen=True)
class Sensitivity:
    """Everything is for the whole register, but for `inside` and `rank_correlation`, which take in the strata."""

    methods: tuple[MethodRow, ...] = ()
    models: tuple[ModelRow, ...] = ()
    cautious: Cautious | None = None
    groupings: tuple[GroupingRange, ...] = ()
    rank_correlation: RankCorrelation | None = None
    inside: tuple[InsideCheck, ...] = ()
    pair_odds: tuple[PairOdds, ...] = ()
    pairs: tuple[TwoSources, ...] = ()
    against_rest: tuple[TwoSources, ...] = ()
    under_odds_ratios: tuple[UnderOddsRatio, ...] = ()
    left_out: tuple[Caveat, ...] = ()
    """What was not done and why. Each `code` is the name of the field that it concerns."""
