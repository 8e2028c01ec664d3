"""Brenner's test of the headline method on the table at hand, and the warning when it fails.

It stands apart from the other checks inside each source, since it needs none of their models.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from estimation.coded import Coded
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.result import Caveat, Estimate, Interval
from estimation.sensitivity.result import FEW_CASES, Sensitivity
from estimation.table import CaptureTable

METHOD_SOURCES, AVERAGE_SOURCES = 7, 8
"""With more sources, estimating once for each by the headline method takes too long."""
NOT_REPEATED = ("fixed", "latent-class")
"""The terms of the one name sources that are not there, and the other is too slow."""
ROUNDING = 1e-9


def answers_inside(table: CaptureTable, options: Options) -> dict[str, Interval]:
    """For each source, the method's estimate of the share of its cases that the others have. Empty if not tried."""
    places = np.flatnonzero(table.captures).tolist()
    most = AVERAGE_SOURCES if options.method == "average" else METHOD_SOURCES
    if options.method in NOT_REPEATED or not 3 <= len(places) <= most:
        return {}
    quick = replace(options, interval=None, replicates=None, odds_ratio=None)
    return {table.sources[place]: estimate_table(hidden(table.within(place)), quick).completeness for place in places}


def answers_of(analysis: Sensitivity | None) -> dict[str, Interval]:
    """The same, where a sensitivity analysis has already asked."""
    return {check.source: check.by_method for check in (analysis.inside if analysis else ()) if check.by_method}


def warned_of_failure(estimate: Estimate, table: CaptureTable, answers: Mapping[str, Interval]) -> Estimate:
    findings = []
    for source, answer in answers.items():
        inside = table.within(table.sources.index(source))
        known, lower, upper = inside.modelled / inside.found, answer.lower, answer.upper
        if lower is None or upper is None or inside.found < FEW_CASES:
            continue
        if not lower - ROUNDING <= known <= upper + ROUNDING:
            findings.append(Coded.of("inside_miss", source=source, lower=lower, upper=upper, known=known))
    if not findings:
        return estimate
    return replace(estimate, warnings=(*estimate.warnings, Caveat.of("inside_check_failed", findings=findings)))


def hidden(inside: CaptureTable) -> CaptureTable:
    """As the other sources would have it, without the cases that they missed."""
    return CaptureTable(inside.sources, (0, *inside.counts[1:]))
