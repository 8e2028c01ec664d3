"""Resampling a capture table, and the percentile interval."""

from collections.abc import Callable, Sequence
from math import isfinite

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.errors import NotEstimable
from estimation.progress import with_progress
from estimation.result import Interval
from estimation.table import MAX_CASES, CaptureTable

Refit = Callable[[Sequence[CaptureTable]], ArrayLike]
"""The number missed in each of several resamples; infinite where there is no estimate."""


def default_replicates(table: CaptureTable, search: bool = False) -> int:
    """Fewer where each costs more: with many sources, or when each repeats a search among models."""
    sources = len(table.sources)
    if search:
        return 1000 if sources <= 4 else 400 if sources <= 6 else 200
    return 1000 if sources <= 10 else 200


def resampled_totals(
    table: CaptureTable, missed: float, refit: Refit, replicates: int, seed: int
) -> NDArray[np.float64]:
    """The estimated total of each resample; infinite where it has none.

    The whole estimated population is resampled, the missed cases too, so the number seen varies as it would in life.
    """
    random = np.random.default_rng(seed)
    population = np.append(missed, table.observed)
    size = round(population.sum())
    if size > MAX_CASES:
        raise NotEstimable("too_large_to_resample")
    totals = np.full(replicates, np.inf)
    batch = max(1, min(50, 2**12 // len(population)))
    for first in with_progress(range(0, replicates, batch), "Bootstrap"):
        draws = random.multinomial(size, population / population.sum(), min(batch, replicates - first))
        resamples = [CaptureTable(table.sources, (0, *counts[1:].tolist())) for counts in draws]
        usable = [position for position, resample in enumerate(resamples) if resample.seen_more_than_once]
        if usable:
            again = refit([resamples[position] for position in usable])
            totals[first + np.array(usable)] = draws[usable, 1:].sum(axis=1) + np.asarray(again)
    return totals


def percentile_interval(missed: float, modelled: int, totals: NDArray[np.float64], level: float) -> Interval:
    """A resample without an estimate counts as infinite, so a limit does not exist if too many have none."""
    tail = (1 - level) / 2
    limits = np.quantile(totals, tail, method="lower"), np.quantile(totals, 1 - tail, method="higher")
    lower, upper = (max(float(limit) - modelled, 0.0) if isfinite(limit) else None for limit in limits)
    if upper is not None and upper < 1:
        # Resamples hold only patterns that were seen. When none suggests one missed case, they bound nothing.
        upper = None
    return Interval(missed, lower, upper)
