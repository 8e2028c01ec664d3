"""The information matrices Xᵀ·diag(fitted)·X of many models that draw their columns from one design."""

import numpy as np
from numpy.typing import NDArray


class Information:
    """Lays out each model's columns in slots, the intercept in the last, and computes the matrices in that order.

    Many models over few columns share one slot for each column, so that one matrix product serves them all.
    Otherwise each model's columns are packed together, and the matrices are only as large as the largest model.
    """

    def __init__(
        self, design: NDArray[np.float64], included: NDArray[np.bool_], tested: NDArray[np.intp] | None
    ) -> None:
        """Each model's `tested` column, if given, takes the slot before the intercept."""
        models, columns = included.shape
        width = int(included.sum(axis=1).max())
        self.shared = tested is None and columns <= 2 * width and models >= 2 * columns
        if self.shared:
            order = np.roll(np.arange(columns), -1)
            self.slots = np.repeat(order[:, None], models, axis=1)
            ordered = design.T[order]
            self._products = [ordered[slot] * ordered[slot:] for slot in range(columns)]
            # Asking the system for fresh memory at each iteration takes longer than filling it.
            self._space = np.empty(columns * columns * models)
        else:
            lateness = included.astype(np.int8)
            lateness[:, 0] = 3
            if tested is not None:
                lateness[np.arange(models), tested] = 2
            self.slots = np.argsort(lateness, axis=1, kind="stable")[:, -width:].T
            self._designs = np.ascontiguousarray(design.T)[self.slots.T]
        self.used = np.take_along_axis(included.T, self.slots, axis=0)

    def at(self, fitted: NDArray[np.float64], models: NDArray[np.intp]) -> NDArray[np.float64]:
        """Slots × slots × `models`, filled on and above the diagonal, and good until the next call."""
        if self.shared:
            width = len(self.slots)
            matrices = self._space[: width * width * len(models)].reshape(width, width, len(models))
            for slot, products in enumerate(self._products):
                np.matmul(products, fitted, out=matrices[slot, slot:])
            return matrices
        weighted = self._designs[models]
        weighted *= np.sqrt(fitted.T)[:, None, :]
        return np.ascontiguousarray((weighted @ weighted.transpose(0, 2, 1)).transpose(1, 2, 0))
