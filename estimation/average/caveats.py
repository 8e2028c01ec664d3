"""Warnings about tables on which even a wide interval deserves doubt."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from estimation.average.design import Floats
from estimation.coded import Coded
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
        yield Caveat.of("few_overlaps", count=overlaps)
    highest, lowest = (table.found / max(table.found, table.modelled + (n or 0)) for n in (missed.lower, missed.upper))
    if highest - lowest > TOO_WIDE:
        yield Caveat.of("too_wide", lowest=lowest, highest=highest)
    yield from _copies(table)


def misfit(departures: Floats) -> Iterator[Caveat]:
    """`departures` are those of the patterns' log counts from the model, beyond chance."""
    if np.abs(departures).max() > MISFIT:
        yield Caveat.of("poor_fit.average")


def _copies(table: CaptureTable) -> Iterator[Caveat]:
    shared = table.patterns.T * np.array(table.counts, dtype=float) @ table.patterns
    holds = shared >= np.maximum(COPY_CASES, COPY_SHARE * shared.diagonal())
    np.fill_diagonal(holds, False)
    findings = [
        Coded.of("source_holds_others", source=name, others=list(compress(table.sources, held)))
        for name, held in sorted(zip(table.sources, holds.tolist(), strict=True))
        if any(held)
    ]
    if findings:
        yield Caveat.of("source_within_source", findings=findings)
