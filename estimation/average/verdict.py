"""Whether a register's completeness meets its target."""

from typing import Literal

from estimation.result import Interval

Verdict = Literal["met", "not met", "cannot tell"]


def verdict(completeness: Interval, target: float) -> Verdict:
    """Met when the whole interval reaches the target, not met when none of it does. The estimate has no say."""
    # A lower limit of 1 only arises where more cases were found than the model allows, which proves nothing.
    if completeness.lower is not None and target <= completeness.lower < 1:
        return "met"
    if completeness.upper is not None and completeness.upper < target:
        return "not met"
    return "cannot tell"
