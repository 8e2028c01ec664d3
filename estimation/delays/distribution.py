"""The distribution of delays, allowing for the long ones that cannot have been seen yet.

Times are days since 1970.
"""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.signedinteger]
Floats = NDArray[np.float64]

STRAY_SHARE = 0.002
"""So many dates at either end may be slips of the finger."""
EARLY_SHARE = 0.01
"""With more receipts than this before their case's date, that is the register's way: it dates by the due date, say."""
FEWEST_BEFORE = 3
"""A delay is judged only against this many shorter ones. With none, one straggler would stand for all the cases."""


def between(days: Ints, first: int | None, last: int | None) -> NDArray[np.bool_]:
    """Both ends are included, and one that is None is open."""
    return (days >= (-np.inf if first is None else first)) & (days <= (np.inf if last is None else last))


def day_number(day: date) -> int:
    return (day - date(1970, 1, 1)).days


def day_of(number: int) -> date:
    return date.fromordinal(date(1970, 1, 1).toordinal() + number)


@dataclass(frozen=True, eq=False, repr=False)
class Receipts:
    """When each of some cases or notifications is dated, when it was received, and how many it stands for."""

    dates: Ints
    received: Ints
    counts: Floats
    today: int

    @property
    def delays(self) -> Ints:
        return self.received - self.dates

    @property
    def size(self) -> float:
        return float(self.counts.sum())

    @property
    def earliest_delay(self) -> int:
        """Zero, unless it is usual to be received before one's date. Any earlier still is taken for a slip."""
        return min(self.quantile(self.delays, EARLY_SHARE), 0)

    def select(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> "Receipts":
        return replace(self, dates=self.dates[rows], received=self.received[rows], counts=self.counts[rows])

    def quantile(self, values: Ints, share: float) -> int:
        """Of `values`, one for each row."""
        lowest = int(values.min())
        running = np.bincount(values - lowest, self.counts).cumsum()
        return lowest + int(np.searchsorted(running, share * running[-1]))

    def telling(self) -> NDArray[np.bool_]:
        """The rows to learn delays from.

        Not those received after today, and not those dated well before the first receipts: they are slips, or the
        backlog with which a register began, and their short delays had no chance to be recorded.
        """
        if not self.size:
            return np.zeros(len(self.dates), dtype=bool)
        start = self.quantile(self.received, STRAY_SHARE) - max(self.quantile(self.delays, 0.5), 0)
        return (self.dates >= start) & (self.received <= self.today) & (self.counts > 0)


def last_receipt(received: Ints) -> int:
    """The last, but for a few that follow a silence of over 90 days, and thrice as long as is usual."""
    times, rows = np.unique(received, return_counts=True)
    later = len(received) - rows.cumsum()[:-1]
    gaps, few = np.diff(times), later <= max(STRAY_SHARE * len(received), len(received) >= 50)
    stray = few & (gaps > max(90, 3 * np.quantile(gaps[~few], 0.99, method="higher") if (~few).any() else 0))
    return int(times[stray.argmax() if stray.any() else -1])


@dataclass(frozen=True, eq=False)
class DelayDistribution:
    """`shares[d]` is the share that arrives within `shortest + d`, of all that arrive within the longest delay seen."""

    shortest: int
    shares: Floats

    def arrived(self, age: ArrayLike) -> Floats:
        """The share that has arrived at each age."""
        place = np.asarray(age) - self.shortest
        return np.where(place < 0, 0.0, self.shares[np.clip(place, 0, len(self.shares) - 1)])

    def quantile(self, share: float) -> int:
        return self.shortest + int(np.searchsorted(self.shares, share - 1e-12))


def delay_distribution(receipts: Receipts, since: int | None = None) -> DelayDistribution | None:
    """The product-limit estimator in reverse time (Lagakos, Barraj and De Gruttola 1988). None with too few rows.

    At each delay it asks: of the rows old enough to have shown it and no slower, what share took just that long?
    `since` keeps to what the time from then on has shown, so that the delays are today's.
    """
    receipts = receipts.select(receipts.received <= receipts.today)
    if receipts.size <= FEWEST_BEFORE:
        return None
    shortest = receipts.earliest_delay
    delays = np.maximum(receipts.delays - shortest, 0)
    end = int(delays.max()) + 1
    # A row is at risk from its own delay up to its age.
    enters = delays if since is None else np.maximum(delays, since - receipts.dates - shortest)
    enters, leaves = np.minimum(enters, end), np.clip(receipts.today - receipts.dates - shortest + 1, 0, end)
    counts = receipts.counts * (enters < leaves)
    at_risk = (np.bincount(enters, counts, end + 1) - np.bincount(leaves, counts, end + 1)).cumsum()[:end]
    took = np.bincount(delays, counts * (enters == delays), end)
    if took.sum() <= FEWEST_BEFORE:
        return None
    # Among the very shortest delays there are few before, and rightly so.
    judged = (at_risk - took >= FEWEST_BEFORE) | (took.cumsum() - took < max(FEWEST_BEFORE, took.sum() / 2))
    stays = 1 - np.divide(took, at_risk, out=np.zeros(end), where=judged & (at_risk > 0))
    return DelayDistribution(shortest, np.append(np.cumprod(stays[:0:-1])[::-1], 1.0))
