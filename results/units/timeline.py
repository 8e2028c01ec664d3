"""The run of quarters that units' trends and alerts look at, and which of them are still filling."""

from dataclasses import dataclass

import numpy as np

from estimation.units.cells import Flags, Floats, Ints, summing
from register.cases import Cases
from register.period import NO_QUARTER, Period, quarter_of
from register.settings import Settings
from register.text import code_key
from results.timeliness.result import Timeliness
from results.units.scope import Scope, covers

MOST_QUARTERS = 16
STRAY_SHARE = 0.05
"""A quarter at either end of the extract with less than this share of the usual cases holds only stray dates."""


@dataclass(frozen=True, eq=False)
class Timeline:
    """`scope` holds the cases of `quarters`. `settled` is sources × quarters, and `late` units × sources × quarters.

    `in_service` is units × quarters: whether the whole quarter lies within the unit's `from` and `until`.
    """

    scope: Scope
    quarters: range
    settled: Flags
    late: Flags
    in_service: Flags
    past_the_wait: frozenset[str]
    """The units that are too slow for their captures to be counted by the dates. Nothing is read into those."""

    def tally(self, flags: Flags) -> Floats:
        """Units × columns × quarters: the cases for which each column is true."""
        scope, length = self.scope, len(self.quarters)
        rows = len(scope.units) + 1
        counts = summing(scope.unit * length + scope.quarter - self.quarters.start, rows * length) @ (
            flags * scope.count[:, None]
        )
        return counts.reshape(rows, length, flags.shape[1]).transpose(0, 2, 1)[:-1]


def _filled_quarters(cases: Cases) -> Ints:
    """Those with more than stray dates."""
    dated = cases.groups[cases.groups["quarter"] != NO_QUARTER]
    counts = np.bincount(dated["quarter"], dated["count"])
    return np.flatnonzero(counts * counts.sum() > STRAY_SHARE * (counts @ counts))


def covered_quarters(cases: Cases) -> range:
    """Those that the extract has cases for."""
    filled = _filled_quarters(cases)
    if len(filled) < 2:
        return range(filled[0], filled[0] + 1) if len(filled) else range(0)
    # Where only the year of a case is known, every fourth quarter holds a year's cases.
    step = 4 if np.gcd.reduce(np.diff(filled)) == 4 else 1
    return range(filled[0] // step * step, (filled[-1] // step + 1) * step)


def years_covered(scope: Scope, period: Period) -> float | None:
    """How much of the period the extract has cases for. None without dates, or with less than a year of them."""
    span = covered_quarters(scope.cases)
    covered = set(span).intersection(period.quarters or span)
    return len(covered) / 4 if covered and len(span) >= 4 else None


def lay_out(scope: Scope, period: Period, settings: Settings, timeliness: Timeliness | None) -> Timeline:
    """Up to the extract's newest quarter, unless the period is an old one: that should not tell of later years."""
    filled, lag = _filled_quarters(scope.cases), settings.period.lag_quarters
    span = range(filled[0], filled[-1] + 1) if len(filled) else range(0)
    stop = period.quarters.stop if period.quarters and span.stop > period.quarters.stop + lag + 1 else span.stop
    quarters = range(max(span.start, stop - MOST_QUARTERS), stop)
    numbers, sources = np.array(quarters, dtype=np.int64), scope.cases.sources
    delays = {delay.source: delay for delay in timeliness.sources} if timeliness else {}
    # Without dates of receipt, the register's own word for how long notifications take is all there is.
    newest_settled = [span.stop - 1 - max(lag, 1)] * len(sources)
    late = np.zeros((len(scope.units), len(sources), len(quarters)), dtype=bool)
    places = {unit: place for place, unit in enumerate(scope.units)}
    for number, source in enumerate(sources):
        if (delay := delays.get(source)) and delay.settled:
            newest_settled[number] = quarter_of(delay.settled)
            for unit in places.keys() & delay.settled_at:
                late[places[unit], number] = numbers > quarter_of(delay.settled_at[unit])
    in_service, listed = np.ones((len(places), len(quarters)), dtype=bool), settings.units_by_name
    for unit, place in places.items():
        if code_key(unit) in listed:
            in_service[place] = covers(listed[code_key(unit)], numbers, wholly=True)
    settled_quarters = numbers <= np.array(newest_settled)[:, None]
    past_the_wait = frozenset(delay.unit for delay in (timeliness.units if timeliness else ()) if delay.past_the_wait)
    return Timeline(scope.in_quarters(quarters), quarters, settled_quarters, late, in_service, past_the_wait)
