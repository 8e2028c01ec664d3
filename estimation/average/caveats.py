"""Warnings about tables on which even a wide interval deserves doubt."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from estimation.result import Caveat, Interval
from estimation.table import CaptureTable

FEW_OVERLAPS = 10
TOO_WIDE = 0.5
"""An interval that spans this much of completeness, from 0 to 1, settles nothing."""
COPY_SHARE = 0.98
COPY_CASES = 20
"""Two sources look like copies if they share `COPY_SHARE` of the cases of either, and at least this many."""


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
            "Do not quote the estimate alone. More cases or another source would narrow it.",
        )
    yield from _copies(table)


def _copies(table: CaptureTable) -> Iterator[Caveat]:
    shared = table.patterns.T * np.array(table.counts, dtype=float) @ table.patterns
    for pair in combinations(range(len(table.sources)), 2):
        small, large = sorted(pair, key=lambda source: (shared[source, source], table.sources[source]))
        if shared[small, large] >= max(COPY_CASES, COPY_SHARE * shared[small, small]):
            yield Caveat(
                "source_within_source",
                f"{table.sources[large]} has {shared[small, large]:,.0f} of the {shared[small, small]:,.0f} cases of "
                f"{table.sources[small]}. Either it is nearly complete, or one is filled from the other, and then "
                "completeness may be far lower than estimated. If cases are passed on, treat the two as one source.",
            )
