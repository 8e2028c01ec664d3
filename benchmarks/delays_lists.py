"""`still_to_come` on simulated lists whose delays are unsteady: `python -m benchmarks.delays_lists`."""

import argparse
from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmarks.delays_real import scores
from estimation.delays.distribution import Receipts
from estimation.delays.nowcast import still_to_come

MONDAY = 18_266
BY_WEEKDAY = np.array([1.5, 1.3, 1.2, 1.2, 1.1, 0.3, 0.1])
TROUBLES = ("steady", "drifting", "backlogs", "outbreak", "weekdays", "all at once")


@dataclass(frozen=True)
class Grain:
    """A list has from `fewest` to `most` dates, `days` apart. `median` is the least and most of its median delay."""

    days: int
    fewest: int
    most: int
    median: tuple[float, float]


GRAINS = {
    "daily": Grain(1, 40, 200, (2, 10)),
    "weekly": Grain(7, 20, 150, (0.7, 4)),
    "quarterly": Grain(91, 12, 40, (0.5, 2)),
}


def arrivals(random: np.random.Generator, grain: Grain, trouble: str) -> np.ndarray:
    """Dates × steps of receipt. There are twice as many steps as dates, and the last takes all that is left."""
    dates, median = int(random.integers(grain.fewest, grain.most)), random.uniform(*grain.median)
    steps, has = np.arange(2 * dates), {name: trouble in (name, "all at once") for name in TROUBLES}
    weekday = (steps + random.integers(7)) % 7
    cases, pace = np.full(len(steps), np.exp(random.uniform(np.log(5), np.log(500)))), np.ones(len(steps))
    if has["drifting"]:
        pace *= np.exp(random.normal(0, 0.1 / np.sqrt(median + 1), len(steps)).cumsum())
    if has["backlogs"]:
        for start in np.flatnonzero(random.random(len(steps)) < 0.04 / (median + 1)):
            end = start + 1 + random.poisson(median)
            pace[start:end] *= 0.2
            pace[end : end + 1] *= 3
    if has["outbreak"]:
        cases *= np.exp(1.5 * np.sin(steps / (3 * median + 3) + random.uniform(0, 2 * np.pi)))
        cases *= random.gamma(30, 1 / 30, len(steps))
    if has["weekdays"] and grain.days == 1:
        pace, cases = pace * BY_WEEKDAY[weekday], cases * BY_WEEKDAY[weekday] ** 0.3
    # Log-logistic delays, which have a long tail. The pace on the day of receipt multiplies their hazard.
    delay, shape = steps - steps[:dates, None], random.uniform(1.7, 3)
    hazard = np.diff(np.log1p((np.arange(len(steps) + 1) / median) ** shape))[delay.clip(0)] * (delay >= 0)
    waiting = np.exp(-(hazard * pace).cumsum(axis=1))
    waiting[:, -1] = 0
    return random.poisson(cases[:dates, None] * -np.diff(waiting, prepend=1))


def trial(seed: int, grain: Grain, trouble: str) -> tuple[float | None, ...]:
    """What came later of the newest cases, or of all, and the estimate with its limits."""
    random = np.random.default_rng([seed, grain.days, TROUBLES.index(trouble)])
    counts = arrivals(random, grain, trouble)
    now = int(np.flatnonzero(counts[:, : len(counts)].any(axis=0))[-1])
    first = max(now + 1 - random.choice([1, 4, 7, 14, 1000]), 0)
    dated, came = np.nonzero(counts[:, : now + 1])
    day = MONDAY + grain.days * np.arange(now + 1)
    receipts = Receipts(day[dated], day[came], counts[dated, came].astype(float), int(day[now]))
    due = still_to_come(receipts, int(day[first]), int(day[now]), 0.95)
    return counts[first : now + 1, now + 1 :].sum(), due.estimate, due.lower, due.upper


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=100)
    parser.add_argument("--seed", type=int, default=20_000, help="the first; those under 20,000 served for tuning")
    arguments = parser.parse_args()
    seeds = range(arguments.seed, arguments.seed + arguments.replicates)
    trials = {
        f"{name}, {trouble}": [trial(seed, grain, trouble) for seed in seeds]
        for name, grain in GRAINS.items()
        for trouble in TROUBLES
        if trouble != "weekdays" or grain.days == 1
    }
    trials["all"] = [each for some in trials.values() for each in some]
    print(pd.DataFrame({name: scores(some) for name, some in trials.items()}).T.round(2).to_string())


if __name__ == "__main__":
    main()
