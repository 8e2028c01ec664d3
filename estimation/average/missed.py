"""From beliefs about the expected number missed to limits on the number that were."""

from bisect import bisect_left
from dataclasses import dataclass
from math import exp, log, sqrt

import numpy as np
from scipy.special import ndtr, ndtri

from estimation.average.design import Floats
from estimation.result import Interval

GRID_POINTS = 160
REACH = 7
"""The grid spans this many standard deviations on each side of every model."""
GAMMA_NODES = np.linspace(-14, 7, 400)
LARGEST = 2**62


@dataclass(frozen=True)
class Missed:
    """A Poisson count whose log mean is a mixture of normals, kept as that mixture's normal scores on a grid."""

    grid: Floats
    scores: Floats

    @classmethod
    def mixture(cls, weights: Floats, log_means: Floats, variances: Floats) -> "Missed":
        matter = weights > 1e-9
        centres, spreads = log_means[matter], np.sqrt(variances[matter])
        grid = np.linspace((centres - REACH * spreads).min(), (centres + REACH * spreads).max(), GRID_POINTS)
        below = ndtr((grid[:, None] - centres) / spreads) @ weights[matter] / weights[matter].sum()
        # Normal scores are nearly straight between the points of the grid, where probabilities are not.
        return cls(grid, ndtri(below.clip(1e-15, 1 - 1e-15)))

    def interval(self, level: float) -> Interval:
        """The median of the expected number, between equal-tailed limits on the number itself."""
        median, tail = exp(np.interp(0, self.scores, self.grid)), (1 - level) / 2
        return Interval(median, min(self._quantile(tail), median), max(self._quantile(1 - tail), median))

    def _quantile(self, share: float) -> float:
        beyond = 2 * int(exp(min(self.grid[-1], log(LARGEST / 2)))) + 50
        return float(bisect_left(range(beyond), share, key=self._chance_of_at_most))

    def _chance_of_at_most(self, count: int) -> float:
        """A Poisson count is at most n just when its mean is under a gamma variable of shape n + 1."""
        shape = count + 1
        departures = GAMMA_NODES / sqrt(shape)
        density = np.exp(shape * (departures - np.expm1(departures)))
        return float(density @ ndtr(np.interp(log(shape) + departures, self.grid, self.scores)) / density.sum())
