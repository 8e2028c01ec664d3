"""Intervals that hold every whole number of missed cases with which the two sources still look independent."""

from collections.abc import Callable
from math import log1p

from estimation.intervals import normal_quantile
from estimation.two_sources.overlap import Overlap

Statistic = Callable[[Overlap, int], float]


def g_squared(overlap: Overlap, missed: int) -> float:
    """The likelihood-ratio statistic of the completed 2×2 table, as Hook and Regal (1992) use it."""
    a, b, c, d = overlap.both, overlap.first_only, overlap.second_only, missed
    # Observed over expected is 1 ± (ad − bc)/(row × column), which keeps its precision with large counts.
    cross = a * d - b * c
    cells = (
        (a, cross, (a + b) * (a + c)),
        (b, -cross, (a + b) * (b + d)),
        (c, -cross, (c + d) * (a + c)),
        (d, cross, (c + d) * (b + d)),
    )
    return 2 * sum(count * log1p(max(excess / margins, 1e-16 - 1)) for count, excess, margins in cells if count)


def pearson_chi_squared(overlap: Overlap, missed: int) -> float:
    """Pearson's statistic of the completed 2×2 table, as Goldman (2004) uses it."""
    a, b, c, d = overlap.both, overlap.first_only, overlap.second_only, missed
    margins = (a + b) * (c + d) * (a + c) * (b + d)
    return (a + b + c + d) * (a * d - b * c) ** 2 / margins if margins else 0.0


def accepted_range(overlap: Overlap, statistic: Statistic, level: float) -> tuple[int, int]:
    """The least and the greatest number missed at which `statistic` stays under the χ² quantile with 1 df.

    It is zero at bc/a and rises on both sides, so bisection finds each end. If no whole number passes, the range is
    the two around bc/a.
    """
    quantile = normal_quantile(level) ** 2

    def accepts(missed: int) -> bool:
        return missed >= 0 and statistic(overlap, missed) < quantile

    def last_accepted(inside: int, direction: int) -> int:
        stride = 1
        while accepts(inside + direction * stride):
            stride *= 2
        while stride := stride // 2:
            if accepts(inside + direction * stride):
                inside += direction * stride
        return inside

    below = overlap.first_only * overlap.second_only // overlap.both
    centre = next((missed for missed in (below, below + 1) if accepts(missed)), None)
    return (below, below + 1) if centre is None else (last_accepted(centre, -1), last_accepted(centre, 1))
