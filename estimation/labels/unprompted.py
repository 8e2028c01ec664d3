"""How long a source takes when it is left alone."""

from dataclasses import dataclass

import numpy as np

from estimation.labels.timings import Ints, Timings
from estimation.labels.windows import Floats

FEWEST_DELAYS = 10
DUE = 0.95
"""A source is unlikely to tell of a case once this share of its notifications would have come."""
MOST_TO_COME = 0.15
"""A register asks too early when clearly more than this share of a source's notifications is still on its way."""


@dataclass(frozen=True, eq=False)
class Unprompted:
    """`arrived` is the share of a source's spontaneous notifications that come by each of `days`."""

    days: Ints
    arrived: Floats
    wait: int | None
    observed: int
    """How many notifications the share after the wait rests on."""

    @classmethod
    def of(cls, timings: Timings, wait: int | None) -> "Unprompted":
        """The product-limit estimate for right-truncated delays (Lagakos, Barraj and De Gruttola 1988).

        A request cuts a delay short, as the day of the extract does. So a case that another source told of before the
        wait speaks only of delays up to the wait, and later delays are learnt from the cases that were still unknown.
        """
        delay, limit = timings.delay, np.maximum(timings.age, timings.delay)
        free = np.ones(len(delay), dtype=bool)
        if wait is not None:
            free = timings.other >= np.maximum(delay, wait)
            limit = np.where(free, limit, np.minimum(limit, wait - 1))
        delay, limit = np.sort(delay[delay <= limit]), np.sort(limit[delay <= limit])
        days, counts = np.unique(delay, return_counts=True)
        could_be_seen = np.cumsum(counts) - np.searchsorted(limit, days)
        earlier = 1 - counts / could_be_seen
        arrived = np.append(np.cumprod(earlier[:0:-1])[::-1], 1)[: len(days)]
        return cls(days, arrived, wait, int(free.sum()))

    @property
    def due(self) -> int | None:
        """The day by which nearly all have come. None with too few delays to tell."""
        return int(self.days[np.argmax(self.arrived >= DUE)]) if self.observed >= FEWEST_DELAYS else None

    def to_come(self, day: int) -> float:
        """The share that comes on this day or later."""
        return float(1 - np.append(0, self.arrived)[np.searchsorted(self.days, day)])

    @property
    def cut_short(self) -> bool:
        if self.wait is None or not self.observed:
            return False
        error = np.sqrt(MOST_TO_COME * (1 - MOST_TO_COME) / self.observed)
        return bool(self.to_come(self.wait) > MOST_TO_COME + 2 * error)
