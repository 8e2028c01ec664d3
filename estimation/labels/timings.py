"""When each source first told of each case, and whether the register knew the case by then."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Flags = NDArray[np.bool_]

NEVER = np.iinfo(np.int32).max


@dataclass(frozen=True, eq=False, repr=False)
class Timings:
    """One entry for each source that told of a case unasked, by its label. Times are days from the case's date."""

    source: Ints
    unit: Ints
    """-1 where there is none."""
    year: Ints
    delay: Ints
    other: Ints
    """When another source first told of the case, or NEVER."""
    age: Ints
    """When the extract was taken. No longer delay can have been seen."""
    first: Flags
    """True for one entry of each case: its earliest."""

    @classmethod
    def of(cls, case: Ints, source: Ints, unit: Ints, year: Ints, delay: Ints, age: Ints, modelled: int) -> "Timings":
        """From notifications in any order. Sources numbered from `modelled` on only make cases known."""
        order = np.lexsort((delay, case))
        pairs = case[order].astype(np.int64) * (int(source.max(initial=0)) + 1) + source[order]
        order = order[np.sort(np.unique(pairs, return_index=True)[1])]
        case, delay = case[order], delay[order]
        opens = _opens(case)
        other = delay[opens][np.cumsum(opens) - 1]
        other[opens] = np.where(np.roll(opens, -1), NEVER, np.roll(delay, -1))[opens]
        kept = source[order] < modelled
        rows = order[kept]
        return cls(source[rows], unit[rows], year[rows], delay[kept], other[kept], age[rows], _opens(case[kept]))

    def __len__(self) -> int:
        return len(self.delay)

    @property
    def repeats(self) -> Flags:
        return self.other < self.delay

    def select(self, rows: Flags) -> "Timings":
        return replace(self, **{field.name: getattr(self, field.name)[rows] for field in fields(self)})


def _opens(case: Ints) -> Flags:
    return np.diff(case, prepend=-1) != 0
