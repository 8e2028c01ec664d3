"""Choosing `hidden_cases` on the real tables, and scoring each study at the value that the other studies choose.

Exits with 1 if the intervals then hold too seldom, score no better than with no hidden cases, or the default is not the
value that all the studies choose.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks import coverage_trials
from benchmarks.coverage_score import Score, score_trials
from benchmarks.coverage_trials import Trials
from estimation.assumptions import Assumptions
from estimation.options import Options

CANDIDATES = (0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4)
COVERAGE = 0.88
EARLIER = Options(min_source=10, assumptions=Assumptions(hidden_cases=0))


@dataclass(frozen=True)
class Calibration:
    """`scores` has each study's mean for each candidate, and `earlier` its mean under the earlier default."""

    sizes: dict[str, int]
    scores: dict[float, dict[str, Score]]
    earlier: dict[str, Score]

    @classmethod
    def on(cls, studies: Trials) -> "Calibration":
        def scored(options: Options) -> dict[str, Score]:
            return {study: score_trials(trials, options) for study, trials in studies.items()}

        scores = {value: scored(Options(assumptions=Assumptions(hidden_cases=value))) for value in CANDIDATES}
        return cls({study: len(trials) for study, trials in studies.items()}, scores, scored(EARLIER))

    def chosen(self, without: str | None = None) -> float:
        """The candidate with the lowest score. Each study counts once, since the trials within one are alike."""
        return min(
            self.scores,
            key=lambda value: sum(score.score for study, score in self.scores[value].items() if study != without),
        )

    @property
    def left_out(self) -> dict[str, Score]:
        return {study: self.scores[self.chosen(without=study)][study] for study in self.sizes}

    def by_trial(self, scores: dict[str, Score]) -> Score:
        return Score.mean([score for study, score in scores.items() for _ in range(self.sizes[study])])

    def missed_targets(self) -> Iterator[str]:
        if (coverage := self.by_trial(self.left_out).coverage) < COVERAGE:
            yield f"With each study left out, coverage is {coverage:.1%}, under {COVERAGE:.0%}."
        if by_study(self.left_out).score >= by_study(self.earlier).score:
            yield "With each study left out, the score by study is no lower than with no hidden cases."
        if self.chosen() != Assumptions().hidden_cases:
            yield f"The studies choose {self.chosen():g}, which is not the default."

    def markdown(self) -> str:
        columns = (self.left_out, self.scores[Assumptions().hidden_cases], self.earlier)
        rows = [
            ["study", "trials", "the others choose", "at that value", "at the default", "earlier default"],
            ["---", *["---:"] * 5],
            *(
                [study, str(size), f"{self.chosen(study):g}", *(column[study].cell for column in columns)]
                for study, size in self.sizes.items()
            ),
            ["**by trial**", str(sum(self.sizes.values())), "", *(f"**{self.by_trial(c).cell}**" for c in columns)],
            ["**by study**", "", "", *(f"**{by_study(column).cell}**" for column in columns)],
            ["mean width by trial", "", "", *(f"{self.by_trial(column).width:.1f}" for column in columns)],
            ["wholly above the truth", "", "", *(f"{self.by_trial(column).too_high:.1%}" for column in columns)],
        ]
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def by_study(scores: dict[str, Score]) -> Score:
    return Score.mean(list(scores.values()))


def main() -> int:
    studies = coverage_trials.real()
    if len(studies) < len(coverage_trials.STUDIES):
        print("ASCERTAIN_PEERS does not name a folder with all the real tables.", file=sys.stderr)
        return 2
    calibration = Calibration.on(studies)
    print(calibration.markdown(), end="\n\n")
    for value, scores in calibration.scores.items():
        print(f"hidden_cases {value:g}, by study: {by_study(scores).cell}")
    misses = list(calibration.missed_targets())
    for miss in misses:
        print(miss, file=sys.stderr)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
