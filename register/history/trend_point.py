"""One point of the trend, as a run's results store it."""

from dataclasses import dataclass

from estimation.result import Caveat, Interval, Status
from register.period import Period


@dataclass(frozen=True)
class TrendPoint:
    """The whole register in one period."""

    period: Period
    run: str | None
    """None for the run that holds this trend, which is the last point."""
    method: str
    level: float
    status: Status
    found: int
    total: Interval
    completeness: Interval
    breaks: tuple[Caveat, ...] = ()
    """Why this point cannot be compared with the one before it. Empty when it can."""
