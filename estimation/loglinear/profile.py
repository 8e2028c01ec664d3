"""The multinomial profile-likelihood interval, as Rcapture gives it."""

from collections.abc import Callable
from math import expm1, lgamma, log, log1p, pi

import numpy as np
from numpy.typing import NDArray

from estimation.errors import NotEstimable
from estimation.intervals import normal_quantile
from estimation.loglinear.batch import fit_models
from estimation.result import Interval
from estimation.table import CaptureTable

FARTHEST = 1e4
"""An upper limit beyond this many times the estimated total is taken not to exist."""


def completed_deviance(table: CaptureTable, design: NDArray[np.float64]) -> Callable[[float], float]:
    """The model's deviance as a function of the count that is put in the empty pattern."""
    completed = np.vstack([np.eye(1, design.shape[1]), design])

    def deviance(missed: float) -> float:
        fit = fit_models(completed, np.append(missed, table.observed))
        if not fit.converged[0]:
            raise NotEstimable("no_profile")
        return float(fit.deviance[0])

    return deviance


def profile_interval(missed: float, modelled: int, deviance: Callable[[float], float], level: float) -> Interval:
    """The number missed with the greatest multinomial likelihood, and all within the χ² quantile of that.

    `missed` is the Poisson estimate, which lies a little above the multinomial one.
    """
    from scipy.optimize import brentq, minimize_scalar

    def loss(position: float) -> float:
        """Minus twice the log likelihood, up to a constant, at log(1 + missed)."""
        count = expm1(position)
        return deviance(count) + 2 * (_stirling_gap(count) - _stirling_gap(modelled + count))

    peak = minimize_scalar(loss, bounds=(0, log1p(missed) + 0.5), method="bounded", options={"xatol": 1e-7})
    at_zero = loss(0)
    threshold = min(peak.fun, at_zero) + normal_quantile(level) ** 2
    inside = 0.0 if at_zero < peak.fun else peak.x

    def crossing(outside: float) -> float:
        return expm1(brentq(lambda position: loss(position) - threshold, inside, outside, xtol=1e-9))

    lower = 0.0 if at_zero <= threshold else crossing(0)
    beyond = np.arange(inside + 1, log(FARTHEST * (modelled + missed)), 1)
    upper = next((crossing(position) for position in beyond if loss(position) > threshold), None)
    return Interval(expm1(inside), lower, upper)


def _stirling_gap(count: float) -> float:
    """log(count!) − (count·log(count) − count): what turns a Poisson deviance into a multinomial likelihood."""
    if count > 1e4:
        # The difference itself would be lost to rounding.
        return log(2 * pi * count) / 2 + 1 / (12 * count)
    return lgamma(count + 1) - count * log(count) + count if count > 0 else 0.0
