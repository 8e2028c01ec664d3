"""Model M0: every source captures every case with one and the same probability."""

import numpy as np

from estimation.coded import Coded
from estimation.loglinear.reporting import report, solve
from estimation.options import Options
from estimation.result import Fit
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    times_captured = table.patterns[1:].sum(axis=1)
    design = np.column_stack([np.ones(len(times_captured)), times_captured])
    return report(table, solve(table, design), options, Coded.of("m0"))
