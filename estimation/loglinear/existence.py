"""Whether a model has an estimate on a sparse table, after Chan, Silverman and Vincent.

Empty cells can send coefficients to infinity. The fitted counts of some cells then fall to zero, and the fit is that of
the other cells. The number missed is finite and unique just when those determine the intercept.
"""

import numpy as np
from numpy.typing import NDArray

from estimation.errors import NotEstimable


def cells_to_fit(design: NDArray[np.float64], counts: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The cells whose fitted count is above zero. Raises NotEstimable unless they determine the intercept."""
    cells = design @ (counts @ design == 0) == 0
    if not _determines_intercept(design[cells]):
        raise NotEstimable("not_identifiable")
    cells[cells] = ~_vanishing(design[cells], counts[cells])
    if not _determines_intercept(design[cells]):
        raise NotEstimable("does_not_exist")
    return cells


def independent_columns(design: NDArray[np.float64]) -> list[int]:
    """The columns that those before them do not span."""
    reduced = np.asarray(np.linalg.qr(design, mode="r"))
    kept: list[int] = []
    for column in range(design.shape[1]):
        if np.linalg.matrix_rank(reduced[:, [*kept, column]], tol=1e-8) > len(kept):
            kept.append(column)
    return kept


def _free_directions(design: NDArray[np.float64]) -> NDArray[np.float64]:
    """The changes to the coefficients, as columns, that alter none of these cells."""
    _, sizes, directions = np.linalg.svd(np.linalg.qr(design, mode="r"))
    return directions[np.count_nonzero(sizes > 1e-8) :].T


def _determines_intercept(design: NDArray[np.float64]) -> bool:
    return bool(np.all(np.abs(_free_directions(design)[0]) < 1e-8))


def _vanishing(design: NDArray[np.float64], counts: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The empty cells that a change of coefficients can lower, while it raises none and leaves the others as they are.

    A linear programme finds them all: it lowers each by up to 1, and maximises the sum.
    """
    vanishing = np.zeros(len(counts), dtype=bool)
    changes = (design[counts == 0] @ _free_directions(design[counts > 0])).round(12)
    if not changes.any():
        return vanishing
    from scipy import sparse
    from scipy.optimize import linprog

    distinct, kind = np.unique(changes, axis=0, return_inverse=True)
    rows, directions = distinct.shape
    solution = linprog(
        c=np.append(np.zeros(directions), -np.ones(rows)),
        A_ub=sparse.hstack([sparse.csr_array(distinct), sparse.eye_array(rows)]),
        b_ub=np.zeros(rows),
        bounds=[(-1e4, 1e4)] * directions + [(0, 1)] * rows,
    )
    if not solution.success:
        raise NotEstimable("too_sparse_to_tell")
    vanishing[counts == 0] = (solution.x[directions:] > 0.5)[kind]
    return vanishing
