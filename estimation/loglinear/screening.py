"""With many sources, a cheap guess at which terms are worth fitting."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.loglinear.terms import Term, design_matrix, term_number
from estimation.table import CaptureTable

FULL_SEARCH_SOURCES = 8
"""Up to this many sources, a step of a search fits every term that could be added."""
MAX_TERMS = 40
"""With more sources, a search stops at this many terms."""


def is_screened(table: CaptureTable) -> bool:
    return len(table.sources) > FULL_SEARCH_SOURCES


def shortlist(
    table: CaptureTable, terms: Sequence[Term], coefficients: Sequence[float], additions: Sequence[Term]
) -> list[Term]:
    """The additions to fit next: all of them, or with many sources those that promise most.

    The promise is the deviance between a term's observed and fitted cases, scaled as in the score test for what the
    terms already in the model would absorb.
    """
    sources = len(table.sources)
    places = max(4, 2**14 // len(table.counts))
    if not is_screened(table) or len(additions) <= places:
        return list(additions)
    present = np.array([term_number(term, sources) for term in [(), *((s,) for s in range(sources)), *terms]])
    new = np.array([term_number(term, sources) for term in additions])
    observed = _cases_holding(np.append(0, table.observed), sources)
    design = design_matrix(sources, terms)
    fitted_cells = ~design[:, observed[present] == 0].any(axis=1)
    logs = np.where(fitted_cells, design @ np.asarray(coefficients), -np.inf)
    fitted = _cases_holding(np.append(0, np.exp(logs)), sources)

    cross = fitted[present[:, None] | new]
    absorbed = (cross * (np.linalg.pinv(fitted[present[:, None] | present], hermitian=True) @ cross)).sum(axis=0)
    seen, expected = observed[new], np.maximum(fitted[new], 1e-100)
    deviance = 2 * (seen * np.log(np.maximum(seen, 1) / expected) - seen + expected)
    promise = deviance / np.maximum(1 - absorbed / expected, 1e-6)
    return [additions[position] for position in np.sort(np.argsort(-promise.round(6), kind="stable")[:places])]


def _cases_holding(counts: ArrayLike, sources: int) -> NDArray[np.float64]:
    """For each pattern, the cases captured by at least its sources."""
    sums = np.array(counts, dtype=float)
    for source in range(sources):
        halves = sums.reshape(2**source, 2, -1)
        halves[:, 0] += halves[:, 1]
    return sums
