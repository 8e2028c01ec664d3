"""Each stratum's completeness with the help of the others, from the strata's tables alone."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from estimation.errors import NotEstimable
from estimation.options import Options
from estimation.result import Estimate
from estimation.table import CaptureTable
from estimation.units.cells import Cells, Kinds
from estimation.units.fit import fit_units
from estimation.units.missing import share_missing


def with_pooled_tables(
    estimates: Sequence[Estimate], tables: Sequence[CaptureTable], whole: Estimate, options: Options
) -> list[Estimate]:
    """`tables` divide the cases of `whole`. A stratum without a capture has nothing to scale up, and gets no figure.

    The strata take the place of units in the model, where a thousand of them cost little.
    """
    if whole.status != "ok" or whole.at_found or len({table.sources for table in tables}) != 1:
        return list(estimates)
    cells = _cells(tables)
    try:
        fit = fit_units(cells, np.zeros((len(tables), cells.captured.shape[1]), dtype=bool))
    except NotEstimable:
        return list(estimates)
    missing = share_missing(fit, whole, options.level, options.seed, widen=options.method != "average")
    figures = missing.figures(cells.found, sparse.eye_array(len(tables), format="csr"))
    return [
        replace(estimate, pooled=part.completeness) if estimate.modelled else estimate
        for estimate, part in zip(estimates, figures, strict=True)
    ]


def _cells(tables: Sequence[CaptureTable]) -> Cells:
    counts = sparse.vstack([sparse.coo_array(np.array([table.counts], dtype=float)) for table in tables], format="coo")
    captured = tables[0].patterns[counts.col] > 0
    captured = captured[:, captured.any(axis=0)]
    strata, sources = len(tables), captured.shape[1]
    kinds = Kinds(np.zeros((strata, 0), dtype=int), np.ones((strata, sources), bool), np.ones((0, sources), bool))
    return Cells(kinds, np.arange(strata), strata + 1, counts.row, captured, counts.data)
