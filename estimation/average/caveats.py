"""Warnings about tables on which even a wide interval deserves doubt."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from estimation.average.design import Floats
from estimation.result import Caveat, Interval
from estimation.table import CaptureTable

FEW_OVERLAPS = 10
TOO_WIDE = 0.5
"""An interval that spans this much of completeness, from 0 to 1, settles nothing."""
MISFIT = 0.25
"""With the default assumptions, three and a half times the largest spread expected of a pattern."""
COPY_SHARE = 0.98
COPY_CASES = 20
"""One source lies within another that has `COPY_SHARE` of its cases, and at least this many."""


def caveats(table: CaptureTable, missed: Interval) -> Iterator[Caveat]:
    overlaps = table.seen_more_than_once
    if overlaps < FEW_OVERLAPS:
        cases = "1 case was" if overlaps == 1 else f"{overlaps} cases were"
        yield Caveat(
            "few_overlaps",
            f"Only {cases} captured by more than one source, so the estimate rests on very little and owes much to "
            "the assumptions. Treat it as rough, or use a longer period or a wider stratum.",
        )
    highest, lowest = (table.found / max(table.found, table.modelled + (n or 0)) for n in (missed.lower, missed.upper))
    if highest - lowest > TOO_WIDE:
        yield Caveat(
            "too_wide",
            f"The counts allow any completeness from {lowest:.0%} to {highest:.0%}, which is too wide to be of use. "
            "Do not quote the estimate alone. Another source would narrow it, and more cases may.",
        )
    yield from _copies(table)


def misfit(departures: Floats) -> Iterator[Caveat]:
    """`departures` are those of the patterns' log counts from the model, beyond chance."""
    if np.abs(departures).max() > MISFIT:
        yield Caveat(
            "poor_fit",
            "The sources overlap in ways that none of the averaged models explains, so even this interval may be too "
            "narrow. Check that no source is built from others, or estimate by stratum.",
        )


def _copies(table: CaptureTable) -> Iterator[Caveat]:
    shared = table.patterns.T * np.array(table.counts, dtype=float) @ table.patterns
    holds = shared >= np.maximum(COPY_CASES, COPY_SHARE * shared.diagonal())
    np.fill_diagonal(holds, False)
    findings = [
        f"{name} has all or nearly all the cases of {', '.join(compress(table.sources, held))}."
        for name, held in sorted(zip(table.sources, holds.tolist(), strict=True))
        if any(held)
    ]
    if findings:
        yield Caveat(
            "source_within_source",
            f"{' '.join(findings)} Either such a source is nearly complete, or cases are copied between sources, and "
            "then completeness may be far lower than estimated. If they are copied, treat those sources as one.",
        )
