"""Cells drawn from the model itself, by listing every pattern."""

import numpy as np

from estimation.table import patterns
from estimation.units.cells import Cells, Kinds


def drawn_cells(random, log_odds, cases, pair=0.0, knowable=None):
    """`log_odds` is units × values of one attribute × sources. `pair` links the first two sources."""
    units, values, sources = log_odds.shape
    knowable = np.ones((values, sources), dtype=bool) if knowable is None else knowable
    unit, value = np.divmod(np.arange(units * values), values)
    every = patterns(sources)
    weights = np.exp(log_odds.reshape(-1, sources) @ every.T + pair * every[:, 0] * every[:, 1])
    weights *= ~knowable[value] @ every.T == 0
    counts = random.multinomial(cases, weights / weights.sum(axis=1, keepdims=True))
    cell, pattern = np.nonzero(counts[:, 1:])
    kinds = Kinds(value[:, None], np.ones((len(unit), sources), dtype=bool), knowable)
    return Cells(kinds, unit, units + 1, cell, every[pattern + 1] > 0, counts[cell, pattern + 1].astype(float))
