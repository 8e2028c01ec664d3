"""Cases counted by the pattern of sources that captured them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.errors import InputError, NotEstimable

MAX_SOURCES = 15
MAX_CASES = 10**15
"""Floating point counts exactly up to about here."""


def check_source_count(sources: int) -> None:
    if sources > MAX_SOURCES:
        raise InputError(
            f"There are {sources} sources, and at most {MAX_SOURCES} can be modelled. Group those that work alike "
            "(all laboratories as one, say): join their columns, or list them under one source's `aliases`."
        )


def _check_counts(counts: ArrayLike) -> None:
    values = np.asarray(counts, dtype=float)
    if not np.all((values >= 0) & (values == np.floor(values))):
        raise InputError("A count is negative, fractional or missing. Counts are whole numbers of cases, 0 or more.")
    if values.sum() > MAX_CASES:
        raise InputError(f"The counts add up to more than {MAX_CASES:,}. Check that they are numbers of cases.")


@cache
def patterns(sources: int) -> NDArray[np.int64]:
    """Every capture pattern as a row of 0s and 1s, in binary order with the first source as the highest digit."""
    rows = (np.arange(2**sources)[:, None] >> np.arange(sources - 1, -1, -1)) & 1
    rows.flags.writeable = False
    return rows


def pattern_numbers(captured: ArrayLike) -> NDArray[np.int64]:
    """The place of each row of 0s and 1s in `patterns`."""
    rows = np.asarray(captured, dtype=np.int64)
    return rows @ (1 << np.arange(rows.shape[-1] - 1, -1, -1))


@dataclass(frozen=True)
class CaptureTable:
    """One count for each row of `patterns`. The first, the empty pattern, counts cases found without a capture."""

    sources: tuple[str, ...]
    counts: tuple[int, ...]

    def __post_init__(self) -> None:
        check_source_count(len(self.sources))
        if len(self.counts) != 2 ** len(self.sources):
            raise ValueError(f"{len(self.sources)} sources need {2 ** len(self.sources)} counts")
        _check_counts(self.counts)

    @classmethod
    def tally(cls, sources: Iterable[str], numbers: ArrayLike, counts: ArrayLike | None = None) -> "CaptureTable":
        """Add up `counts` (one case each by default) by their pattern `numbers`."""
        names = tuple(sources)
        check_source_count(len(names))
        weights = None if counts is None else np.asarray(counts, dtype=float)
        if weights is not None:
            _check_counts(weights)
        totals = np.bincount(np.asarray(numbers, dtype=np.int64), weights, minlength=2 ** len(names))
        return cls(names, tuple(totals.astype(np.int64).tolist()))

    @property
    def patterns(self) -> NDArray[np.int64]:
        return patterns(len(self.sources))

    @cached_property
    def observed(self) -> NDArray[np.float64]:
        """The counts that a model is fitted to: all but that of the empty pattern."""
        counts = np.array(self.counts[1:], dtype=float)
        counts.flags.writeable = False
        return counts

    @cached_property
    def found(self) -> int:
        return sum(self.counts)

    @property
    def modelled(self) -> int:
        return self.found - self.counts[0]

    @property
    def captures(self) -> NDArray[np.int64]:
        """The number of cases that each source captured."""
        return np.asarray(self.counts) @ self.patterns

    @property
    def seen_more_than_once(self) -> int:
        return int(np.asarray(self.counts)[self.patterns.sum(axis=1) > 1].sum())

    def require_overlap(self) -> None:
        """Raise NotEstimable unless some case was captured twice, which every method needs."""
        if self.modelled == 0:
            raise NotEstimable("no_captures" if self.found else "no_cases")
        if np.count_nonzero(self.captures) == 1:
            raise NotEstimable("one_source", source=self.sources[self.captures.argmax()])
        if self.seen_more_than_once == 0:
            raise NotEstimable("no_overlap_at_all")

    def grouped(self, groups: Sequence[Sequence[int]]) -> "CaptureTable":
        """One source for each group of source positions. Cases known only to sources left out stay found."""
        captured = np.zeros((len(self.counts), len(groups)), dtype=np.int64)
        for position, group in enumerate(groups):
            captured[:, position] = self.patterns[:, list(group)].any(axis=1)
        names = ["+".join(self.sources[source] for source in group) for group in groups]
        return CaptureTable.tally(names, pattern_numbers(captured), self.counts)

    def within(self, source: int) -> "CaptureTable":
        """One source's cases as the other sources saw them. Here the empty pattern is what those truly missed."""
        inside = self.patterns[:, source] == 1
        others = self.sources[:source] + self.sources[source + 1 :]
        return CaptureTable(others, tuple(np.asarray(self.counts)[inside].tolist()))
