"""The decomposable graphs on a few sources, and how each factorises the probability of a pattern."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations, compress, product

import numpy as np
from numpy.typing import NDArray

from estimation.loglinear.terms import Term, term_number


@dataclass(frozen=True)
class Graphs:
    edges: tuple[tuple[Term, ...], ...]
    """From the graph with none to the complete one."""
    powers: NDArray[np.float64]
    """Graphs × sets of sources, by pattern number: the power of that set's margin. Cliques add 1, separators −1."""


@cache
def decomposable_graphs(sources: int) -> Graphs:
    pairs = list(combinations(range(sources), 2))
    graphs = [tuple(compress(pairs, chosen)) for chosen in product((False, True), repeat=len(pairs))]
    powers = {edges: row for edges in graphs if (row := _powers(set(edges), sources)) is not None}
    return Graphs(tuple(powers), np.array(list(powers.values())))


def _powers(edges: set[Term], sources: int) -> NDArray[np.float64] | None:
    """Peel off a source whose neighbours are all joined, giving P(it | them). None if the graph has no such order."""
    powers = np.zeros(2**sources)
    left = list(range(sources))
    while left:
        for source in left:
            neighbours = tuple(other for other in left if (min(source, other), max(source, other)) in edges)
            if edges.issuperset(combinations(neighbours, 2)):
                break
        else:
            return None
        powers[term_number((source, *neighbours), sources)] += 1
        powers[term_number(neighbours, sources)] -= 1
        left.remove(source)
    return powers
