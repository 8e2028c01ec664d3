"""How often wrong labels are noticed and mended, and how often honest registers are doubted.

    python -m benchmarks.labels [--registers 100] [--first-seed 1000]

The tests' limits were chosen on seeds below 100. Every register is simulated.
"""

import argparse
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.labels_registers import FAULTS, HABITS, MISLABELLING_UNIT, Register, asking_register
from benchmarks.units_audit import as_read
from estimation.methods import estimate_table
from estimation.result import Estimate
from register.counting import capture_table
from register.labels.mending import mended, with_repeating_as_supplementary
from register.labels.result import LabelReview
from register.labels.review import review_labels
from register.settings.load import settings_from


@dataclass(frozen=True)
class Trial:
    review: LabelReview
    as_labelled: Estimate
    audited: Estimate
    total: int

    @classmethod
    def of(cls, register: Register, **changes: object) -> "Trial":
        """The register has one year, so the whole extract is the period."""
        settings = settings_from(register.settings | changes, Path("register.yaml"))
        notifications = as_read(register.extract, settings)
        review = review_labels(notifications, settings)
        labelled = capture_table(notifications, settings)
        counted = with_repeating_as_supplementary(settings, review)
        table = capture_table(mended(notifications, settings, review), counted)
        first = estimate_table(labelled, settings.options)
        return cls(
            review, first, first if table == labelled else estimate_table(table, counted.options), register.total
        )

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
    print("| entered as spontaneous | truth | doubted | changed | says | held | width | says | held | width |")
    for fault in (None, *FAULTS):
        _row(fault or "none", [Trial.of(asking_register(seed, fault)) for seed in seeds])
    stated = [Trial.of(asking_register(seed, "no label column"), requests={"after_days": 150}) for seed in seeds]
    _row("no label column, with `after_days`", stated)
    named = [_review(asking_register(seed, "one hospital")).doubted_units for seed in seeds]
    right, wrong = sum(MISLABELLING_UNIT in units for units in named), sum(map(len, named))
    print(f"The one hospital was named {right} times, and another {wrong - right} times.")

    print("\n| honest, with | doubted on one year | on four years |")
    for habit in (None, *HABITS):
        reviews = [[_review(asking_register(seed, None, habit, years)) for seed in seeds] for years in (1, 4)]
        doubted = " | ".join(str(sum(review.changes_counts for review in some)) for some in reviews)
        print(f"| {habit or 'nothing odd'} | {doubted} |", flush=True)

    print("\n| half mislabelled, with | truth | doubted | changed | says | held | width | says | held | width |")
    for habit in HABITS:
        _row(habit, [Trial.of(asking_register(seed, "half", habit)) for seed in seeds])
    _speed()


if __name__ == "__main__":
    main()
