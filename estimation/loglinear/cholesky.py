"""Many small symmetric systems solved at once, with the models along the last axis.

LAPACK takes them one at a time, which costs more than the arithmetic, and stops at a singular one. Here a column that
the columns before it already span is passed over, as R's `glm` does with an aliased term.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

ALIASED = 1e-11
"""A pivot below this share of its diagonal entry is rounding error."""


@dataclass(frozen=True)
class Cholesky:
    """The factors L of matrices L·Lᵀ. `lower[j, i]` is L's entry in row i of column j."""

    lower: NDArray[np.float64]
    inverse_diagonal: NDArray[np.float64]
    """Zero for a column that was passed over."""

    @classmethod
    def of(cls, matrices: NDArray[np.float64], used: NDArray[np.bool_]) -> "Cholesky":
        """Factorise in place. Only the entries [j, i] with i ≥ j are read, and only for the columns `used`."""
        inverse_diagonal = np.empty(used.shape)
        for j in range(len(used)):
            column = matrices[j, j:]
            floor = ALIASED * column[0] + 1e-100
            column -= np.einsum("kim,km->im", matrices[:j, j:], matrices[:j, j])
            inverse_diagonal[j] = (used[j] & (column[0] > floor)) / np.sqrt(np.maximum(column[0], floor))
            column *= inverse_diagonal[j]
        return cls(matrices, inverse_diagonal)

    def whiten(self, vectors: NDArray[np.float64]) -> NDArray[np.float64]:
        """L⁻¹·v, whose squared length is vᵀ·(L·Lᵀ)⁻¹·v."""
        result = vectors.copy()
        for j, inverse in enumerate(self.inverse_diagonal):
            result[j] *= inverse
            result[j + 1 :] -= self.lower[j, j + 1 :] * result[j]
        return result

    def solve_whitened(self, whitened: NDArray[np.float64]) -> NDArray[np.float64]:
        """(L·Lᵀ)⁻¹·v, given L⁻¹·v."""
        result = whitened.copy()
        for j in reversed(range(len(result))):
            result[j] *= self.inverse_diagonal[j]
            result[:j] -= self.lower[:j, j] * result[j]
        return result
