"""The Jolly–Seber model of a population that cases enter and leave. The table's columns are occasions in order of time.

It is fitted in Cormack's (1989) log-linear form. A history's log mean has a term for each occasion at which the case
was captured, one for each occasion before which it had not been, and one for each after which it never was again.
The last two kinds are zero or more exactly when entries are zero or more and survival is 1 or less, so the bounded
fit is a convex problem. The first and last occasions have no chance of capture of their own: theirs is taken as 1.
"""

from dataclasses import asdict, dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import chdtrc, expit, xlogy

from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.intervals import lognormal_interval, normal_quantile
from estimation.methods import estimate_by
from estimation.result import Caveat, Estimate, Fit, Interval, Model
from estimation.table import CaptureTable

Floats = NDArray[np.float64]

FEWEST_OCCASIONS = 3
FEW_RECAPTURES = 10
POOR_FIT = 0.05
_FAR = 25.0
"""A coefficient this large stands for infinity."""
_BOUNDLESS = 10
"""A total whose standard error is this many times itself is on its way to infinity."""


def jolly_seber(table: CaptureTable, level: float, stratum: dict[str, str]) -> list[Estimate]:
    """Everyone who was ever present, and then those present at each occasion."""
    used = np.flatnonzero(table.captures).tolist()
    blank = Estimate(stratum, "not_estimable", None, table.found, table.modelled, sources=table.sources)
    whole = replace(blank, seen_more_than_once=table.seen_more_than_once)
    occasions = [
        replace(blank, stratum=stratum | {"occasion": name}, found=seen, modelled=seen)
        for name, seen in zip(table.sources, table.captures.tolist(), strict=True)
    ]
    try:
        if len(used) < FEWEST_OCCASIONS:
            raise NotEstimable("too_few_occasions", occasions=len(used))
        table.require_overlap()
    except NotEstimable as error:
        return [replace(estimate, coded_reason=error.reason) for estimate in (whole, *occasions)]

    fit = _OpenFit.of(table.grouped([[place] for place in used]), level)
    estimates = [estimate_by(whole, fit.ever_present)]
    for place, estimate in enumerate(occasions):
        if place not in used:
            estimates.append(replace(estimate, coded_reason=Coded.of("empty_occasion")))
            continue
        occasion = used.index(place)
        model = Model(details=fit.rates(occasion, next_is_seen=place + 1 in used))
        estimate = replace(estimate, model=model, seen_more_than_once=fit.recaptures(occasion)[0])
        estimates.append(estimate_by(estimate, fit.present, occasion, model))
    return estimates


def _design(patterns: NDArray[np.int64]) -> Floats:
    """The intercept and each occasion's capture; then not yet captured, and never again, for the inner occasions."""
    not_yet = np.cumsum(patterns, axis=1) == 0
    never_again = np.cumsum(patterns[:, ::-1], axis=1)[:, ::-1] == 0
    return np.column_stack([np.ones(len(patterns)), patterns, not_yet[:, 1:-1], never_again[:, 1:-1]])


def _demography(coefficients: Floats) -> Floats:
    """A column for each occasion. The rows: present, chance of capture, survival, entries, and entered so far."""
    count = len(coefficients) // 3 + 1
    captures, _, leaving = np.split(coefficients[1:], [count, 2 * count - 2])
    chance = np.array([1, *expit(captures[1:-1]), 1])
    escape = np.array([0, *expit(-captures[1:-1]), 0])

    # Backwards, since each survival needs the chance that a case present at the next occasion is never seen again.
    survival, never_again = np.zeros(count), np.ones(count)
    for now in reversed(range(count - 1)):
        if now == count - 2:
            odds_of_leaving = np.exp(-captures[-1])
        else:
            odds_of_leaving = escape[now + 1] * never_again[now + 1] * np.expm1(leaving[now])
        survival[now] = 1 / (1 + odds_of_leaving)
        never_again[now] = survival[now] * (odds_of_leaving + escape[now + 1] * never_again[now + 1])

    seen_once = np.exp(_design(np.eye(count, dtype=np.int64)) @ coefficients)
    unmarked = seen_once / (chance * never_again)
    entries = np.append(unmarked[1:] - (unmarked * escape * survival)[:-1], 0)
    present = unmarked.copy()
    for now in range(count - 1):
        present[now + 1] = present[now] * survival[now] + entries[now]
    return np.array([present, chance, survival, entries, present[0] + np.cumsum(entries)])


