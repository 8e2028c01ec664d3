"""The whole register by every method."""

from dataclasses import astuple, dataclass

import numpy as np

from estimation.methods import estimate_table
from estimation.options import MethodName, Options
from estimation.result import Caveat, Estimate, Interval
from estimation.sensitivity.result import Figures, MethodRow
from estimation.table import MAX_SOURCES, CaptureTable


@dataclass(frozen=True)
class Compared:
    """`quick` is the most sources with which a method is quick enough for every audit."""

    label: str
    quick: int
    fewest: int = 2
    most: int = MAX_SOURCES


COMPARED: dict[MethodName, Compared] = {
    "average": Compared("Average over models", 12),
    "eurocat": Compared("EUROCAT procedure", 12),
    "best": Compared("Best hierarchical model", 6, fewest=3),
    "fixed": Compared("Independent sources", MAX_SOURCES, fewest=3),
    "petersen": Compared("Petersen, two sources", MAX_SOURCES),
    "chapman": Compared("Chapman, two sources", MAX_SOURCES),
    "m0": Compared("All sources alike (M0)", MAX_SOURCES),
    "mb": Compared("Sources in order of time (Mb)", MAX_SOURCES, fewest=3),
    "mth-chao": Compared("Cases differ (Chao)", 10, fewest=3),
    "mth-darroch": Compared("Cases differ (Darroch)", MAX_SOURCES, fewest=3),
    "sample-coverage": Compared("Sample coverage", 8, fewest=3),
    "bayes": Compared("Bayesian average over graphs", 5, fewest=3, most=5),
    "latent-class": Compared("Latent classes", 0, fewest=3),
}


def method_rows(
    table: CaptureTable, headline: Estimate, options: Options, thorough: bool
) -> tuple[tuple[MethodRow, ...], list[Caveat]]:
    """Each method with its own defaults, but for the headline's. Unless `thorough`, the slow ones are left out."""
    sources = int(np.count_nonzero(table.captures))
    rows, unsuited, slow = [], [], []
    for method, compared in COMPARED.items():
        if method == options.method:
            label = "The terms given" if options.terms else compared.label
            rows.append(MethodRow(method, label, _figures(headline), headline=True))
        elif not compared.fewest <= sources <= compared.most:
            unsuited.append(method)
        elif sources > compared.quick and not thorough:
            slow.append(method)
        else:
            rows.append(MethodRow(method, compared.label, _figures(estimate_table(table, options.for_method(method)))))
    left_out = []
    if unsuited:
        left_out.append(Caveat.of("methods.unsuited", sources=sources, methods=unsuited))
    if slow:
        left_out.append(Caveat.of("methods.slow", methods=slow))
    return tuple(rows), left_out


def _figures(estimate: Estimate) -> Figures:
    missed = Interval(*(None if total is None else total - estimate.modelled for total in astuple(estimate.total)))
    return Figures(missed, estimate.total, estimate.completeness, estimate.reason, estimate.coded_reason)
