"""What is known of delays. They are in days from the case's date, and None where there are too few to tell."""

from dataclasses import dataclass, field
from datetime import date

from estimation.result import Interval

IMMATURE = 0.02
"""An extract is immature when this share of the cases that will be found is still to come."""


@dataclass(frozen=True)
class SourceDelay:
    """Of a source's spontaneous notifications."""

    source: str
    median: int | None
    p90: int | None
    settled: date | None = None
    """The last day of the newest quarter of which most have had time to arrive."""
    settled_at: dict[str, date] = field(default_factory=dict)
    """The same at each unit where this source takes much longer."""


@dataclass(frozen=True)
class UnitDelay:
    """Of the first notification of each of a unit's cases."""

    unit: str
    median: int | None
    p90: int | None
    slow: bool
    arrived: float
    """The share of the period's cases that should be in by now: the usual one, unless the unit is `behind`."""
    behind: bool = False
    """Whether it seems slower than the rest, though perhaps too little or too unclearly to be called `slow`."""
    past_the_wait: bool = False
    """Whether its captures are counted by the dates, and it is so slow that many of them come too late to count."""


@dataclass(frozen=True)
class Timeliness:
    """`median` and `p90` are of the first notification of each case. `usual_median` leaves out the units behind."""

    as_of: date
    """The last receipt, which is taken as the day of the extract."""
    still_to_come: Interval
    """The period's cases that are not yet found and will be. Empty where the receipts cannot tell."""
    immature: bool
    median: int
    p90: int
    usual_median: int
    usually_arrived: float
    arrived_by_month: tuple[float, ...]
    """Of the cases that will be found, the share that is in after 0, 1, 2 and more months."""
    lag_quarters: int
    """The least `lag_quarters` at which an audit would not be immature."""
    sources: tuple[SourceDelay, ...]
    units: tuple[UnitDelay, ...]
    likely_lost: Interval = Interval()
    """The missing cases that are not still to come."""
    final_completeness: Interval = Interval()
    """Once those to come are in. Empty, like `likely_lost`, when they are more than the estimate of the missing."""

    def lateness(self, unit: UnitDelay) -> float:
        """The share of a unit's cases that would be in by now at the usual speed, and is not."""
        return max(1 - unit.arrived / self.usually_arrived, 0) if self.usually_arrived else 0.0
