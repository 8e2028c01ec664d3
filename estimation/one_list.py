"""Estimates from a single list, on which a case can turn up several times.

Below, n is the number of cases seen, f1 the number seen once and f2 the number seen twice.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import exp, expm1, sqrt

import numpy as np
from numpy.typing import NDArray

from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.intervals import lognormal_interval
from estimation.methods import estimate_by
from estimation.options import OneListMethod
from estimation.result import Caveat, Estimate, Fit, Interval, Model

Floats = NDArray[np.float64]

BEYOND_CHANCE = 1.96
_STEPS = 100


@dataclass(frozen=True, eq=False)
class OneList:
    """A row for each group of cases: how often each was seen, how many they are, and a code for each attribute."""

    times: NDArray[np.int64]
    counts: NDArray[np.int64]
    attributes: dict[str, NDArray[np.integer]]

    def select(self, rows: NDArray[np.bool_]) -> "OneList":
        attributes = {name: codes[rows] for name, codes in self.attributes.items()}
        return OneList(self.times[rows], self.counts[rows], attributes)

    def seen(self, times: int) -> int:
        return int(self.counts[self.times == times].sum())


def estimate_list(cases: OneList, method: OneListMethod, level: float, stratum: dict[str, str]) -> Estimate:
    """A case seen 0 times was found in some other way, and is not modelled."""
    seen = cases.select((cases.times > 0) & (cases.counts > 0))
    found, modelled = int(cases.counts.sum()), int(seen.counts.sum())
    estimate = Estimate(stratum, "not_estimable", None, found, modelled, seen_more_than_once=modelled - seen.seen(1))
    return estimate_by(estimate, _fit, seen, method, level)


def _fit(cases: OneList, method: OneListMethod, level: float) -> Fit:
    if not (cases.times > 1).any() or (method != "truncated-poisson" and not cases.seen(2)):
        raise NotEstimable("nobody_seen_twice")
    poisson = _TruncatedPoisson.of(cases)
    missed, variance, description = _METHODS[method](cases, poisson)
    interval = lognormal_interval(missed, variance, level) if missed > 1e-6 else Interval(0.0, 0.0, 0.0)
    details = {"interval": "lognormal", "standard_error": sqrt(variance), "once": cases.seen(1), "twice": cases.seen(2)}
    warnings = [Caveat.of("one_list"), *([Caveat.of("lower_bound.one_list")] if method == "chao" else [])]
    if poisson.more_spread():
        warnings.append(Caveat.of("overdispersed"))
    if poisson.more_ones():
        warnings.append(Caveat.of("one_inflated"))
    return Fit(interval, replace(Model(details=details), coded_description=description), tuple(warnings))


@dataclass(frozen=True, eq=False)
class _TruncatedPoisson:
    """Poisson regression among the cases seen at least once. `rates` are the mean times of all cases, seen or not."""

    cases: OneList
    design: Floats
    rates: Floats

    @classmethod
    def of(cls, cases: OneList) -> "_TruncatedPoisson":
        columns = [np.ones(len(cases.times), dtype=bool)]
        for name, codes in cases.attributes.items():
            if np.setdiff1d(codes, codes[cases.times > 1]).size:
                raise NotEstimable("nobody_seen_twice.with_a_value", attribute=name)
            columns += [codes == code for code in np.unique(codes)[1:]]
        fit = cls(cases, np.column_stack(columns).astype(float), np.full(len(cases.times), float(cases.times.max())))
        for _ in range(_STEPS):
            step = fit.design @ fit.covariance @ (cases.counts * (cases.times - fit.moment(1)) @ fit.design)
            fit = replace(fit, rates=fit.rates * np.exp(step / max(1, np.abs(step).max())))
            if np.abs(step).max() < 1e-8:
                return fit
            if fit.rates.min() < 1e-7 / cases.counts.sum():
                break
        raise NotEstimable("nobody_seen_twice.with_a_value", attribute=list(cases.attributes))

    @property
    def chance_seen(self) -> Floats:
        return -np.expm1(-self.rates)

    def moment(self, order: int) -> Floats:
        """The mean of times to this power among those seen. The coefficients are Stirling's of the second kind."""
        coefficients = [[1, 0], [1, 1, 0], [1, 3, 1, 0], [1, 6, 7, 1, 0]][order - 1]
        return np.asarray(np.polyval(coefficients, self.rates) / self.chance_seen, dtype=float)

    @property
    def covariance(self) -> Floats:
        """Of the coefficients. The pseudo-inverse allows for two attributes that say the same."""
        weights = self.cases.counts * (self.moment(2) - self.moment(1) ** 2)
        return np.linalg.pinv((self.design.T * weights) @ self.design, rcond=1e-13, hermitian=True).astype(float)

    def variance_through_fit(self, slopes: Floats) -> float:
        """Of a sum over the cases, whose terms have these slopes in the log of their rate."""
        gradient = (self.cases.counts * slopes) @ self.design
        return float(gradient @ self.covariance @ gradient)

    def more_spread(self) -> bool:
        first, second, third, fourth = map(self.moment, (1, 2, 3, 4))
        return self._in_excess(self.cases.times**2.0 - second, fourth - second**2, third - second * first)

    def more_ones(self) -> bool:
        once = self.rates * np.exp(-self.rates) / self.chance_seen
        return self._in_excess((self.cases.times == 1) - once, once * (1 - once), once * (1 - self.moment(1)))

    def _in_excess(self, excess: Floats, variances: Floats, covariances_with_times: Floats) -> bool:
        """A one-sided score test, which allows for the rates having been fitted to the same counts."""
        variance = self.cases.counts @ variances - self.variance_through_fit(covariances_with_times)
        return bool(self.cases.counts @ excess > BEYOND_CHANCE * sqrt(max(float(variance), 1e-9)))


