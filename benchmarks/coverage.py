"""How often each method's 95% interval holds the true completeness, and at what width.

Prints a Markdown table for each set of trials. Exits with 1 if `average` misses a target on the simulated ones.
"""

import argparse
import sys
from collections.abc import Callable, Iterator

from benchmarks import coverage_trials
from benchmarks.coverage_calibration import EARLIER
from benchmarks.coverage_score import Score, score_trials
from benchmarks.coverage_trials import Trials
from estimation.options import Options

METHODS = {
    "average": Options(),
    "earlier": EARLIER,
    "eurocat": Options("eurocat"),
    "best": Options("best", criterion="bic", max_order=2),
    "bayes": Options("bayes"),
    "latent-class": Options("latent-class"),
}
SLOW = ("latent-class",)
SETS: dict[str, Callable[[int, int], Trials]] = {
    "fixed": coverage_trials.fixed,
    "tuning": coverage_trials.tuning,
    "held-out": coverage_trials.held_out,
    "shapes": coverage_trials.shapes,
    "real": lambda replicates, seed: coverage_trials.real(),
    "real-further": lambda replicates, seed: coverage_trials.real_further(),
    "real-fewer": lambda replicates, seed: coverage_trials.real_fewer(seed),
}
MEAN_COVERAGE, LEAST_COVERAGE, MEAN_SCORE = 0.93, 0.80, 28


def missed_targets(scores: dict[str, Score]) -> Iterator[str]:
    mean = Score.mean(list(scores.values()))
    if mean.coverage < MEAN_COVERAGE:
        yield f"Mean coverage is {mean.coverage:.1%}, under {MEAN_COVERAGE:.0%}."
    if mean.score > MEAN_SCORE:
        yield f"The mean score is {mean.score:.1f}, over {MEAN_SCORE}."
    for name, score in scores.items():
        if score.coverage < LEAST_COVERAGE:
            yield f"Coverage of {name} is {score.coverage:.1%}, under {LEAST_COVERAGE:.0%}."


def markdown(title: str, trials: Trials, scores: dict[str, dict[str, Score]]) -> str:
    """A column for each method. A cell is coverage and score; the summary rows count every trial alike."""
    means = [Score.mean([column[name] for name in trials for _ in trials[name]]) for column in scores.values()]
    rows = [
        [title, *(f"`{method}`" for method in scores)],
        ["---", *["---:"] * len(scores)],
        *([name, *(column[name].cell for column in scores.values())] for name in trials),
        ["**all**", *(f"**{mean.cell}**" for mean in means)],
        ["mean width", *(f"{mean.width:.1f}" for mean in means)],
        ["wholly above the truth", *(f"{mean.too_high:.1%}" for mean in means)],
        ["not estimable", *(f"{mean.declined:.1%}" for mean in means)],
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.coverage", description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=["real", "held-out", "fixed"])
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--replicates", type=int, default=200, help="of each simulated population")
    parser.add_argument("--slow-replicates", type=int, default=10, help=f"the same for {', '.join(SLOW)}")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()

    misses: list[str] = []
    for title in arguments.sets:
        trials, scores = SETS[title](arguments.replicates, arguments.seed), {}
        if not trials:
            print(f"{title}: skipped, since ASCERTAIN_PEERS does not name a folder with its tables.", file=sys.stderr)
            continue
        for method in arguments.methods:
            print(f"{title}: {method}", file=sys.stderr)
            most = arguments.slow_replicates if method in SLOW else None
            scores[method] = {name: score_trials(row[:most], METHODS[method]) for name, row in trials.items()}
        print(markdown(title, trials, scores), end="\n\n", flush=True)
        if title == "fixed" and "average" in scores:
            misses += missed_targets(scores["average"])
        if title == "held-out" and "average" in scores:
            coverage = Score.mean(list(scores["average"].values())).coverage
            misses += [f"Held-out coverage is {coverage:.1%}, under {MEAN_COVERAGE:.0%}."] * (coverage < MEAN_COVERAGE)
    for miss in misses:
        print(miss, file=sys.stderr)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
