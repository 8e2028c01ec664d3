"""How well a method's intervals on completeness hold a known truth."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from benchmarks.coverage_populations import Trial
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.result import Interval


@dataclass(frozen=True)
class Score:
    """Of one interval, or the means of many. `width` and `score` are in percentage points; the rest are shares."""

    coverage: float
    too_high: float
    """The whole interval lay above the truth, which flatters a register."""
    declined: float
    width: float
    score: float

    @classmethod
    def of(cls, completeness: Interval, truth: float, level: float = 0.95) -> "Score":
        """The width plus 2/(1 − level) times the miss. No estimate holds nothing, and scores as 0% to 100% would."""
        if completeness.estimate is None:
            return cls(coverage=0, too_high=0, declined=1, width=100, score=100)
        lower = completeness.lower or 0
        upper = 1 if completeness.upper is None else completeness.upper
        miss, width = 100 * max(lower - truth, truth - upper, 0), 100 * (upper - lower)
        return cls(miss == 0, lower > truth, 0, width, width + 2 / (1 - level) * miss)

    @property
    def cell(self) -> str:
        return f"{self.coverage:.0%}, {self.score:.1f}"

    @classmethod
    def mean(cls, scores: Sequence["Score"]) -> "Score":
        return cls(*(fmean(column) for column in zip(*(vars(score).values() for score in scores), strict=True)))


def score_trials(trials: Iterable[Trial], options: Options) -> Score:
    return Score.mean(
        [
            Score.of(estimate_table(trial.table, options).completeness, trial.table.found / trial.total, options.level)
            for trial in trials
        ]
    )
