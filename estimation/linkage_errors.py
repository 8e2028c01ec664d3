"""A capture table as it would be without the errors of linkage and of diagnosis."""

from dataclasses import replace

import numpy as np

from estimation.table import CaptureTable


def with_missed_links_restored(table: CaptureTable, rate: float) -> CaptureTable:
    """The table had linkage not missed `rate` of the true links (tag loss, in Ramos et al. 2020).

    A case with k captures has k − 1 links, and a missed link leaves one capture standing as a case of its own. The
    missed links are taken to be spread over the patterns as the found ones are. No source gains or loses a capture.
    """
    counts = list(table.counts)
    owed = 0.0
    for pattern in np.flatnonzero(table.counts).tolist():
        singles = [single for single in _single_patterns(table) if pattern & single]
        missed = table.counts[pattern] * (len(singles) - 1) * rate / (1 - rate)
        for single in singles if missed else ():
            # Fractions of a case carry over, so that many small patterns do not each round to nothing.
            owed += missed / len(singles)
            restored = min(max(round(owed), 0), counts[single], counts[pattern ^ single])
            owed -= restored
            counts[single] -= restored
            counts[pattern ^ single] -= restored
            counts[pattern] += restored
    return replace(table, counts=tuple(counts))


def without_false_diagnoses(table: CaptureTable, rate: float) -> CaptureTable:
    """The table without `rate` of the cases that one source alone captured.

    As in Ramos et al. (2020), a false diagnosis is taken to be in one list only, since no other source repeats it.
    """
    counts = list(table.counts)
    owed = 0.0
    for single in _single_patterns(table):
        owed += counts[single] * rate
        removed = min(max(round(owed), 0), counts[single])
        owed -= removed
        counts[single] -= removed
    return replace(table, counts=tuple(counts))


def _single_patterns(table: CaptureTable) -> list[int]:
    return [1 << position for position in range(len(table.sources))]
