"""The run of quarters that units' trends and alerts look at, and which of them are still filling."""

from dataclasses import dataclass

import numpy as np

from estimation.units.cells import Flags, Floats, Ints, summing
from register.period import NO_QUARTER, Period
from register.settings import Settings
from register.text import code_key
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

    def tally(self, flags: Flags) -> Floats:
        """Units × columns × quarters: the cases for which each column is true."""
        scope, length = self.scope, len(self.quarters)
        rows = len(scope.units) + 1
        counts = summing(scope.unit * length + scope.quarter - self.quarters.start, rows * length) @ (
            flags * scope.count[:, None]
        )
        return counts.reshape(rows, length, flags.shape[1]).transpose(0, 2, 1)[:-1]


def _filled_quarters(scope: Scope) -> Ints:
    """Those with more than stray dates."""
    dated = scope.quarter != NO_QUARTER
    cases = np.bincount(scope.quarter[dated], scope.count[dated])
    return np.flatnonzero(cases * cases.sum() > STRAY_SHARE * (cases @ cases))


def years_covered(scope: Scope, period: Period) -> float | None:
    """How much of the period the extract has cases for. None without dates, or with less than a year of them."""
    filled = _filled_quarters(scope)
    if len(filled) < 2:
        return None
    # Where only the year of a case is known, every fourth quarter holds a year's cases.
    span = range(filled[0], filled[-1] + np.gcd.reduce(np.diff(filled)))
    covered = set(span).intersection(period.quarters or span)
    return len(covered) / 4 if covered and len(span) >= 4 else None


def lay_out(scope: Scope, period: Period, settings: Settings) -> Timeline:
    """Up to the extract's newest quarter, unless the period is an old one: that should not tell of later years."""
    filled, lag = _filled_quarters(scope), settings.period.lag_quarters
    span = range(filled[0], filled[-1] + 1) if len(filled) else range(0)
    stop = period.quarters.stop if period.quarters and span.stop > period.quarters.stop + lag + 1 else span.stop
    quarters = range(max(span.start, stop - MOST_QUARTERS), stop)
    numbers, sources, arrivals = (
        np.array(quarters, dtype=np.int64),
        scope.cases.sources,
        scope.cases.arrivals,
    )
    # Without dates of receipt, the register's own word for how long notifications take is all there is.
    newest_settled = [arrivals.settled.get(source, span.stop - 1 - max(lag, 1)) for source in sources]
    late = np.zeros((len(scope.units), len(sources), len(quarters)), dtype=bool)
    places = {unit: place for place, unit in enumerate(scope.units)}
    for (unit, source), settled in arrivals.slow.items():
        if unit in places and source in sources:
            late[places[unit], sources.index(source)] = numbers > settled
    in_service, listed = np.ones((len(places), len(quarters)), dtype=bool), settings.units_by_name
    for unit, place in places.items():
        if code_key(unit) in listed:
            in_service[place] = covers(listed[code_key(unit)], numbers, wholly=True)
    settled_quarters = numbers <= np.array(newest_settled)[:, None]
    return Timeline(scope.in_quarters(quarters), quarters, settled_quarters, late, in_service)
