"""The best of all hierarchical models, where they are few enough to list."""

import numpy as np

from estimation.loglinear.batch import fit_models
from estimation.loglinear.hierarchy import hierarchical_models
from estimation.loglinear.scoring import TIE, Choice, ScoredModel, penalty
from estimation.loglinear.terms import design_matrix, interactions, name_order
from estimation.options import Criterion
from estimation.table import CaptureTable

MAX_LISTED_SOURCES = 5
"""Five sources have 6,893 hierarchical models, and six have millions."""


def choose(table: CaptureTable, criterion: Criterion, max_order: int) -> Choice | None:
    """Fit the models with pairs only, and then those of the others that could still beat the best of these."""
    sources, price = len(table.sources), penalty(criterion, table.modelled)
    terms = interactions(sources, max_order)
    models = hierarchical_models(sources, min(max_order, sources))
    design = design_matrix(sources, terms)
    sizes = models.sum(axis=1)
    pairs = len(interactions(sources, min(max_order, 2)))
    pairwise = ~models[:, pairs:].any(axis=1)

    scored: list[ScoredModel] = []
    least = np.inf
    for stage, width in ((pairwise, pairs), (~pairwise, len(terms))):
        # Even with no deviance at all, a model scores the price of its terms.
        chosen = models[stage & (price * sizes <= least + TIE), :width]
        if not len(chosen):
            continue
        included = np.hstack([np.ones((len(chosen), 1 + sources), dtype=bool), chosen])
        fits = fit_models(design[:, : 1 + sources + width], table.observed, included)
        scores = np.where(fits.estimable, fits.deviance + price * chosen.sum(axis=1), np.inf)
        if scores.min() < least - TIE:
            scored = []
        least = min(least, scores.min())
        for row in np.flatnonzero(fits.estimable & (scores <= least + TIE)):
            scored.append(ScoredModel.of(table, [terms[c] for c in np.flatnonzero(chosen[row])], fits, int(row)))
    if not scored:
        return None
    best = min(scored, key=lambda model: (-model.df, sorted(name_order(term, table.sources) for term in model.terms)))
    return Choice(best, len(models))
