"""The cases that should be there. Every count here is exact: reports hide the small ones."""

from dataclasses import dataclass
from datetime import date

from estimation.result import Caveat, Interval


@dataclass(frozen=True)
class Expectation:
    """`observed` is the cases found plus those still to come, and `ratio` is observed ÷ expected."""

    observed: float
    expected: float
    ratio: Interval
    low: bool
    """Whether the shortfall is large, and beyond both chance and the usual differences."""


@dataclass(frozen=True)
class EarlierYear:
    """The cases found in the period's quarters of an earlier year, which ended on `end`."""

    end: date
    found: int


@dataclass(frozen=True)
class ExpectedCases:
    """Of a unit or the whole register. A comparison that could not be made is None."""

    found: int
    still_to_come: float
    earlier: tuple[EarlierYear, ...]
    """Oldest first."""
    by_history: Expectation | None = None
    by_population: Expectation | None = None
    """For a unit, at the other units' rate. For the register, at the settings' reference rate."""
    population: float | None = None
    standardised_by: tuple[str, ...] = ()
    left_out: tuple[Caveat, ...] = ()
    """For the register: each comparison that could not be made, and why. These may name units."""
