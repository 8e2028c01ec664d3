"""Which units are slower than the rest, source for source."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from estimation.delays.distribution import Ints, Receipts, between, delay_distribution
from estimation.units.funnel import between_units

FALSE_SLOW = 0.003
"""The share of audits in which chance may make a unit slow. It is low since the spread between units is estimated."""
SUGGESTIVE = 2
"""At this many standard errors a unit's lateness is allowed for, though it is not yet told of it."""
FEWEST_DAYS, ENOUGH_DAYS = 7, 60
"""Much slower is twice as long and a week more, or else two months more."""
FEWEST_DELAYS = 5


@dataclass(frozen=True, eq=False)
class Slowness:
    """For each unit: whether it may be `behind` the rest, and whether it is clearly and much so."""

    behind: NDArray[np.bool_]
    slow: NDArray[np.bool_]


def find_slow(receipts: Receipts, unit: Ints, source: Ints, units: int, since: int | None) -> Slowness:
    """Judged on what was received from `since` on. A `unit` of -1 is none.

    Each delay is ranked among those of its source that were short enough to be seen at its age, so neither a unit's
    mix of sources nor the newness of its cases counts against it.
    """
    first = _against(receipts, unit, source, units, since, np.ones(len(unit), dtype=bool))
    # A large slow unit drags its own yardstick along.
    rest = ~np.append(first.behind, False)[unit]
    return _against(receipts, unit, source, units, since, rest) if first.behind.any() else first


def _against(
    receipts: Receipts, unit: Ints, source: Ints, units: int, since: int | None, yardstick: NDArray[np.bool_]
) -> Slowness:
    delays, (scores, usual) = receipts.delays, np.full((2, len(unit)), np.nan)
    for rows in (source == each for each in np.unique(source)):
        if distribution := delay_distribution(receipts.select(rows & yardstick), since):
            shorter = (distribution.arrived(delays[rows] - 1) + distribution.arrived(delays[rows])) / 2
            visible = distribution.arrived(receipts.today - receipts.dates[rows])
            scores[rows] = ndtri(np.clip(shorter / np.maximum(visible, 1e-9), 0.001, 0.999))
            usual[rows] = distribution.quantile(0.5)
    judged = (unit >= 0) & ~np.isnan(scores) & between(receipts.received, since, None)
    unit, counts = unit[judged], receipts.counts[judged]
    size = np.bincount(unit, counts, units)
    enough = size >= FEWEST_DELAYS
    if enough.sum() < 2:
        return Slowness(np.zeros(units, dtype=bool), np.zeros(units, dtype=bool))

    def mean(values: np.ndarray) -> np.ndarray:
        return np.bincount(unit, counts * values, units) / np.maximum(size, 1)

    score, error = mean(scores[judged]), np.maximum(size, 1) ** -0.5
    behind = enough & (score > SUGGESTIVE * error)
    needed = np.clip(usual[judged], FEWEST_DAYS, ENOUGH_DAYS)
    # Short delays double easily, so there the half must be passed by a standard error.
    much = mean(delays[judged] - usual[judged] >= needed) >= (1 + error * mean(needed < ENOUGH_DAYS)) / 2
    # Units do differ a little, and one that is only the slowest of a spread is not singled out.
    others = enough & ~(behind & much)
    spread = between_units(score[others], error[others]) if others.sum() > 2 else 0.0
    clear = score > ndtri(1 - FALSE_SLOW / enough.sum()) * np.hypot(error, spread)
    return Slowness(behind, behind & much & clear)
