"""How a unit compares with a typical one, and the one thing that would gain it most cases."""

from dataclasses import replace

import numpy as np
from scipy.special import expit, logit, ndtri

from estimation.intervals import normal_quantile
from estimation.result import Interval
from estimation.units.contrasts import Contrasts
from results.units.result import Action, Comparison, UnitResult

SMALLEST_GAIN = 0.1
"""Less than a case in ten years is not worth a letter."""


def compared(result: UnitResult, unit: int, contrasts: Contrasts, level: float) -> UnitResult:
    own = logit(result.completeness.estimate or 0.0)
    expected = float(expit(own - contrasts.shrunk[unit]))
    margin = normal_quantile(level) * contrasts.shrunk_error[unit]
    estimate, lower, upper = (expit(own + np.array([0, -margin, margin])) - expected).tolist()
    comparison: Comparison = "lower" if upper < 0 else "higher" if lower > 0 else "in line"
    return replace(result, expected=expected, difference=Interval(estimate, lower, upper), comparison=comparison)


def best_action(
    result: UnitResult, unit: int, contrasts: Contrasts, sources: list[str], years: float | None, level: float
) -> Action | None:
    """`sources` are those of the model. Without `years` the gain is that of the whole extract."""
    source = int(contrasts.gains[unit].argmax())
    gain = float(contrasts.gains[unit, source]) / (years or 1)
    if gain < SMALLEST_GAIN:
        return None
    # The source was picked as the worst of several, which the test must allow for.
    clear = contrasts.shortfalls[unit, source] > ndtri(1 - (1 - level) / len(sources))
    alerted = any(alert.source == sources[source] and not alert.everywhere for alert in result.alerts)
    return Action(sources[source], gain, years is not None, bool(clear or alerted))
