"""Linear algebra for a matrix in which units meet only through what they share, at a cost linear in the units."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimation.units.cells import Floats


@dataclass(frozen=True, eq=False)
class Arrow:
    """A positive definite matrix: a dense `corner` for what is shared, then a diagonal of `blocks`, one for each unit.

    `border` is units × sources × shared. Vectors hold the shared part first, then each unit's.
    """

    corner: Floats
    border: Floats
    blocks: Floats

    def __add__(self, other: "Arrow") -> "Arrow":
        return Arrow(self.corner + other.corner, self.border + other.border, self.blocks + other.blocks)

    def __matmul__(self, vector: Floats) -> Floats:
        shared, own = np.split(vector, [len(self.corner)])
        border = self.border.reshape(len(own), -1)
        within = self.blocks @ own.reshape(len(self.blocks), -1, 1)
        return np.concatenate([self.corner @ shared + own @ border, border @ shared + within.ravel()])

    @cached_property
    def _inverse_blocks(self) -> Floats:
        return np.linalg.inv(self.blocks)

    @cached_property
    def _pull(self) -> Floats:
        """How far each unit's part gives way when the shared part moves."""
        return (self._inverse_blocks @ self.border).reshape(-1, len(self.corner))

    @cached_property
    def shared_covariance(self) -> Floats:
        """The corner of the inverse."""
        inverse = np.linalg.inv(self.corner - self.border.reshape(self._pull.shape).T @ self._pull)
        return (inverse + inverse.T) / 2

    @cached_property
    def unit_covariances(self) -> Floats:
        """The diagonal blocks of the inverse."""
        spread = (self._pull @ self.shared_covariance).reshape(self.border.shape)
        return self._inverse_blocks + spread @ self._pull.reshape(self.border.shape).transpose(0, 2, 1)

    def solve(self, vector: Floats) -> Floats:
        shared, own = np.split(vector, [len(self.corner)])
        shared = self.shared_covariance @ (shared - own @ self._pull)
        own = self._inverse_blocks @ own.reshape(len(self.blocks), -1, 1)
        return np.concatenate([shared, own.ravel() - self._pull @ shared])

    def draw(self, draws: int, random: np.random.Generator) -> Floats:
        """Columns of normal noise whose covariance is the inverse."""
        shared = np.linalg.cholesky(self.shared_covariance) @ random.standard_normal((len(self.corner), draws))
        own = np.linalg.cholesky(self._inverse_blocks) @ random.standard_normal((*self.blocks.shape[:2], draws))
        return np.vstack([shared, own.reshape(-1, draws) - self._pull @ shared])
