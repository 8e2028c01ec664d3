"""The average over log-linear models whose interactions are shrunk by priors of several strengths."""

from itertools import combinations
from math import exp

import numpy as np
from scipy.special import ndtr

from estimation.average.assumptions import Assumptions
from estimation.errors import NotEstimable
from estimation.options import Options
from estimation.result import Fit, Interval, Model
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    """Quantiles of the missed cases, over all the models by their weight."""
    if table.seen_more_than_once == 0:
        raise NotEstimable("No case was captured by more than one source, so nothing shows how many were missed.")
    assumptions = getattr(options, "assumptions", Assumptions())
    seen, counts = table.patterns[1:], np.asarray(table.counts[1:], dtype=float)
    sources = len(table.sources)
    pairs = [seen[:, a] * seen[:, b] for a, b in combinations(range(sources), 2)]
    design = np.column_stack([np.ones(len(seen)), seen, sum(pairs), *pairs])
    fits = []
    for spread in (0.1, 0.3, 0.8):
        precision = np.array([1e-6] + [0.05] * sources + [0.3**-2] + [spread**-2] * len(pairs))
        beta = np.linalg.lstsq(design, np.log(counts + 0.5))[0]
        for _ in range(50):
            mean = np.exp(design @ beta)
            information = design.T * mean @ design + np.diag(precision)
            step = np.linalg.solve(information, design.T @ (counts - mean) - precision * beta)
            beta += step / max(1, np.abs(step).max())
        evidence = counts @ (design @ beta) - mean.sum() - precision @ beta**2 / 2
        evidence += (np.log(precision).sum() - np.linalg.slogdet(information)[1]) / 2
        variance = np.linalg.inv(information)[0, 0] + min(exp(-beta[0]), 1) + assumptions.unseen_dependence**2
        fits.append((evidence, beta[0], variance**0.5))
    evidences, centres, spreads = np.array(fits).T
    weights = np.exp(evidences - evidences.max())
    grid = np.linspace((centres - 6 * spreads).min(), (centres + 6 * spreads).max(), 2000)
    below = ndtr((grid[:, None] - centres) / spreads) @ weights / weights.sum()
    tail = (1 - options.level) / 2
    missed = np.exp(np.interp([0.5, tail, 1 - tail], below, grid)).tolist()
    return Fit(Interval(*missed), Model(description="An average over log-linear models."))
