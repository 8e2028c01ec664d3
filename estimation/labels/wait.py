"""Learning the register's wait: the first day on which an answer to a request can come.

Too early a day costs a few captures. Too late a day lets answers in as captures, so both ways of learning lean early.
"""

import numpy as np

from estimation.labels.doubts import FEWEST_SOLICITED, Doubt
from estimation.labels.timings import Ints, Timings

MARGIN = 0.04


def wait_from_labels(solicited_delays: Ints) -> int | None:
    """A little before the earliest, leaving out the odd one that has a wrong date."""
    if len(solicited_delays) < FEWEST_SOLICITED:
        return None
    earliest, quarter = np.quantile(solicited_delays, [0.02, 0.25])
    return int(earliest - (quarter - earliest) / 3)


def wait_from_delays(timings: Timings, doubt: Doubt) -> int:
    """Where the rise of repeat notifications begins that the doubted window lies in."""
    if doubt.kind != "register":
        timings = timings.select(getattr(timings, doubt.kind) == doubt.which)
    delays = timings.delay[timings.repeats]
    span = max(abs(doubt.start) // 2, 8)
    before = doubt.start - 1 - delays
    daily = np.bincount(before[(before >= 0) & (before < span)], minlength=span)
    # Going back from the window, the rise lasts for as long as the days are well above the quietest stretch.
    stretch = max(span // 6, 2)
    levels = np.convolve(daily, np.ones(stretch), "valid") / stretch
    # A clear climb on the far side is another source's usual time, and the search ends there.
    lowest = np.minimum.accumulate(levels)
    climbs = levels > 2 * lowest + 3 * np.sqrt((lowest + 1) / stretch)
    levels = levels[: climbs.argmax() if climbs.any() else None]
    excess = np.append(0, np.cumsum(daily[: levels.argmin() + stretch // 2] - 2 * levels.min() - 2 / stretch))
    onset = doubt.start - int(excess.argmax())
    return onset - int(np.ceil(MARGIN * abs(onset)))
