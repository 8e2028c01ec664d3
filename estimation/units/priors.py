"""The normal priors that shrink the coefficients, and how their spreads are learnt from the data."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from estimation.units.arrow import Arrow
from estimation.units.cells import Flags, Floats
from estimation.units.likelihood import Coefficients

USUAL_SPREAD = 0.5
"""The mean of the exponential prior on each spread that is learnt."""
FREE_SPREAD = 3.0
"""Wide enough to do no more than keep a coefficient finite."""


@dataclass(frozen=True)
class Spread:
    """Standard deviations of a row of coefficients: of the part that they have in `common`, and of each one's `own`."""

    common: float = USUAL_SPREAD
    own: float = USUAL_SPREAD

    def covariance(self, size: int) -> Floats:
        return self.common**2 + self.own**2 * np.eye(size)

    def learnt(self, rows: Floats, precisions: Floats, covariances: Floats) -> "Spread":
        """One fixed-point step towards the mode of each log spread, in Laplace's approximation.

        A variance becomes its effects' sum of squares over their effective number. The prior adds a little to both,
        which keeps a spread from collapsing to zero where units are few, and their intervals with it.
        """
        pulls = (precisions @ rows[:, :, None])[:, :, 0]
        informed = (precisions - precisions @ covariances @ precisions).sum(axis=0)

        def step(spread: float, squares: float, effective: float) -> float:
            return spread * float(np.sqrt((spread**2 * squares + 1) / (spread**2 * effective + spread / USUAL_SPREAD)))

        return Spread(
            step(self.common, (pulls.sum(axis=1) ** 2).sum(), informed.sum()),
            step(self.own, (pulls**2).sum(), np.trace(informed)),
        )


PAIRS = Spread(common=0.3, own=0.5)


@dataclass(frozen=True, eq=False)
class Priors:
    """`apart` (units × sources) marks effects known to be unlike the rest. They are not shrunk, nor learnt from."""

    apart: Flags
    values: Spread
    units: Spread

    @property
    def spreads(self) -> Floats:
        return np.array([self.values.common, self.values.own, self.units.common, self.units.own])

    def precision(self, at: Coefficients) -> Arrow:
        rows, sources = at.kinds.shape
        corner = block_diag(
            np.eye(sources) / FREE_SPREAD**2,
            *[self._value_precision] * (rows - 1),
            np.linalg.inv(PAIRS.covariance(len(at.pairs))),
        )
        return Arrow(corner, np.zeros((*at.units.shape, len(corner))), self._unit_precisions)

    def learnt(self, at: Coefficients, posterior: Arrow) -> "Priors":
        rows, sources = at.kinds.shape
        among_kinds = posterior.shared_covariance[: rows * sources, : rows * sources]
        covariances = np.einsum("isit->ist", among_kinds.reshape(rows, sources, rows, sources))
        return replace(
            self,
            values=self.values.learnt(at.kinds[1:], self._value_precision, covariances[1:]),
            units=self.units.learnt(at.units, self._unit_precisions, posterior.unit_covariances),
        )

    @property
    def _value_precision(self) -> Floats:
        return np.linalg.inv(self.values.covariance(self.apart.shape[1]))

    @property
    def _unit_precisions(self) -> Floats:
        sources = self.apart.shape[1]
        return np.linalg.inv(self.units.covariance(sources) + FREE_SPREAD**2 * self.apart[:, :, None] * np.eye(sources))
