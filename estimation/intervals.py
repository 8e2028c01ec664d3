"""Intervals for the number missed that need only an estimate and its variance."""

from math import exp, log1p, sqrt
from statistics import NormalDist

from estimation.result import Interval


def normal_quantile(level: float) -> float:
    """The z of a two-sided interval. Its square is the quantile of χ² with one degree of freedom."""
    return -NormalDist().inv_cdf((1 - level) / 2)


def wald_interval(missed: float, log_variance: float, level: float) -> Interval:
    """Wald's interval on the log of the number missed, as in the EUROCAT report."""
    factor = exp(normal_quantile(level) * sqrt(log_variance))
    return Interval(missed, missed / factor, missed * factor)


def lognormal_interval(missed: float, variance: float, level: float) -> Interval:
    """Chao's interval, as Ramos and others (2020) give it. `variance` is that of the estimated total."""
    return wald_interval(missed, log1p(variance / missed**2), level)


def normal_interval(missed: float, variance: float, level: float) -> Interval:
    """The estimate plus or minus z standard errors, cut off at zero."""
    margin = normal_quantile(level) * sqrt(variance)
    return Interval(missed, max(0.0, missed - margin), missed + margin)
