"""What an attribute does to being found, other things being equal."""

import numpy as np
from scipy.special import expit

from estimation.units.cells import Floats
from estimation.units.fit import UnitFit
from estimation.units.missing import Missing

STANDARD_CELLS = 200


def chance_of_being_found(fit: UnitFit, missing: Missing, attribute: int, value: int) -> Floats:
    """Were every case of the register, found or not, to have this value: the estimate, then its draws.

    The structural zeros go with the value, so a death counts for more partly because a death report becomes possible.
    """
    cells = fit.cells
    rows, weights = _standard(cells.found + missing.cases[:, 0])
    kinds, unit = cells.kinds.take(rows).having(attribute, value), cells.unit[rows]
    chances = fit.likelihood.chances(fit.at, kinds, fit.at.units[unit])
    log_odds = chances.log_odds_missed[:, None] + fit.likelihood.slopes(kinds, unit, chances) @ missing.noise
    with np.errstate(divide="ignore"):
        return 1 - missing.unfound * (weights @ expit(log_odds + np.log(missing.scale)))


def _standard(true: Floats) -> tuple[np.ndarray, Floats]:
    """The cells to average over, and their weights: all, or a systematic sample in proportion to their cases."""
    if len(true) <= STANDARD_CELLS:
        return np.arange(len(true)), true / true.sum()
    picks = np.searchsorted(np.cumsum(true) / true.sum(), (np.arange(STANDARD_CELLS) + 0.5) / STANDARD_CELLS)
    rows, times = np.unique(picks, return_counts=True)
    return rows, times / STANDARD_CELLS
