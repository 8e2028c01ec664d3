"""How much more units differ than chance explains, for the limits of a funnel plot."""

import numpy as np
from scipy.special import ndtri

from estimation.units.cells import Floats

WINSORISED = 0.1
_CUT = ndtri(1 - WINSORISED)
_VARIANCE_LEFT = 1 - 2 * WINSORISED * (1 - _CUT**2) - 2 * _CUT * np.exp(-(_CUT**2) / 2) / np.sqrt(2 * np.pi)
"""Of a standard normal after winsorising."""


def between_units(differences: Floats, errors: Floats) -> float:
    """The standard deviation to add to each unit's error: the additive method of Spiegelhalter (2005).

    The most extreme tenth at each end is pulled in first, so that an outlier does not widen the limits that judge it,
    and the variance that this takes from a normal is given back.
    """
    z = differences / errors
    excess = (np.clip(z, *np.quantile(z, [WINSORISED, 1 - WINSORISED])) ** 2).sum() / _VARIANCE_LEFT - (len(z) - 1)
    weights = errors**-2
    return float(np.sqrt(max(excess, 0) / (weights.sum() - (weights**2).sum() / weights.sum())))
