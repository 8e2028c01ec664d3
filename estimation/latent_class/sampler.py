"""A Gibbs sampler for the latent-class model, with many chains in step.

The priors are the defaults of the R package LCMCR: 1/total for the total, uniform for each class's chance of capture by
each source, and stick-breaking weights whose concentration is Gamma(0.25, 0.25). Cases with one pattern are alike, so
whole counts are shared among the classes, and a sweep costs the same however many cases there are.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from estimation.table import CaptureTable

CLASSES = 10
CONCENTRATION_PRIOR = 0.25
LEAST_SEEN = 1e-4
"""A floor under the chance that a case is seen at all, so that a chain that runs off stays within the integers."""


class Sampler:
    """Arrays are chains × classes, with a last axis for the sources where they differ."""

    def __init__(self, table: CaptureTable, chains: int, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        seen = table.observed > 0
        self.modelled = table.modelled
        self.counts = np.tile(np.append(0, table.observed[seen]).astype(np.int64), (chains, 1))
        self.patterns = table.patterns[np.append(True, seen)].astype(float)
        # The chains start apart, so that their agreement means something.
        rates = np.clip(table.captures / table.modelled, 0.01, 0.99) * self.random.uniform(0.4, 1, (chains, 1, 1))
        self.chances = self.random.beta(4 * rates, 4 * (1 - rates), (chains, CLASSES, len(table.sources)))
        self.concentration = np.ones(chains)
        self._draw_weights(np.zeros((chains, CLASSES)))

    def sweep(self) -> NDArray[np.int64]:
        """Update everything once, and return each chain's number missed."""
        chances = np.clip(self.chances, 1e-12, 1 - 1e-12).transpose(0, 2, 1)
        log_misses = np.log1p(-chances)
        logs = self.patterns @ (np.log(chances) - log_misses) + (log_misses.sum(axis=1) + self.log_weights)[:, None]
        joint = np.exp(np.maximum(logs, -600))
        likelihood = joint.sum(axis=2, keepdims=True)
        missed = self.random.negative_binomial(self.modelled, np.maximum(1 - likelihood[:, 0, 0], LEAST_SEEN))
        self.counts[:, 0] = missed

        members = self.random.multinomial(self.counts, joint / likelihood).transpose(0, 2, 1).astype(float)
        sizes, captured = members.sum(axis=2), members @ self.patterns
        self.chances = self.random.beta(1 + captured, 1 + sizes[:, :, None] - captured)
        self._draw_weights(sizes)
        return missed

    def _draw_weights(self, sizes: NDArray[np.float64]) -> None:
        """Break the stick in logs: with a small concentration, what is left of it underflows."""
        later = sizes[:, :0:-1].cumsum(axis=1)[:, ::-1]
        taken, left = self._log_gamma(np.stack([1 + sizes[:, :-1], self.concentration[:, None] + later]))
        whole = np.logaddexp(taken, left)
        self.log_weights = np.zeros(sizes.shape)
        self.log_weights[:, 1:] = (left - whole).cumsum(axis=1)
        self.log_weights[:, :-1] += taken - whole
        rate = CONCENTRATION_PRIOR - self.log_weights[:, -1]
        self.concentration = self.random.standard_gamma(CONCENTRATION_PRIOR + CLASSES - 1, len(rate)) / rate

    def _log_gamma(self, shapes: NDArray[np.float64]) -> NDArray[np.float64]:
        """The log of a gamma variate, by Gamma(a) = Gamma(a + 1)·U^(1/a)."""
        return np.log(self.random.standard_gamma(shapes + 1)) - self.random.standard_exponential(shapes.shape) / shapes


def r_hat(draws: NDArray[np.int64]) -> float:
    """The split R-hat of draws × chains, on normal scores of the ranks since the tails are long. 1 is agreement."""
    length = len(draws) // 2
    halves = np.hstack([draws[:length], draws[length : 2 * length]])
    _, value, counts = np.unique(halves, return_inverse=True, return_counts=True)
    scores = ndtri((counts.cumsum() - counts / 2) / halves.size)[value].reshape(halves.shape)
    within, between = scores.var(axis=0, ddof=1).mean(), scores.mean(axis=0).var(ddof=1)
    if within < 1e-12:
        return 1.0 if len(counts) == 1 else np.inf
    return float(np.sqrt((length - 1) / length + between / within))
