"""Hierarchical models: those in which a term comes with every term inside it."""

from collections.abc import Collection
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from estimation.loglinear.terms import Term, interactions


def margins(term: Term) -> list[Term]:
    """The interactions that are one source short of this one."""
    return list(combinations(term, len(term) - 1)) if len(term) > 2 else []


@cache
def hierarchical_models(sources: int, max_order: int) -> NDArray[np.bool_]:
    """A row for each model, smallest first, and a column for each term of `interactions`."""
    terms = interactions(sources, max_order)
    models = np.zeros((1, len(terms)), dtype=bool)
    for column, term in enumerate(terms):
        extended = models[models[:, [terms.index(margin) for margin in margins(term)]].all(axis=1)]
        extended[:, column] = True
        models = np.vstack([models, extended])
    models = models[np.argsort(models.sum(axis=1), kind="stable")]
    models.flags.writeable = False
    return models


def addable(terms: Collection[Term], sources: int, max_order: int) -> list[Term]:
    """The terms that can join a hierarchical model and leave it so."""
    present = set(terms)
    larger = {(*term, source) for term in present for source in range(term[-1] + 1, sources)}
    return [
        term
        for term in sorted(larger.union(interactions(sources, 2)) - present)
        if len(term) <= min(max_order, sources - 1) and present.issuperset(margins(term))
    ]


def removable(terms: Collection[Term]) -> list[Term]:
    """The terms that no other term of the model contains."""
    needed = {margin for term in terms for margin in margins(term)}
    return [term for term in terms if term not in needed]
