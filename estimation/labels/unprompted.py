"""How long a source takes when it is left alone."""

from dataclasses import dataclass

import numpy as np

from estimation.delays.distribution import DelayDistribution, Receipts, delay_distribution
from estimation.labels.timings import Timings

FEWEST_DELAYS = 10
DUE = 0.95
"""A source is unlikely to tell of a case once this share of its notifications would have come."""
MOST_TO_COME = 0.15
"""A register asks too early when clearly more than this share of a source's notifications is still on its way."""


@dataclass(frozen=True, eq=False)
class Unprompted:
    """The delays of a source's spontaneous notifications, had no request cut them short. None with too few."""

    delays: DelayDistribution | None
    wait: int | None
    observed: int
    """How many notifications the delays after the wait rest on."""

    @classmethod
    def of(cls, timings: Timings, wait: int | None) -> "Unprompted":
        """A request hides a long delay, as the day of the extract does.

        So a case that another source told of before the wait speaks only of delays up to the wait, as if it were no
        older than that. Longer delays are learnt from the cases that were still unknown.
        """
        delay, age = timings.delay.astype(np.int64), timings.age.astype(np.int64)
        free = delay <= age
        if wait is not None:
            free &= timings.other >= np.maximum(delay, wait)
            age = np.where(free, age, np.minimum(age, wait - 1))
        observed = int(free.sum())
        receipts = Receipts(-age, delay - age, np.ones(len(age)), today=0)
        return cls(delay_distribution(receipts) if observed >= FEWEST_DELAYS else None, wait, observed)

    @property
    def due(self) -> int | None:
        """The day by which nearly all have come."""
        return self.delays.quantile(DUE) if self.delays else None

    @property
    def to_come(self) -> float:
        """The share that comes only once the wait is over."""
        return float(1 - self.delays.arrived(self.wait - 1)) if self.delays and self.wait is not None else 0.0

    @property
    def cut_short(self) -> bool:
        error = np.sqrt(MOST_TO_COME * (1 - MOST_TO_COME) / max(self.observed, 1))
        return bool(self.to_come > MOST_TO_COME + 2 * error)
