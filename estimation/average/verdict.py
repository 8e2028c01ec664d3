"""Whether a register's completeness meets its target."""

from typing import Literal

from estimation.result import Interval

Verdict = Literal["met", "not met", "cannot tell"]


def verdict(completeness: Interval, target: float) -> Verdict:
    """Met when the whole interval reaches the target, not met when none of it does. The estimate has no say."""
    if completeness.lower is not None and completeness.lower >= target:
        return "met"
    if completeness.upper is not None and completeness.upper < target:
        return "not met"
    return "cannot tell"
