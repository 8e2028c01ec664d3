"""Sharing the register's missing cases among the cells.

The register's own estimate says how many are missing, and the model says where. So the parts add up to the whole,
and every interval carries the doubt about both.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import expit, gammainc, logit, ndtri

from estimation.intervals import normal_quantile
from estimation.result import Estimate, Interval
from estimation.units.cells import Cells, Floats, ratio, summing
from estimation.units.fit import UnitFit

MOST_DRAWS, FEWEST_DRAWS = 2000, 400
DRAWS_TIMES_CELLS = 2_000_000
LARGEST_COUNT = 1e15


@dataclass(frozen=True)
class Figures:
    total: Interval
    missing: Interval
    completeness: Interval


@dataclass(frozen=True, eq=False)
class Missing:
    """Each array has the estimate in its first column, and a draw in each of the others.

    `cases` has a row for each cell, and `noise` one for each coefficient. `model_missed` is the model's own number of
    cases without a capture, `scale` the factor that takes it to the register's, and `unfound` the share of those
    that were not found in another way.
    """

    cases: Floats
    noise: Floats
    model_missed: Floats
    scale: Floats
    unfound: Floats
    level: float
    limits: tuple[bool, bool]
    """Whether the register's missing cases have a lower and an upper limit. No part has one that the whole lacks."""

    def intervals(self, rows: Floats) -> list[Interval]:
        """One for each row of an estimate and its draws, for figures that may rise or fall as more are missing."""
        return [found if all(self.limits) else Interval(found.estimate) for found in self._intervals(rows)]

    def _intervals(self, rows: Floats) -> list[Interval]:
        lower, upper = _limits(rows[:, 1:], self.level)
        limits = np.column_stack([rows[:, 0], np.minimum(lower, rows[:, 0]), np.maximum(upper, rows[:, 0])])
        return [Interval(*row) for row in limits.tolist()]

    def figures(self, found: Floats, parts: sparse.csr_array) -> list[Figures]:
        """For each row of `parts`, which says what share of each cell belongs to it."""
        lower, upper = self.limits
        return [
            _figures(cases, Interval(part.estimate, part.lower if lower else None, part.upper if upper else None))
            for cases, part in zip(found.tolist(), self._intervals(parts @ self.cases), strict=True)
        ]


def _figures(found: float, missing: Interval) -> Figures:
    totals = [None if cases is None else found + cases for cases in (missing.estimate, missing.lower, missing.upper)]
    estimate, upper, lower = (found / total if total else None for total in totals)
    return Figures(Interval(*totals), missing, Interval(estimate, lower, upper))


