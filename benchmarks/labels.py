"""How often wrong labels are noticed and mended, and how often honest registers are doubted.

    python -m benchmarks.labels [--registers 100] [--first-seed 1000]

The tests' limits were chosen on seeds below 100. Every register is simulated.
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.labels_designs import drawn_register, with_repeating_source
from benchmarks.labels_registers import FAULTS, HABITS, MISLABELLING_UNIT, Register, asking_register
from benchmarks.units_audit import as_read
from estimation.methods import estimate_table
from estimation.result import Estimate
from register.counting import capture_table
from register.labels.mending import mended, with_repeating_as_supplementary
from register.labels.result import LabelReview
from register.labels.review import review_labels
from register.settings.load import settings_from
from register.simulation import Mislabelling, simulate

_HEADINGS = "| truth | doubted | changed | says | held | width | says | held | width |"
# Many faults are mended to one and the same table.
_estimate = cache(estimate_table)


@dataclass(frozen=True)
class Trial:
    review: LabelReview
    as_labelled: Estimate
    audited: Estimate
    total: int

    @classmethod
    def of(cls, register: Register, **changes: object) -> "Trial":
        """The whole extract is the period."""
        settings = settings_from(register.settings | changes, Path("register.yaml"))
        notifications = as_read(register.extract, settings)
        review = review_labels(notifications, settings)
        labelled = capture_table(notifications, settings)
        counted = with_repeating_as_supplementary(settings, review)
        table = capture_table(mended(notifications, settings, review), counted)
        return cls(review, _estimate(labelled, settings.options), _estimate(table, counted.options), register.total)

    def holds(self, estimate: Estimate) -> bool:
        total = estimate.total
        return total.lower is not None and total.lower <= self.total <= (total.upper or np.inf)


def _row(name: str, trials: list[Trial]) -> None:
    def figures(estimates: list[Estimate]) -> str:
        shares = [one.completeness for one in estimates if one.status == "ok"]
        held = sum(trial.holds(one) for trial, one in zip(trials, estimates, strict=True))
        width = np.mean([share.upper - (share.lower or 0) for share in shares])
        return f"{np.mean([share.estimate for share in shares]):.0%} | {held} | {100 * width:.1f}"

    doubted = sum(bool(trial.review.doubts or trial.review.repeating) for trial in trials)
    changed = sum(trial.audited != trial.as_labelled for trial in trials)
    truth = np.mean([trial.audited.found / trial.total for trial in trials])
    both = " | ".join(figures([getattr(trial, kind) for trial in trials]) for kind in ("as_labelled", "audited"))
    print(f"| {name} | {truth:.0%} | {doubted} | {changed} | {both} |", flush=True)


def _faults(title: str, make: Callable[[int, str | None], Register], seeds: range) -> None:
    print(f"\n| {title} {_HEADINGS}")
    for fault in (None, *FAULTS):
        trials = [Trial.of(make(seed, fault)) for seed in seeds]
        named = [unit for trial in trials for unit in trial.review.doubted_units]
        right = named.count(MISLABELLING_UNIT) if fault == "one hospital" else 0
        _row(f"{fault or 'none'} (units named: {right} rightly, {len(named) - right} wrongly)", trials)


def _asking_at_once(seed: int) -> Register:
    """Its answers come within a month of when a spontaneous notification would have."""
    register = simulate(seed, years=1, mislabelling=Mislabelling(0.5))
    return Register(register.notifications, register.settings, len(register.cases))


def _review(register: Register) -> LabelReview:
    settings = settings_from(register.settings, Path("register.yaml"))
    return review_labels(as_read(register.extract, settings), settings)


def _speed() -> None:
    register = asking_register(0, "half", years=4, cases=95_000)
    settings = settings_from(register.settings, Path("register.yaml"))
    notifications = as_read(register.extract, settings)
    start = time.process_time()
    mended(notifications, settings, review_labels(notifications, settings))
    print(f"\n{len(register.extract):,} notifications reviewed and mended in {time.process_time() - start:.1f} CPU s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--registers", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=1000)
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.registers)

    print(f"Of {len(seeds)} registers a row. The first three figures are as labelled, and the last three as audited.")
    _faults("entered as spontaneous", asking_register, seeds)
    stated = [Trial.of(asking_register(seed, "no label column"), requests={"after_days": 150}) for seed in seeds]
    _row("no label column, with `after_days`", stated)
    repeated = [Trial.of(with_repeating_source(asking_register(seed), 0.2, seed)) for seed in seeds]
    _row("none, but a source repeats a fifth of the cases", repeated)

    print("\n| honest, with | doubted on one year | on four years |")
    for habit in (None, *HABITS):
        reviews = [[_review(asking_register(seed, None, habit, years)) for seed in seeds] for years in (1, 4)]
        doubted = " | ".join(str(sum(review.changes_counts for review in some)) for some in reviews)
        print(f"| {habit or 'nothing odd'} | {doubted} |", flush=True)

    _faults("with designs drawn at random", drawn_register, seeds)

    print(f"\n| half mislabelled, with {_HEADINGS}")
    for habit in HABITS:
        _row(habit, [Trial.of(asking_register(seed, "half", habit)) for seed in seeds])
    _row("no wait", [Trial.of(_asking_at_once(seed)) for seed in seeds])
    _speed()


if __name__ == "__main__":
    main()