@dataclass(frozen=True, eq=False)
class _OpenFit:
    """`figures` and `variances` are laid out as `_demography` gives them."""

    table: CaptureTable
    level: float
    figures: Floats
    variances: Floats
    deviance: float
    df: int

    @classmethod
    def of(cls, table: CaptureTable, level: float) -> "_OpenFit":
        design, counts = _design(table.patterns[1:]), table.observed
        bounded = np.arange(design.shape[1]) > len(table.sources)
        shares = counts / counts.sum()

        def loss(coefficients: Floats) -> tuple[float, Floats]:
            # The multinomial form, in which the intercept drops out and nothing overflows.
            logs = design @ coefficients
            weights = np.exp(logs - logs.max())
            return logs.max() + np.log(weights.sum()) - shares @ logs, (weights / weights.sum() - shares) @ design

        limits = [(0 if is_bounded else -_FAR, _FAR) for is_bounded in bounded]
        precisely = {"ftol": 0, "gtol": 1e-10, "maxcor": 50}
        best = minimize(loss, np.zeros(len(bounded)), jac=True, method="L-BFGS-B", bounds=limits, options=precisely).x
        best[0] += np.log(counts.sum() / np.exp(design @ best).sum())
        fitted, free = np.exp(design @ best), ~bounded | (best > 0)

        information = (design.T * fitted) @ design + 1e-10 * np.eye(len(best))
        steps = 1e-5 * np.eye(len(best))
        slopes = np.stack([(_demography(best + step) - _demography(best - step)) / 2e-5 for step in steps], axis=-1)

        def variances(kept: NDArray[np.bool_]) -> Floats:
            return ((slopes[..., kept] @ np.linalg.inv(information[np.ix_(kept, kept)])) * slopes[..., kept]).sum(-1)

        # A figure that is held at its bound would seem certain, so its variance is that with every bound lifted.
        held, lifted = variances(free), variances(np.ones_like(free))
        deviance = 2 * xlogy(counts, counts / fitted).sum()
        variance = np.where(held < 1e-9 * lifted, lifted, held)
        return cls(table, level, _demography(best), variance, max(float(deviance), 0), len(counts) - int(free.sum()))

    def ever_present(self) -> Fit:
        p_value = float(chdtrc(self.df, self.deviance)) if self.df else None
        model = Model((), self.deviance, self.df, details={"interval": "lognormal", "p_value": p_value})
        fit = self._missed(self.figures[4, -1], self.variances[4, -1], self.table.modelled, model)
        fit = replace(fit, model=replace(fit.model, coded_description=Coded.of("jolly_seber")))
        if p_value is not None and p_value < POOR_FIT:
            fit = fit.with_warning(Caveat.of("poor_fit.open", deviance=self.deviance, df=self.df))
        return fit

    def present(self, occasion: int, model: Model) -> Fit:
        if occasion in (0, len(self.table.sources) - 1):
            raise NotEstimable("outer_occasion.first" if occasion == 0 else "outer_occasion.last")
        seen = int(self.table.captures[occasion])
        fit = self._missed(self.figures[0, occasion], self.variances[0, occasion], seen, model)
        if min(self.recaptures(occasion)) < FEW_RECAPTURES:
            fit = fit.with_warning(Caveat.of("few_recaptures", fewest=FEW_RECAPTURES))
        return fit

    def recaptures(self, occasion: int) -> tuple[int, int]:
        """Of the occasion's cases, those that had been captured before, and those that were captured again."""
        patterns = self.table.patterns
        seen = np.asarray(self.table.counts) * patterns[:, occasion]
        return int(seen @ patterns[:, :occasion].any(axis=1)), int(seen @ patterns[:, occasion + 1 :].any(axis=1))

    def rates(self, occasion: int, next_is_seen: bool) -> dict[str, object]:
        """None for one that would need the chance of capture at the first or last occasion."""
        last = len(self.table.sources) - 1
        onward = next_is_seen and occasion < last - 1
        return {
            "capture": self._rate(1, occasion, 1) if 0 < occasion < last else None,
            "survival": self._rate(2, occasion, 1) if onward else None,
            "entries": self._rate(3, occasion, np.inf) if onward and occasion > 0 else None,
        }

    def _rate(self, row: int, occasion: int, most: float) -> dict[str, float] | None:
        figure, error = self.figures[row, occasion], np.sqrt(max(self.variances[row, occasion], 0))
        if error > _BOUNDLESS * max(figure, self.table.modelled):
            return None
        margin = normal_quantile(self.level) * error
        return asdict(Interval(*np.clip([figure, figure - margin, figure + margin], 0, most).tolist()))

    def _missed(self, total: float, poisson_variance: float, seen: int, model: Model) -> Fit:
        # The Poisson variance includes chance in the size of the population itself, which is not in question.
        missed, variance = float(total - seen), max(float(poisson_variance - total), 0)
        if not np.sqrt(variance) < _BOUNDLESS * total:
            raise NotEstimable("too_few_recaptures")
        interval = lognormal_interval(missed, variance, self.level) if missed > 1e-3 else Interval(0.0, 0.0, 0.0)
        return Fit(interval, model).with_details(standard_error=float(np.sqrt(variance)))
