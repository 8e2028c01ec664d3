"""Shrinking each unit's mix of cases towards the register's.

A unit that by bad luck missed most of its hard cases seems to have few of them, and so looks the more complete.
"""

import numpy as np
from scipy.special import expit, logit

from estimation.units.cells import Floats, ratio
from estimation.units.fit import UnitFit

FEWEST_UNITS = 4


def mix_factors(fit: UnitFit) -> Floats:
    """For each unit, a factor for its missed cases: Fay and Herriot's estimator on how hard its cases are to find.

    The move is at most one standard error, so a unit whose cases are truly of another kind keeps them.
    """
    cells = fit.cells
    modelled = cells.by_unit(cells.modelled)
    seen = modelled > 0
    factors = np.ones(cells.units)
    if seen.sum() < FEWEST_UNITS:
        return factors
    stands_for, hardness = 1 + np.exp(fit.chances.log_odds_missed), expit(fit.typical.log_odds_missed)
    true = cells.modelled * stands_for
    own = ratio(cells.by_unit(true * hardness), cells.by_unit(true))[seen]
    usual, cases = true @ hardness / true.sum(), modelled[seen]
    variance_of_a_case = cells.modelled @ (stands_for * (hardness - usual)) ** 2 * cases.sum() / true.sum() ** 2
    excess = cases @ (own - usual) ** 2 - variance_of_a_case * (len(cases) - 1)
    between = max(excess, 0) / (cases.sum() - cases @ cases / cases.sum())
    within = variance_of_a_case / cases
    move = np.clip(ratio(within, within + between) * (usual - own), -np.sqrt(within), np.sqrt(within))
    factors[seen] = np.exp(logit(own + move) - logit(own))
    return factors
