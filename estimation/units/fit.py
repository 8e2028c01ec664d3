"""Fitting the model: Newton's method on the coefficients, in turn with learning how far to shrink them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimation.errors import NotEstimable
from estimation.units.arrow import Arrow
from estimation.units.capture import Chances
from estimation.units.cells import Cells, Flags, Floats
from estimation.units.likelihood import Coefficients, Likelihood
from estimation.units.priors import Priors, Spread

MOST_STEPS = 200
MOST_HALVINGS = 30
SETTLED_GAIN = 1e-3
"""Of log posterior, still to be had."""
SETTLED_SPREAD = 1e-3
NEAR_GAIN = 20.0
"""Spreads are learnt only this near the mode, where the normal approximation holds."""


@dataclass(frozen=True, eq=False)
class UnitFit:
    """The posterior mode `at`, the cells' `chances` there, and the curvature of the likelihood and the posterior."""

    likelihood: Likelihood
    at: Coefficients
    chances: Chances
    priors: Priors
    information: Arrow
    posterior: Arrow

    @property
    def cells(self) -> Cells:
        return self.likelihood.cells

    @cached_property
    def typical(self) -> Chances:
        """The cells' chances at a typical unit, whose effects are all zero."""
        return self.likelihood.chances(self.at, self.cells.kinds, np.zeros_like(self.at.units[0]))


def fit_units(cells: Cells, apart: Flags) -> UnitFit:
    """`apart` (units × sources, without the cases that have no unit) marks the effects that are not to be shrunk."""
    if cells.captured.shape[1] < 2 or not (cells.captured.sum(axis=1) > 1).any():
        raise NotEstimable("no_overlap_for_units")
    likelihood = Likelihood(cells)
    # Cases with no unit are often those that one kind of source found, so they are no guide to the units.
    apart = np.vstack([apart, np.ones(cells.captured.shape[1], dtype=bool)])
    at, priors = likelihood.start, Priors(apart, Spread(), Spread())
    chances = likelihood.fitted(at)
    moved = np.inf
    for _ in range(MOST_STEPS):
        precision, information = priors.precision(at), likelihood.information(chances)
        posterior = information + precision
        gradient = likelihood.score(chances).vector - precision @ at.vector
        step = posterior.solve(gradient)
        gain = gradient @ step / 2
        if gain < SETTLED_GAIN and moved < SETTLED_SPREAD:
            return UnitFit(likelihood, at, chances, priors, information, posterior)
        at, chances = _climb(likelihood, precision, at, chances, step)
        if gain < NEAR_GAIN:
            before, priors = priors, priors.learnt(at, posterior)
            moved = np.abs(priors.spreads - before.spreads).max()
    raise NotEstimable("unit_model_unsettled")


def _climb(
    likelihood: Likelihood, precision: Arrow, at: Coefficients, chances: Chances, step: Floats
) -> tuple[Coefficients, Chances]:
    """As much of the step as does not lower the posterior."""

    def height(at: Coefficients, chances: Chances) -> float:
        return likelihood.value(at, chances) - float(at.vector @ (precision @ at.vector)) / 2

    start = height(at, chances)
    # Far from the mode a whole step can land where the chances are too near 0 or 1 to compute.
    step = step / max(1, np.abs(step).max() / 2)
    for halvings in range(MOST_HALVINGS):
        there = at.moved(step / 2**halvings)
        chances_there = likelihood.fitted(there)
        if height(there, chances_there) >= start:
            return there, chances_there
    return at, chances
