"""The one large log-linear model of which all those in the average are special cases."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from estimation.loglinear.terms import Term, design_matrix
from estimation.table import patterns

Floats = NDArray[np.float64]

SOURCES_IN_TRIPLES = 7
"""Three-source terms are named among this many sources. Beyond that they are too many, and their cells too empty."""


@dataclass(frozen=True)
class Design:
    """Coefficients in this order: the intercept, the sources, the terms, and the steps of heterogeneity.

    The intercept is the log of the expected number missed. Step j, from 0, is a log odds ratio that any two sources
    share among cases known to j others. Equal steps make the heterogeneity term of Darroch and others (1993). Step 0
    involves the missed cases, so the counts bear on it only through its likeness to the later steps.
    """

    sources: int
    terms: tuple[Term, ...]

    @classmethod
    def of(cls, sources: int) -> "Design":
        """For a table whose largest sources come first."""
        triples = combinations(range(min(sources, SOURCES_IN_TRIPLES)), 3)
        return cls(sources, (*combinations(range(sources), 2), *triples))

    @property
    def size(self) -> int:
        return 2 * self.sources + len(self.terms)

    @property
    def source_columns(self) -> NDArray[np.int64]:
        return np.arange(1, 1 + self.sources)

    @property
    def term_columns(self) -> NDArray[np.int64]:
        return 1 + self.sources + np.arange(len(self.terms))

    @property
    def step_columns(self) -> NDArray[np.int64]:
        return np.arange(1 + self.sources + len(self.terms), self.size)

    @property
    def is_pair(self) -> NDArray[np.bool_]:
        return np.array([len(term) == 2 for term in self.terms])

    def matrix(self) -> Floats:
        captures = patterns(self.sources)[1:].sum(axis=1, keepdims=True)
        steps = np.maximum(captures - np.arange(1, self.sources), 0)
        return np.column_stack([design_matrix(self.sources, self.terms), steps])
