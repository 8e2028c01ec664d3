"""Finding structural zeros in the data: values of an attribute that a source never reports."""

import numpy as np

from estimation.units.cells import Flags, Floats, Ints, ratio, summing

FEWEST_EXPECTED = 8
"""Captures that the source would have made at its rate among other cases. None of 8 is a chance of 1 in 3,000."""
STRAY_SHARE = 0.02
"""Of those, the share that is put down to miscoded cases."""


def unreported_values(values: Ints, candidates: Flags, captured: Flags, count: Floats) -> list[int]:
    """The values that one source cannot know, among the `candidates`.

    Each row is `count` cases, with its values numbered as in `Kinds`. The clearest zero is taken first and its cases
    are set aside, so that a value which merely goes with it is not listed too.
    """
    having = summing(values, len(candidates))
    zeros: list[int] = []
    while True:
        cases, captures = having @ count, having @ (count * captured)
        expected = cases * ratio(count @ captured - captures, count.sum() - cases)
        clear = candidates & (expected >= FEWEST_EXPECTED) & (captures <= STRAY_SHARE * expected)
        if not clear.any():
            return sorted(zeros)
        zeros.append(int(np.argmax(clear * expected)))
        count = count * (values != zeros[-1]).all(axis=1)