def _chao(cases: OneList, _: _TruncatedPoisson) -> tuple[float, float, Coded]:
    """Chao (1987): f1² ÷ 2·f2 were missed."""
    twice = cases.seen(2)
    ratio = cases.seen(1) / twice
    return twice * ratio**2 / 2, twice * (ratio**2 / 2 + ratio**3 + ratio**4 / 4), Coded.of("chao")


def _zelterman(cases: OneList, _: _TruncatedPoisson) -> tuple[float, float, Coded]:
    """Zelterman (1988): the rate is 2·f2 ÷ f1. The variance is Böhning's (2008)."""
    once, twice, seen = cases.seen(1), cases.seen(2), int(cases.counts.sum())
    if not once:
        return 0.0, 0.0, Coded.of("zelterman")
    rate = 2 * twice / once
    missed = seen * exp(-rate) / -expm1(-rate)
    sampling = missed / -expm1(-rate)
    return missed, sampling + (sampling * rate) ** 2 * (1 / once + 1 / twice), Coded.of("zelterman")


def _truncated_poisson(cases: OneList, fit: _TruncatedPoisson) -> tuple[float, float, Coded]:
    """Van der Heijden and others (2003): each case seen stands for 1 ÷ its chance of being seen."""
    odds_unseen = np.exp(-fit.rates) / fit.chance_seen
    sampling = odds_unseen / fit.chance_seen
    variance = float(cases.counts @ sampling) + fit.variance_through_fit(sampling * fit.rates)
    adjusted = Coded.of("truncated_poisson.adjusted", attributes=list(cases.attributes))
    return float(cases.counts @ odds_unseen), variance, adjusted if cases.attributes else Coded.of("truncated_poisson")


_METHODS: dict[OneListMethod, Callable[[OneList, _TruncatedPoisson], tuple[float, float, Coded]]] = {
    "chao": _chao,
    "zelterman": _zelterman,
    "truncated-poisson": _truncated_poisson,
}
