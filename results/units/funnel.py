"""The funnel plot's points and limits."""

import numpy as np
from scipy.special import expit, logit

from estimation.result import Interval
from estimation.units.contrasts import Contrasts
from estimation.units.overdispersion import between_units
from results.units.result import Funnel, FunnelLimit, FunnelPoint, FunnelPosition, UnitResult

POSITIONS: tuple[FunnelPosition, ...] = ("far below", "below", "within", "above", "far above")
POINTS_ON_A_CURVE = 40


def draw_funnel(
    contrasts: Contrasts, units: list[UnitResult], completeness: Interval, limits: tuple[float, float]
) -> tuple[Funnel | None, dict[int, FunnelPoint]]:
    """The limits, and a point for the place of each unit that has a figure. Log odds keep both within 0 and 1."""
    shown, centre = [place for place, unit in enumerate(units) if unit.status == "ok"], completeness.estimate or 0.0
    if len(shown) < 2 or centre == 1:
        return None, {}
    differences, errors = contrasts.alone[shown], contrasts.alone_error[shown]
    between = between_units(differences, errors)
    variance_of_a_case = sum(units[place].found for place in shown) / (errors**-2).sum()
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
