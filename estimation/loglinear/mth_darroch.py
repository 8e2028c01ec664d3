"""Darroch's model Mth: sources differ, and so do cases, by a term in the square of the times a case was captured."""

import numpy as np

from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.loglinear.reporting import report, solve
from estimation.loglinear.terms import design_matrix
from estimation.options import Options
from estimation.result import Fit
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    if len(table.sources) < 3:
        raise NotEstimable("needs_three_sources")
    times_captured = table.patterns[1:].sum(axis=1)
    design = np.column_stack([design_matrix(len(table.sources)), times_captured**2 / 2])
    description = Coded.of("mth_darroch")
    return report(table, solve(table, design), options, description)
