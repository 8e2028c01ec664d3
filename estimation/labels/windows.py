"""The new cases that late notifications brought, beside those that they should have brought.

A spontaneous notification comes whether or not the register knows the case. So the odds that a source's notification
is of a case that nobody else had told of by day a are the same for those before that day and for those after it. The
first kind gives the odds, since they were not yet asked for. The second kind is held against them.
"""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc

from estimation.labels.timings import Flags, Ints, Timings

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Shortfall:
    """`spread` is the squared relative error of `expected`."""

    late: Floats
    new: Floats
    expected: Floats
    spread: Floats

    def chance(self, honest: float, tolerance: float) -> Floats:
        """Of so few new cases, if the share `honest` of those expected is due. 1 if they reach the `tolerance`."""
        chance = chance_of_so_few(self.new, honest * self.expected, self.spread)
        return np.where(self.new < tolerance * self.expected, chance, 1.0)


def chance_of_so_few(seen: Floats, expected: Floats, spread: Floats) -> Floats:
    """The lower tail of a Poisson count whose mean is itself estimated: a negative binomial."""
    return betainc(1 / spread, seen + 1, 1 / (1 + spread * expected))


@dataclass(frozen=True, eq=False)
class Windows:
    """Counts of notifications as groups × sources × widths × starts. A window runs from its start for some steps."""

    alone: Floats
    """Before the start, of cases that no other source had told of by then."""
    shared: Floats
    """Before the start, of the other cases."""
    untold: Floats
    """The cases known at the start that the source had not told of."""
    repeats: Floats
    """In the window, of cases known at its start."""
    fresh: Floats
    """In the window, of cases unknown at its start."""
    firsts: Floats
    """Those of `fresh` that were the first of their case."""

    @classmethod
    def count(cls, timings: Timings, group: Ints, sources: int, starts: Ints, widths: tuple[int, ...]) -> "Windows":
        # Each notification counts at a run of starts, so one pass adds where the runs begin and end.
        own, other, age = (
            np.searchsorted(starts, days, side="right").astype(np.int32)
            for days in (timings.delay, timings.other, np.maximum(timings.age, timings.delay))
        )
        shape = (int(group.max(initial=0)) + 1, sources, len(starts) + 1)
        row = (group.astype(np.int64) * sources + timings.source) * shape[2]

        def runs(begin: Ints, end: Ints) -> Floats:
            begins, ends = (np.bincount(row + at, minlength=np.prod(shape)) for at in (np.minimum(begin, end), end))
            return (begins - ends).reshape(shape).cumsum(axis=2, dtype=float)[:, :, :-1]

        alone, shared = runs(own, np.minimum(other, age)), runs(np.maximum(own, other), age)
        early = [alone, shared, runs(own, age * timings.first).sum(axis=1, keepdims=True) - alone - shared]
        opening, unknown = [np.maximum(own - width, 0) for width in widths], np.minimum(own, other)
        late = [
            [runs(np.maximum(begin, other), own) for begin in opening],
            [runs(begin, unknown) for begin in opening],
            [runs(begin, unknown * timings.first) for begin in opening],
        ]
        return cls(*(counts[:, :, None] for counts in early), *(np.stack(counts, axis=2) for counts in late))

    def together(self, groups: Flags | slice = slice(None)) -> "Windows":
        """These groups as one. By default all."""
        sums = {field.name: getattr(self, field.name)[groups].sum(axis=0, keepdims=True) for field in fields(self)}
        return replace(self, **sums)

    def borrowing(self, notifications: float) -> "Windows":
        """Each group's odds drawn towards those of all, as by so many more notifications of each source."""
        whole = self.together()
        scale = np.minimum(notifications / np.maximum(whole.alone + whole.shared, 1), 1)
        return replace(self, alone=self.alone + scale * whole.alone, shared=self.shared + scale * whole.shared)

    def by_source(self) -> Shortfall:
        """Groups × sources × widths × starts."""
        spread = 1 / np.maximum(self.repeats, 1) + 1 / np.maximum(self.alone, 1) + 1 / (self.shared + 1)
        return Shortfall(self.repeats + self.fresh, self.fresh, self._due(), spread)

    def by_group(self) -> Shortfall:
        """Groups × widths × starts. It counts cases, since one new case can bring several notifications."""
        due, repeats = self._due(), self.repeats.sum(axis=1)
        rates = self.repeats / np.maximum(np.maximum(self.untold, self.repeats), 1)
        cases_per_notification = (1 - (1 - rates).prod(axis=1)) / np.maximum(rates.sum(axis=1), 1e-9)
        weights = due / np.maximum(due.sum(axis=1, keepdims=True), 1e-9)
        # The sources share their shared cases, so those errors add up in full.
        spread = (weights**2 / np.maximum(self.alone, 1)).sum(axis=1) + 1 / np.maximum(repeats, 1)
        spread += (weights / np.sqrt(self.shared + 1)).sum(axis=1) ** 2
        late = repeats + self.fresh.sum(axis=1)
        return Shortfall(late, self.firsts.sum(axis=1), due.sum(axis=1) * cases_per_notification, spread)

    def _due(self) -> Floats:
        return self.repeats * self.alone / (self.shared + 1)
