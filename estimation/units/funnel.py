"""The funnel plot's points, and its limits, widened by how much more units differ than chance explains."""

import numpy as np
from scipy.special import expit, logit, ndtri

from estimation.units.cells import Floats
from estimation.units.contrasts import Contrasts
from estimation.units.result import Funnel, FunnelLimit, FunnelPoint, FunnelPosition

POSITIONS: tuple[FunnelPosition, ...] = ("far below", "below", "within", "above", "far above")
POINTS_ON_A_CURVE = 40
WINSORISED = 0.1
_CUT = ndtri(1 - WINSORISED)
_VARIANCE_LEFT = 1 - 2 * WINSORISED * (1 - _CUT**2) - 2 * _CUT * np.exp(-(_CUT**2) / 2) / np.sqrt(2 * np.pi)
"""Of a standard normal after winsorising."""


def draw_funnel(
    contrasts: Contrasts, found: dict[int, int], centre: float, limits: tuple[float, float]
) -> tuple[Funnel | None, dict[int, FunnelPoint]]:
    """The limits, and a point for each unit in `found`, by its place. Log odds keep both within 0 and 1."""
    shown = list(found)
    if len(shown) < 2 or centre == 1:
        return None, {}
    differences, errors = contrasts.alone[shown], contrasts.alone_error[shown]
    between = between_units(differences, errors)
    variance_of_a_case = sum(found.values()) / (errors**-2).sum()
    sizes = variance_of_a_case / errors**2
    inner, outer = limits
    steps = np.array([-outer, -inner, inner, outer])
    places = np.searchsorted(steps, differences / np.hypot(errors, between))
    points = zip(sizes.tolist(), expit(logit(centre) + differences).tolist(), places, strict=True)

    along = np.geomspace(sizes.min() * 0.7, sizes.max() * 1.15, POINTS_ON_A_CURVE)
    curves = expit(logit(centre) + np.sqrt(variance_of_a_case / along + between**2)[:, None] * steps)
    rows = np.column_stack([along, curves]).tolist()
    return Funnel(centre, float(inner), float(outer), between, tuple(FunnelLimit(*row) for row in rows)), {
        unit: FunnelPoint(size, completeness, POSITIONS[place])
        for unit, (size, completeness, place) in zip(shown, points, strict=True)
    }


def between_units(differences: Floats, errors: Floats) -> float:
    """The standard deviation to add to each unit's error: the additive method of Spiegelhalter (2005).

    The most extreme tenth at each end is pulled in first, so that an outlier does not widen the limits that judge it,
    and the variance that this takes from a normal is given back.
    """
    z = differences / errors
    excess = (np.clip(z, *np.quantile(z, [WINSORISED, 1 - WINSORISED])) ** 2).sum() / _VARIANCE_LEFT - (len(z) - 1)
    weights = errors**-2
    return float(np.sqrt(max(excess, 0) / (weights.sum() - (weights**2).sum() / weights.sum())))
