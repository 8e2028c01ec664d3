"""Whether a measure that needs no model ranks the strata as completeness does (EUROCAT 2006)."""

from collections.abc import Sequence

import numpy as np
from scipy.stats import spearmanr

from estimation.result import Caveat, Estimate
from estimation.sensitivity.result import RankCorrelation

FEWEST = 4


def rank_correlation(estimates: Sequence[Estimate]) -> tuple[RankCorrelation | None, list[Caveat]]:
    """Over the whole register and its strata. The share seen more than once is of the cases found."""
    usable = [estimate for estimate in estimates if estimate.completeness.estimate is not None]
    shares = np.array([(each.completeness.estimate, each.seen_more_than_once / each.found) for each in usable])
    if len(usable) < FEWEST:
        why = f"it needs estimates for at least {FEWEST - 1} strata"
    elif not np.ptp(shares, axis=0).all():
        why = "one of the two is the same in every stratum"
    else:
        return RankCorrelation(float(spearmanr(shares).statistic), len(usable)), []
    message = f"Completeness is not ranked against the share of cases seen more than once: {why}."
    return None, [Caveat("rank_correlation", message)]
