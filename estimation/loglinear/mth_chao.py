"""Chao's model Mth, in its log-linear form: a lower bound for the total when cases differ in how easily they are found.

The term for m = 3, 4, … is max(0, t − m + 1), where t is the number of sources that captured a case. Differences
between cases can only make such a term positive, so one that comes out negative is dropped.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from estimation.coded import Coded
from estimation.loglinear.batch import fit_models
from estimation.loglinear.reporting import missed_of, report, solve
from estimation.loglinear.terms import design_matrix
from estimation.options import Options
from estimation.result import Caveat, Fit
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    solution = replace(solve(table, _design(table)), refit=_refit)
    description = Coded.of("mth_chao")
    return report(table, solution, options, description).with_warning(Caveat.of("lower_bound"))


def _design(table: CaptureTable) -> NDArray[np.float64]:
    """Drop the first negative term and fit again, until there is none."""
    independence = design_matrix(len(table.sources))
    times_captured = table.patterns[1:].sum(axis=1)
    # A term for more sources than any case had is minus infinity.
    orders = list(range(3, times_captured[table.observed > 0].max() + 1))
    while True:
        design = np.column_stack([independence, *(np.maximum(times_captured - order + 1, 0) for order in orders)])
        negative = fit_models(design, table.observed).coefficients[0, independence.shape[1] :] < 0
        if not negative.any():
            return design
        del orders[int(negative.argmax())]


def _refit(resamples: Sequence[CaptureTable]) -> list[float]:
    return [missed_of(fit_models(_design(resample), resample.observed))[0] for resample in resamples]
