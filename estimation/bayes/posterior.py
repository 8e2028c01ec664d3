"""The joint posterior of the graph and the number missed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from estimation.bayes.graphs import decomposable_graphs
from estimation.table import CaptureTable

FIRST_GRID = 400
FINE = 1e-3
"""The grid is refined until no gap holds more than this share of the posterior."""


@dataclass(frozen=True)
class Posterior:
    missed: NDArray[np.float64]
    cumulative: NDArray[np.float64]
    """The probability of at most each number in `missed`."""
    graph_probabilities: NDArray[np.float64]

    def quantile(self, probability: float) -> float:
        return float(np.ceil(np.interp(probability, self.cumulative, self.missed)))


def posterior(table: CaptureTable, most_missed: int) -> Posterior:
    """Sum over the whole numbers up to `most_missed`, on a grid that is fine only where it matters.

    So the cost hardly grows with the size of the register.
    """
    missed = np.unique(np.geomspace(1, most_missed + 1, FIRST_GRID).round()) - 1
    logs = _log_posterior(table, missed)
    while True:
        density = np.exp(logs - logs.max())
        overall, gaps = density.sum(axis=0), np.diff(missed)
        most = np.maximum(overall[:-1], overall[1:]) * gaps
        coarse = most > FINE * most.sum()
        coarse[_beside_hidden_peaks(logs)] = True
        added = (missed[:-1] + gaps // 2)[coarse & (gaps > 1)]
        if not len(added):
            break
        order = np.argsort(np.append(missed, added))
        missed, logs = np.append(missed, added)[order], np.hstack([logs, _log_posterior(table, added)])[:, order]

    # The numbers inside a gap get the mean of its two ends.
    inside = (density[:, :-1] + density[:, 1:]) / 2 * (gaps - 1)
    mass = density + np.pad(inside, ((0, 0), (1, 0)))
    mass /= mass.sum()
    return Posterior(missed, mass.sum(axis=0).cumsum(), mass.sum(axis=1))


def _beside_hidden_peaks(logs: NDArray[np.float64]) -> NDArray[np.intp]:
    """The gaps next to a graph's highest point, where its curve is so steep that they could hide a peak that counts."""
    graphs, peaks = np.arange(len(logs)), logs.argmax(axis=1)
    before, after = np.maximum(peaks - 1, 0), np.minimum(peaks + 1, logs.shape[1] - 1)
    height = logs[graphs, peaks]
    drop = height - np.minimum(logs[graphs, before], logs[graphs, after])
    hidden = (drop > 1) & (height + 2 * drop > logs.max() - 20)
    return np.append(before[hidden], after[hidden] - 1)


def _log_posterior(table: CaptureTable, missed: NDArray[np.float64]) -> NDArray[np.float64]:
    """Graphs × `missed`, up to a constant. The prior is 1/total, and one case spread evenly over the patterns.

    A graph's marginal likelihood is the product of the Dirichlet-multinomial ones of its margins, each to its power.
    """
    numbers = np.arange(len(table.counts))
    total = table.modelled + missed
    margins = np.empty((len(numbers), len(missed)))
    for subset in numbers:
        counts = np.bincount(numbers[1:] & subset, table.observed)[np.unique(numbers & subset)]
        prior = 1 / len(counts)
        others = gammaln(counts[1:] + prior).sum() - len(counts) * gammaln(prior)
        margins[subset] = gammaln(counts[0] + missed + prior) + others - gammaln(total + 1)
    return decomposable_graphs(len(table.sources)).powers @ margins + gammaln(total) - gammaln(missed + 1)