def share_missing(fit: UnitFit, whole: Estimate, level: float, seed: int, widen: bool) -> Missing:
    """`widen` stretches the register's limits to take in the model's own, for a method whose interval is too sure."""
    cells, modelled = fit.cells, fit.cells.modelled
    random = np.random.default_rng(seed)
    draws = int(np.clip(DRAWS_TIMES_CELLS // len(modelled), FEWEST_DRAWS, MOST_DRAWS))
    noise = fit.posterior.draw(draws + 1, random)
    noise[:, 0] = 0
    slopes = fit.likelihood.slopes(cells.kinds, cells.unit, fit.chances)
    # A cell's captured cases are themselves a chance number, which makes its missed ones negative binomial.
    missed = random.standard_gamma(modelled[:, None], (len(modelled), draws + 1))
    missed[:, 0] = modelled
    missed *= np.exp(fit.chances.log_odds_missed[:, None] + slopes @ noise)
    _level_cases_without_unit(missed, cells)
    model_missed = missed.sum(axis=0)
    missed *= mix_factors(fit)[cells.unit, None]

    otherwise = cells.found.sum() - modelled.sum()
    register = _taking_in(whole.missing, model_missed[1:] - otherwise, level) if widen else whole.missing
    missing = _register_missing(register, otherwise, level, draws)
    scale = (missing + otherwise) / model_missed
    shares = _without_found_otherwise(missed * scale, cells) if otherwise else missed
    shares /= shares.sum(axis=0)
    cases = np.empty_like(shares)
    cases[:, 0] = missing[0] * shares[:, 0]
    cases[:, 1:] = random.multinomial(np.rint(missing[1:]).astype(np.int64), shares[:, 1:].T).T
    limits = (whole.missing.lower is not None, whole.missing.upper is not None)
    unfound = ratio(missing, missing + otherwise) if otherwise else np.ones(draws + 1)
    return Missing(cases, noise, model_missed, scale, unfound, level, limits)


def _level_cases_without_unit(missed: Floats, cells: Cells) -> None:
    """Make them as complete as the others.

    A case often lacks its unit because only one source told of it. Taken at face value, such cases would draw the
    missing ones away from the units where they belong.
    """
    without = cells.unit == cells.units - 1
    cases, others = cells.modelled @ without, cells.modelled @ ~without
    if cases and others:
        missed[without] *= cases / others * (~without @ missed) / (without @ missed)


def _taking_in(missing: Interval, draws: Floats, level: float) -> Interval:
    if missing.lower is None or missing.upper is None:
        return missing
    lower, upper = _limits(draws.clip(min=0), level).tolist()
    return Interval(missing.estimate, min(missing.lower, lower), max(missing.upper, upper))


def _limits(draws: Floats, level: float) -> Floats:
    return np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=-1)


def _register_missing(missing: Interval, otherwise: float, level: float, draws: int) -> Floats:
    """The estimate, then draws with its limits as quantiles: on each side, log-normal in the cases not captured."""
    estimate = missing.estimate or 0.0
    lower, upper = (estimate if limit is None else limit for limit in (missing.lower, missing.upper))
    centre, lowest, highest = np.log(np.array([estimate, lower, upper]) + otherwise + 1)
    z = ndtri((np.arange(draws) + 0.5) / draws) / normal_quantile(level)
    logs = centre + z * np.where(z < 0, centre - lowest, highest - centre)
    return np.concatenate([[estimate], np.maximum(np.exp(np.minimum(logs, np.log(LARGEST_COUNT))) - otherwise - 1, 0)])


def _without_found_otherwise(missed: Floats, cells: Cells) -> Floats:
    """Weights for the cells, lower in the units and kinds whose uncaptured cases were found in another way."""
    weights = missed.copy()
    kind = np.unique(cells.kinds.terms, axis=0, return_inverse=True)[1]
    for labels in (cells.unit, kind):
        parts = summing(labels, labels.max() + 1)
        weights *= _share_left(parts @ missed, (parts @ (cells.found - cells.modelled))[:, None])[labels]
    return weights


def _share_left(mean: Floats, found: Floats) -> Floats:
    """E(N − found | N ≥ found) ÷ mean, for a Poisson N. Unlike a plain difference it never reaches zero."""
    tail = np.where(found > 0, gammainc(np.maximum(found, 1), mean), 1)
    left = 1 - ratio(found * gammainc(found + 1, mean), mean * tail)
    # Far out in the tail the ratio underflows, and this is its limit.
    return np.where(tail > 1e-200, left, 1 / np.maximum(found + 1 - mean, 1))


# A unit that by bad luck missed most of its hard cases seems to have few of them, and so looks the more complete.
# So each unit's mix of cases is shrunk towards the register's.
FEWEST_UNITS = 4


def mix_factors(fit: UnitFit) -> Floats:
    """For each unit, a factor for its missed cases: Fay and Herriot's estimator on how hard its cases are to find.

    The move is at most one standard error, so a unit whose cases are truly of another kind keeps them.
    """
    cells = fit.cells
    modelled = cells.by_unit(cells.modelled)
    seen = modelled > 0
    factors = np.ones(cells.units)
    if seen.sum() < FEWEST_UNITS:
        return factors
    stands_for, hardness = 1 + np.exp(fit.chances.log_odds_missed), expit(fit.typical.log_odds_missed)
    true = cells.modelled * stands_for
    own = ratio(cells.by_unit(true * hardness), cells.by_unit(true))[seen]
    usual, cases = true @ hardness / true.sum(), modelled[seen]
    variance_of_a_case = cells.modelled @ (stands_for * (hardness - usual)) ** 2 * cases.sum() / true.sum() ** 2
    excess = cases @ (own - usual) ** 2 - variance_of_a_case * (len(cases) - 1)
    between = max(excess, 0) / (cases.sum() - cases @ cases / cases.sum())
    within = variance_of_a_case / cases
    move = np.clip(ratio(within, within + between) * (usual - own), -np.sqrt(within), np.sqrt(within))
    factors[seen] = np.exp(logit(own + move) - logit(own))
    return factors
