"""Interaction terms: their names, and the columns that they add to a design."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.table import patterns

Term = tuple[int, ...]
"""The positions of the sources that interact, in rising order."""


def interactions(sources: int, max_order: int) -> list[Term]:
    """Every term of 2 to `max_order` sources. The term of all sources is left out: no table can show it."""
    orders = range(2, min(max_order, sources - 1) + 1)
    return [term for order in orders for term in combinations(range(sources), order)]


def term_number(term: Term, sources: int) -> int:
    """The number of the pattern that holds just the term's sources."""
    return sum(1 << (sources - 1 - source) for source in term)


def design_matrix(sources: int, terms: Iterable[Term] = ()) -> NDArray[np.float64]:
    """A row for each pattern but the empty one. The columns are the intercept, the sources, and then the terms."""
    captured = patterns(sources)[1:]
    numbers = np.array([term_number(term, sources) for term in terms], dtype=np.int64)
    holds_term = np.arange(1, 2**sources)[:, None] & numbers == numbers
    return np.column_stack([np.ones(len(captured)), captured, holds_term])


def term_name(term: Term, sources: Sequence[str]) -> str:
    return ":".join(sources[source] for source in term)


def name_order(term: Term, sources: Sequence[str]) -> tuple[int, list[str]]:
    """A key for breaking ties that the order of the columns does not change."""
    return len(term), sorted(sources[source] for source in term)


def by_name(terms: Iterable[Term], sources: Sequence[str]) -> list[Term]:
    return sorted(terms, key=lambda term: name_order(term, sources))


def parse_terms(names: Iterable[str], sources: Sequence[str]) -> tuple[Term, ...]:
    """Terms written as `a:b`, each once, in the order given."""
    terms, problems = [], []
    for name in names:
        parts = _split(name, sources)
        unknown = [part for part in parts if part not in sources]
        for part in unknown:
            nearest = "".join(f' Did you mean "{match}"?' for match in get_close_matches(part, sources, n=1))
            problems.append(
                f'The term "{name}" names "{part}", which is not a source.{nearest} '
                f"The sources are: {', '.join(sources)}."
            )
        if unknown:
            continue
        if len(parts) < 2 or len(set(parts)) < len(parts):
            problems.append(f'The term "{name}" must join two or more different sources with colons, as in a:b.')
        terms.append(tuple(sorted(sources.index(part) for part in parts)))
    if problems:
        raise InputError(*problems)
    return tuple(dict.fromkeys(terms))


def _split(name: str, sources: Sequence[str]) -> list[str]:
    """Split at colons, but for those inside a source's own name."""
    pieces, parts = name.split(":"), []
    while pieces:
        length = next((n for n in range(len(pieces), 1, -1) if ":".join(pieces[:n]).strip() in sources), 1)
        part, pieces = ":".join(pieces[:length]), pieces[length:]
        parts.append(part if part in sources else part.strip())
    return parts
