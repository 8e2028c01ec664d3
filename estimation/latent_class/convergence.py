"""Whether the chains of a sampler agree."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri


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
