"""The method `latent-class`."""

import numpy as np
from numpy.typing import NDArray

from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.latent_class.sampler import CLASSES, LEAST_SEEN, Sampler, r_hat
from estimation.options import Options
from estimation.progress import with_progress
from estimation.result import Caveat, Fit, Interval, Model
from estimation.table import CaptureTable

FIRST_SWEEPS = 4000
MAX_SWEEPS = 32000
MAX_WORK = 2 * 10**7
"""Sweeps × chains × patterns, after which the run is not doubled again."""
CONVERGED = 1.05
USELESS = 1.5
"""With an R-hat above this the chains tell different stories, and no figure is given."""
MAX_CASES = 10**12


def estimate(table: CaptureTable, options: Options) -> Fit:
    """Double the run until the chains agree. The first quarter of it is always discarded."""
    if table.modelled > MAX_CASES:
        raise NotEstimable("too_many_cases", method="latent-class", most=MAX_CASES)
    patterns = int(np.count_nonzero(table.observed))
    chains = 16 if patterns < 64 else 8 if patterns < 256 else 4
    sampler = Sampler(table, chains, options.seed)
    draws: list[NDArray[np.int64]] = []
    while True:
        draws += [sampler.sweep() for _ in with_progress(range(len(draws) or FIRST_SWEEPS), "Latent classes")]
        kept = np.array(draws[len(draws) // 4 :])
        agreement = r_hat(kept)
        if agreement <= CONVERGED or len(draws) >= MAX_SWEEPS or 2 * len(draws) * chains * patterns > MAX_WORK:
            break

    tail = (1 - options.level) / 2
    missed, lower, upper = np.quantile(kept, [0.5, tail, 1 - tail]).tolist()
    ceiling = table.modelled / LEAST_SEEN / 10
    if agreement > USELESS or missed > ceiling:
        raise NotEstimable("sampler_unsettled", sweeps=len(draws), chains=chains)
    description = Coded.of("latent_class", classes=CLASSES)
    details = {"interval": "credible", "r_hat": agreement, "chains": chains, "sweeps": len(draws)}
    interval = Interval(missed, lower, upper if upper <= ceiling else None)
    fit = Fit(interval, Model(coded_description=description, details=details))
    if agreement > CONVERGED:
        return fit.with_warning(
            Caveat.of("not_converged", sweeps=len(draws), chains=chains, r_hat=agreement, converged=CONVERGED)
        )
    return fit
