"""Prevalence, the mortality-to-incidence ratio and plain shares, each with its interval."""

import math

from scipy.special import betaincinv, gammaincinv

from estimation.indices.result import Measure, MortalityRatio, Prevalence
from estimation.result import Estimate, Interval


def prevalence(estimate: Estimate, population: float, per: int, level: float, measure: Measure) -> Prevalence:
    """The corrected limits are the total's over the population, as in Ramos and others (2020)."""
    scale, total = per / population, estimate.total
    with_chance = Interval() if total.estimate is None else _widened(total, _poisson(total.estimate, level))
    return Prevalence(
        stratum=estimate.stratum,
        measure=measure,
        population=population,
        per=per,
        found=_times(_poisson(estimate.found, level), scale),
        corrected=_times(total, scale),
        corrected_with_chance=_times(with_chance, scale),
    )


def mortality_ratio(estimate: Estimate, deaths: float, level: float) -> MortalityRatio:
    """The limits take deaths and cases for independent Poisson counts, and add the doubt about the total."""
    total, corrected = estimate.total, Interval()
    if total.estimate is not None:
        ratio = Interval(
            *(deaths / n if n else 0.0 for n in (total.estimate, total.upper, total.lower or estimate.found))
        )
        corrected = _widened(ratio, _ratio_of_counts(deaths, total.estimate, level))
    return MortalityRatio(estimate.stratum, deaths, _ratio_of_counts(deaths, estimate.found, level), corrected)


def share(part: float, whole: float, level: float) -> Interval:
    """Clopper and Pearson's exact limits."""
    tail = (1 - level) / 2
    lower = float(betaincinv(part, whole - part + 1, tail)) if part else 0.0
    upper = float(betaincinv(part + 1, whole - part, 1 - tail)) if part < whole else 1.0
    return Interval(part / whole, lower, upper)


def _poisson(count: float, level: float) -> Interval:
    """Garwood's exact limits."""
    tail = (1 - level) / 2
    return Interval(count, float(gammaincinv(count, tail)) if count else 0.0, float(gammaincinv(count + 1, 1 - tail)))


def _ratio_of_counts(top: float, bottom: float, level: float) -> Interval:
    """Given their sum, one of two Poisson counts is binomial, and the ratio is that share's odds."""
    limits = share(top, top + bottom, level)
    lower, upper = (None if p is None or p >= 1 else p / (1 - p) for p in (limits.lower, limits.upper))
    return Interval(top / bottom, lower, upper)


def _widened(one: Interval, other: Interval) -> Interval:
    """Two independent doubts about one figure: on each side, their distances add in squares on the log scale."""
    centre = one.estimate
    if not centre:
        return other

    def limit(a: float | None, b: float | None, side: int) -> float | None:
        if a is None or b is None:
            return None
        return centre * math.exp(side * math.hypot(math.log(a / centre), math.log(b / centre))) if a and b else 0.0

    return Interval(centre, limit(one.lower, other.lower, -1), limit(one.upper, other.upper, 1))


def _times(interval: Interval, factor: float) -> Interval:
    return Interval(*(None if x is None else x * factor for x in (interval.estimate, interval.lower, interval.upper)))
