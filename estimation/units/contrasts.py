"""Each unit against a typical one, whose effects are all zero, with the same mix of cases."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtri

from estimation.intervals import normal_quantile
from estimation.result import Interval
from estimation.units.cells import Floats, ratio
from estimation.units.fit import UnitFit
from estimation.units.missing import Missing
from estimation.units.priors import FREE_SPREAD
from estimation.units.result import Comparison

NEARLY_NONE = 1e-9


@dataclass(frozen=True, eq=False)
class Contrasts:
    """A row for each unit. `shrunk` and `alone` are differences in the log odds of capture; `alone` is not shrunk.

    `gains` has a column for each source: the cases gained were its effect here zero. `shortfalls` is how many
    standard errors that effect lies below zero.
    """

    shrunk: Floats
    shrunk_error: Floats
    alone: Floats
    alone_error: Floats
    gains: Floats
    shortfalls: Floats

    def against_typical(self, unit: int, completeness: float, level: float) -> tuple[float, Interval, Comparison]:
        """The completeness to expect of a unit with these cases, how far this one lies from it, and on which side."""
        own = logit(completeness)
        expected = float(expit(own - self.shrunk[unit]))
        margin = normal_quantile(level) * self.shrunk_error[unit]
        estimate, lower, upper = (expit(own + np.array([0, -margin, margin])) - expected).tolist()
        comparison: Comparison = "lower" if upper < 0 else "higher" if lower > 0 else "in line"
        return expected, Interval(estimate, lower, upper), comparison

    def best_source(self, unit: int, level: float) -> tuple[int, float, bool]:
        """The source with the most cases to gain, those cases, and whether its shortfall is beyond chance."""
        source = int(self.gains[unit].argmax())
        # The source was picked as the worst of several, which the test must allow for.
        clear = self.shortfalls[unit, source] > ndtri(1 - (1 - level) / self.gains.shape[1])
        return source, float(self.gains[unit, source]), bool(clear)


def contrast_units(fit: UnitFit, missing: Missing, kept: Floats) -> Contrasts:
    """`kept` (units × sources) is each source's present rate over its rate in the period. Gains start from it."""
    cells, effects = fit.cells, fit.at.units
    sources = effects.shape[1]
    log_scale = np.log(max(missing.scale[0], NEARLY_NONE))
    missed, typically_missed = (expit(chances.log_odds_missed + log_scale) for chances in (fit.chances, fit.typical))
    true = ratio(cells.modelled, 1 - missed)

    def mean(figures: Floats) -> Floats:
        return np.clip(ratio(cells.by_unit(true * figures), cells.by_unit(true)), NEARLY_NONE**2, 1 - NEARLY_NONE)

    shrunk = logit(mean(typically_missed)) - logit(mean(missed))
    weights = true * missed * (1 - missed)
    slope = ratio(
        cells.by_unit(weights[:, None] * fit.chances.given_capture[:, :sources]),
        (cells.by_unit(true) * mean(missed) * (1 - mean(missed)))[:, None],
    )

    def error(covariances: Floats) -> Floats:
        return np.sqrt(np.einsum("us,ust,ut->u", slope, covariances, slope))

    # One Newton step from the shrunk effects with the shrinking taken off. Unlike the maximum, it is finite.
    unshrunk = np.linalg.inv(fit.information.blocks + np.eye(sources) / FREE_SPREAD**2)
    score = fit.likelihood.score(fit.chances).units - effects / FREE_SPREAD**2
    alone = shrunk + np.einsum("us,ust,ut->u", slope, unshrunk, score)

    covariances = fit.posterior.unit_covariances
    shortfalls = -effects / np.sqrt(np.einsum("uss->us", covariances))
    return Contrasts(shrunk, error(covariances), alone, error(unshrunk), _gains(fit, missing, kept), shortfalls)


def _gains(fit: UnitFit, missing: Missing, kept: Floats) -> Floats:
    """Each side is the cases that would be missing, over those that are."""
    cells, rates = fit.cells, fit.chances.rates
    kept = np.vstack([kept, np.ones(kept.shape[1])])[cells.unit]
    at_present = ratio(1 - rates * kept, 1 - rates)
    if_typical = 1 / (1 + rates * np.expm1(-fit.at.units[cells.unit]))
    cases = missing.cases[:, :1]
    return np.minimum(cells.by_unit(cases * (at_present - if_typical)), cells.by_unit(cases))
