"""Whose late "spontaneous" notifications were asked for, and from which day."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import bdtrc

from estimation.labels.timings import Ints, Timings
from estimation.labels.windows import Floats, Shortfall, Windows

FALSE_ALARMS = 0.01
"""For each of the register, its years, its sources and its units, over all the windows tried."""
HONEST, TOLERANCE = 0.9, 0.7
"""Late cases are unlike early ones. So the test is against the first of these shares of the new cases expected, and
notifications that bring the second are never doubted, however large the register."""
STEPS = 24
WIDTHS = (3, 8, 1000)
BORROWED = 20
FEWEST_SOLICITED = 10

Kind = Literal["register", "year", "source", "unit"]


@dataclass(frozen=True)
class Doubt:
    """From day `start` to before `end`, `late` notifications brought `new` cases where `expected` were due."""

    kind: Kind
    which: int
    start: int
    end: int | None
    late: int
    new: int
    expected: float
    chance: float


def find_doubts(timings: Timings, sources: int, wait: int | None, solicited: Floats) -> list[Doubt]:
    """The strongest first. `solicited` has for each unit the notifications that are labelled so.

    Windows that open at the `wait` get half of the false alarms allowed. The others are tried as well, because a
    register may not keep to its wait.
    """
    repeats = timings.delay[timings.repeats]
    if not len(repeats):
        return []
    steps = np.quantile(repeats, np.arange(1, STEPS) / STEPS, method="lower")
    starts: Ints = np.unique(steps if wait is None else np.append(steps, wait)).astype(np.int32)
    shares = np.full(len(starts), 1 / len(starts))
    if wait is not None:
        shares = (shares + (starts == wait)) / 2
    shares /= len(WIDTHS)

    first_year = int(timings.year.min())
    by_year = Windows.count(timings, timings.year - first_year, sources, starts, WIDTHS)
    whole = by_year.together()
    doubts = []
    tests: list[tuple[Kind, Shortfall, int]] = [("register", whole.by_group(), 0), ("source", whole.by_source(), 0)]
    if len(by_year.alone) > 1:
        tests.append(("year", by_year.by_group(), first_year))
    for kind, shortfall, offset in tests:
        tried = max(int(shortfall.expected.any(axis=(-1, -2)).sum()), 1)
        doubts += _strongest(kind, shortfall, shortfall.chance(HONEST, TOLERANCE) * tried / shares, starts, offset)
    if len(np.unique(timings.unit[timings.unit >= 0])) > 1:
        doubts += _doubted_units(timings.select(timings.unit >= 0), sources, starts, shares, solicited)
    return sorted(doubts, key=lambda doubt: doubt.chance)


def _doubted_units(timings: Timings, sources: int, starts: Ints, shares: Floats, solicited: Floats) -> list[Doubt]:
    """A unit has too few new cases to bear a test among many, so it must first stand out by its late repeats.

    That leaves slow units and mislabelling ones, and the new cases tell them apart. A fault that all units share is
    laid at no unit's door.
    """
    windows = Windows.count(timings, timings.unit, sources, starts, WIDTHS)
    repeats, untold = windows.repeats.sum(axis=1), windows.untold.sum(axis=1)
    standing_out = _chance_of_so_many(repeats, untold / np.maximum(untold.sum(axis=0), 1), 1.5)
    standing_out *= len(repeats) / shares
    # Each unit is tested once, in the window where it stands out most.
    best = standing_out.reshape(len(repeats), -1).argmin(axis=1)
    chosen = (np.arange(repeats[0].size) == best[:, None]).reshape(repeats.shape)

    sizes, solicited = np.bincount(timings.unit[timings.first], minlength=len(best)), solicited[: len(best)]
    # A slow unit is asked more than the others, so one with hardly a solicited label needs less further proof.
    fair = sizes * (solicited.sum() - solicited) / np.maximum(sizes.sum() - sizes, 1)
    scant = (fair >= FEWEST_SOLICITED) & (solicited < fair / 4)
    shortfall = windows.borrowing(BORROWED).by_group()
    short = shortfall.chance(1, TOLERANCE) < np.where(scant, 0.25, 0.02)[:, None, None]
    chances = np.where(chosen & short, standing_out, 1)
    if scant.sum() > 1:
        # Where many units mislabel, none stands out. Together they have enough new cases to bear the test.
        pooled = windows.together(scant).by_group().chance(HONEST, TOLERANCE) / shares
        chances = np.minimum(chances, np.where(scant[:, None, None] & short & (pooled == pooled.min()), pooled, 1))
    return _strongest("unit", shortfall, chances, starts, 0)


def _chance_of_so_many(counts: Floats, share: Floats, factor: float) -> Floats:
    """That a group has so many of all groups' counts, were its rate `factor` times that of the rest."""
    raised = factor * share / (1 + (factor - 1) * share)
    return bdtrc(counts - 1, counts.sum(axis=0).astype(np.int64), raised)


def _strongest(kind: Kind, shortfall: Shortfall, chances: Floats, starts: Ints, offset: int) -> list[Doubt]:
    """For each group that is doubted, its most telling window."""
    windows = len(WIDTHS) * len(starts)
    late, new, expected, chances = (
        figures.reshape(-1, windows) for figures in (shortfall.late, shortfall.new, shortfall.expected, chances)
    )
    doubts = []
    for group in np.flatnonzero(chances.min(axis=1) < FALSE_ALARMS).tolist():
        # In a large register many chances are 0 alike.
        best = group, int(np.lexsort((new[group] - expected[group], chances[group]))[0])
        width, step = divmod(best[1], len(starts))
        end = int(starts[step + WIDTHS[width]]) if step + WIDTHS[width] < len(starts) else None
        counts = int(late[best]), int(new[best]), float(expected[best]), float(chances[best])
        doubts.append(Doubt(kind, group + offset, int(starts[step]), end, *counts))
    return doubts
