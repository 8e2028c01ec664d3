"""Two sources, whose dependence leaves no trace in the counts, so that a range of it has to be assumed."""

from math import log

import numpy as np

from estimation.average.hidden import dependence_assumed, with_hidden_cases
from estimation.average.missed import Missed
from estimation.coded import Coded
from estimation.options import Options
from estimation.result import Caveat, Fit, Interval, Model
from estimation.table import CaptureTable
from estimation.two_sources.overlap import Overlap


def estimate_from_two(table: CaptureTable, options: Options) -> Fit:
    """Chapman's estimate, between the lower limit at the lowest odds ratio and the upper limit at the highest."""
    overlap = Overlap.of(table)
    lowest, highest = options.assumptions.two_source_odds_ratios
    odds_ratio = float(min(max(1, lowest), highest))
    missed = odds_ratio * overlap.missed("chapman")
    lower, upper = _given(overlap, lowest, options.level).lower, _given(overlap, highest, options.level).upper
    assert lower is not None and upper is not None
    model = Model(
        coded_description=Coded.of("average.two_sources", odds_ratio=odds_ratio, lowest=lowest, highest=highest),
        details={"odds_ratio": odds_ratio, "odds_ratios": [float(lowest), float(highest)]},
    )
    spread = options.assumptions.hidden_cases * dependence_assumed(lowest, highest)
    interval = Interval(missed, min(lower, missed), max(upper, missed))
    return Fit(
        with_hidden_cases(interval, table.modelled, spread, options.level),
        model,
        (Caveat.of("two_sources", lowest=lowest, highest=highest),),
    )


def _given(overlap: Overlap, odds_ratio: float, level: float) -> Interval:
    """The number missed is odds ratio × bc/a. Half a case in each count keeps its log finite."""
    a, b, c = overlap.both + 0.5, overlap.first_only + 0.5, overlap.second_only + 0.5
    log_missed, variance = log(odds_ratio * b * c / a), 1 / a + 1 / b + 1 / c
    return Missed.mixture(np.ones(1), np.array([log_missed]), np.array([variance])).interval(level)
