"""How a unit compares with a typical one, and the one thing that would gain it most cases."""

from dataclasses import replace

import numpy as np
from scipy.special import expit, logit, ndtri

from estimation.result import Interval
from estimation.units.contrasts import Contrasts
from register.units.result import Action, Comparison, UnitResult

SMALLEST_GAIN = 0.5
"""Less than this would read as no cases at all."""


def compared(result: UnitResult, unit: int, contrasts: Contrasts, level: float) -> UnitResult:
    completeness = result.completeness.estimate or 0.0
    typical = logit(completeness) - contrasts.shrunk[unit]
    expected = float(expit(typical))
    margin = ndtri((1 + level) / 2) * contrasts.shrunk_error[unit]
    estimate, lower, upper = (
        expit(typical + contrasts.shrunk[unit] + np.array([0, -margin, margin])) - expected
    ).tolist()
    comparison: Comparison = "lower" if upper < 0 else "higher" if lower > 0 else "in line"
    return replace(result, expected=expected, difference=Interval(estimate, lower, upper), comparison=comparison)


def best_action(
    unit: int, contrasts: Contrasts, sources: list[str], years: float | None, level: float
) -> Action | None:
    """`sources` are those of the model. Without `years` the gain is that of the whole extract."""
    source = int(contrasts.gains[unit].argmax())
    gain = float(contrasts.gains[unit, source]) / (years or 1)
    if gain < SMALLEST_GAIN:
        return None
    # The source was picked as the worst of several, which the test must allow for.
    clear = contrasts.shortfalls[unit, source] > ndtri(1 - (1 - level) / len(sources))
    return Action(sources[source], gain, years is not None, bool(clear))
