"""How often the interval holds once a checked sample is joined to it, and its width beside the sample's own.

The tables are those of `benchmarks.coverage`. The samples are simulated, as binomial draws at each table's true
completeness. Exits with 1 if a set holds too seldom, or is wider than the sample alone.
"""

import argparse
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from benchmarks.coverage import METHODS, SETS
from benchmarks.coverage_populations import Trial
from benchmarks.coverage_score import Score
from estimation.checked import join
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.sample import Sample

COVERAGE = 0.9
SAMPLES_FOR_EACH_TABLE = 20


@dataclass(frozen=True)
class Joined:
    joined: Score
    sample_alone: Score
    disagreed: float

    @property
    def meets_targets(self) -> bool:
        return self.joined.coverage >= COVERAGE and self.joined.width <= self.sample_alone.width


def score_joined(trials: Iterable[Trial], options: Options, cases: int, seed: int) -> Joined:
    rng = np.random.default_rng(seed)
    joined, alone, disagreed = [], [], []
    for trial in trials:
        truth, overlaps = trial.table.found / trial.total, estimate_table(trial.table, options).completeness
        for on_register in rng.binomial(cases, truth, SAMPLES_FOR_EACH_TABLE).tolist():
            completeness, checked = join(overlaps, Sample(on_register, cases), options.level)
            joined.append(Score.of(completeness, truth))
            alone.append(Score.of(checked.completeness, truth))
            disagreed.append(checked.agrees is False)
    return Joined(Score.mean(joined), Score.mean(alone), fmean(disagreed))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.coverage_checked", description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=["real", "held-out", "fixed"])
    parser.add_argument("--method", choices=METHODS, default="average")
    parser.add_argument("--cases", type=int, default=100, help="in each sample")
    parser.add_argument("--replicates", type=int, default=50, help="of each simulated population")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()

    print("| tables | joined: held | width | the sample alone: held | width | disagreed |\n| --- |" + " ---: |" * 5)
    met = True
    for title in arguments.sets:
        trials = [trial for row in SETS[title](arguments.replicates, arguments.seed).values() for trial in row]
        result = score_joined(trials, METHODS[arguments.method], arguments.cases, arguments.seed)
        cells = [f"{score.coverage:.0%} | {score.width:.1f}" for score in (result.joined, result.sample_alone)]
        print(f"| {title} | {' | '.join(cells)} | {result.disagreed:.0%} |", flush=True)
        met &= result.meets_targets
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
