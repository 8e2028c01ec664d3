"""Whether a share has moved from one period to the next by more than chance."""

from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike, NDArray

FALSE_ALARMS = 0.05
"""The chance, over all the comparisons together, that steady shares show a change beyond chance."""


def beyond_chance(
    share: ArrayLike, size: ArrayLike, earlier_share: ArrayLike, earlier_size: ArrayLike
) -> NDArray[np.bool_]:
    """The pooled test of two proportions, with Bonferroni's correction. NaN stands for no earlier period."""
    now, cases, before, cases_before = np.array([share, size, earlier_share, earlier_size], dtype=float)
    pooled = (now * cases + before * cases_before) / (cases + cases_before)
    error = np.sqrt(pooled * (1 - pooled) * (1 / cases + 1 / cases_before))
    comparisons = max(int(np.isfinite(before).sum()), 1)
    return np.abs(now - before) > NormalDist().inv_cdf(1 - FALSE_ALARMS / (2 * comparisons)) * error
