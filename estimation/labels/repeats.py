"""Notifications that only repeat what the register knew, as far as a capture table shows them without dates."""

from dataclasses import dataclass, replace

import numpy as np

from estimation.labels.windows import chance_of_so_few
from estimation.result import Caveat, Estimate
from estimation.table import CaptureTable

FALSE_ALARMS = 0.002
HARDLY_ANY = 0.1
"""A source only repeats when it finds at most this share of the new cases that its size calls for."""


@dataclass(frozen=True)
class Repeating:
    source: str
    captures: int
    alone: int
    expected: float


def repeating_sources(table: CaptureTable) -> list[Repeating]:
    """The sources that find nobody where they should find many, the plainest first.

    It takes two other sources to show that anybody is left to find, so two are always left.
    """
    numbers = np.flatnonzero(table.counts)
    captured, counts = table.patterns[numbers].astype(float), np.array(table.counts, dtype=float)[numbers]
    found: list[Repeating] = []
    while True:
        judged = [_judged(captured, counts, source) for source in range(len(table.sources))]
        chance, source, alone, expected = min(judged, default=(1, 0, 0, 0))
        if chance * len(judged) >= FALSE_ALARMS:
            return found
        found.append(Repeating(table.sources[source], int(table.captures[source]), alone, expected))
        captured[:, source] = 0


def warned_of_repeats(whole: Estimate, table: CaptureTable) -> Estimate:
    warnings = (Caveat.of("source_repeats", **vars(source)) for source in repeating_sources(table))
    return replace(whole, warnings=(*whole.warnings, *warnings))


def _judged(captured: np.ndarray, counts: np.ndarray, source: int) -> tuple[float, int, int, float]:
    """The cases that the others miss are at least Chao's (1989) lower bound for sources of unequal size.

    The source should find them about as often as it finds the cases that just one of the others has.
    """
    own = captured[:, source] > 0
    others = captured.sum(axis=1) - own
    alone, once, twice = counts[own & (others == 0)].sum(), others == 1, counts[others == 2].sum()
    singles = np.delete(counts[once] @ captured[once], source)
    missed = (singles.sum() ** 2 - singles @ singles) / 2 / (twice + 1)
    with_one = counts[own & once].sum()
    expected = missed * with_one / max(singles.sum(), 1)
    # Where the others seldom overlap, they may be serving different cases, and the bound says nothing.
    if not twice or not expected or alone > HARDLY_ANY * expected:
        return 1.0, source, int(alone), float(expected)
    spread = 1 / twice + 1 / with_one + 1 / singles.sum()
    return float(chance_of_so_few(alone, expected, spread)), source, int(alone), float(expected)


def with_repeats_solicited(table: CaptureTable, share: float) -> CaptureTable:
    """The table expected if `share` of the captures after each case's first had been asked for.

    Without dates, each of a case's captures is as likely as any other to have been the first.
    """
    sources = len(table.sources)
    each = np.array(table.counts) / np.maximum(table.patterns.sum(axis=1), 1)
    expected = np.zeros((2,) * sources)
    for first in range(sources):
        counts = (each * table.patterns[:, first]).reshape(expected.shape)
        for repeat in set(range(sources)) - {first}:
            without, within = np.moveaxis(counts, repeat, 0)
            without += share * within
            within *= 1 - share
        expected += counts
    # Fractions of a case carry over, so that many small patterns do not each round to nothing.
    whole = np.diff(np.round(np.cumsum(expected.ravel())), prepend=0).astype(np.int64)
    return replace(table, counts=(table.counts[0], *whole[1:].tolist()))
