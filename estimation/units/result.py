"""How units compare, as it is stored and shown. Free of numpy, so that a stored run opens quickly."""

from dataclasses import dataclass
from typing import Literal

Comparison = Literal["lower", "in line", "higher"]
FunnelPosition = Literal["far below", "below", "within", "above", "far above"]


@dataclass(frozen=True)
class FunnelPoint:
    """The unit's completeness from its own cases alone, unshrunk, had it the register's mix of cases.

    `size` is how many cases of the register's mix would tell as much as the unit's do. It is not a count.
    """

    size: float
    completeness: float
    position: FunnelPosition


@dataclass(frozen=True)
class FunnelLimit:
    """The funnel's four curves at one size."""

    size: float
    outer_lower: float
    inner_lower: float
    inner_upper: float
    outer_upper: float


@dataclass(frozen=True)
class Funnel:
    """Limits around the completeness `centre`, at `inner` and `outer` standard errors."""

    centre: float
    inner: float
    outer: float
    overdispersion: float
    """The standard deviation between units, in log odds, by which the limits were widened. Zero for none."""
    limits: tuple[FunnelLimit, ...]
