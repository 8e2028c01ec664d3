"""Alerts to units. Their messages hold no counts and no shares, so they are safe on any page."""

from dataclasses import dataclass

import numpy as np

from estimation.table import pattern_numbers
from estimation.units.cells import Flags, ratio, summing
from estimation.units.shortfalls import Reporting, Standardised, find_drops, find_low
from register.period import Period, quarter_name
from register.settings.sources import Source
from register.units.result import Alert
from register.units.scope import Scope, attributes_of_cases, covers
from register.units.tabulation import alike
from register.units.timeline import Timeline


@dataclass(frozen=True, eq=False)
class Alerts:
    """Each unit's alerts. `apart` (units × sources) marks where a unit is plainly unlike the others in the period."""

    by_unit: list[tuple[Alert, ...]]
    apart: Flags


def find_alerts(in_period: Scope, timeline: Timeline, period: Period, sources: tuple[Source, ...]) -> Alerts:
    apart = _low(in_period, timeline)
    silent = in_period.by_unit(in_period.captured()) == 0
    alerts = {
        (unit, source): _low_alert(sources[source].name, bool(silent[unit, source]))
        for unit, source in np.argwhere(apart)
    }
    reporting = _reporting(timeline, sources)
    drops = find_drops(reporting)
    for unit, source in np.argwhere(drops.quarters):
        span, everywhere = drops.quarters[unit, source], bool(drops.everywhere[source])
        stopped = not reporting.captures[unit, source, -span:].any()
        since = timeline.quarters[-span]
        alerts[unit, source] = _drop_alert(sources[source].name, quarter_name(since), stopped, everywhere)
        apart[unit, source] |= not everywhere and (period.quarters is None or since < period.quarters.stop)
    by_unit = [
        tuple(alerts[unit, source] for source in range(len(sources)) if (unit, source) in alerts)
        for unit in range(len(in_period.units))
    ]
    return Alerts(by_unit, apart)


def _reporting(timeline: Timeline, sources: tuple[Source, ...]) -> Reporting:
    captured = timeline.scope.captured()
    cases = timeline.scope.possible() & captured.any(axis=1, keepdims=True)
    running = np.array([covers(source, np.array(timeline.quarters), wholly=True) for source in sources])
    return Reporting(timeline.tally(captured), timeline.tally(cases), timeline.settled, timeline.late | ~running)


def _low(in_period: Scope, timeline: Timeline) -> Flags:
    return find_low(
        _standardised(in_period, timeline),
        _standardised(timeline.scope, timeline),
        _standardised(in_period, timeline, by_others=True),
    )


def _standardised(scope: Scope, timeline: Timeline, by_others: bool = False) -> Standardised:
    """Among the captured cases, or only those that another source captured."""
    scope = scope.select(scope.unit < len(scope.units))
    captured, possible = scope.captured(), scope.possible()
    cases = possible & (captured.sum(axis=1, keepdims=True) - by_others * captured > 0)
    recent = np.isin(scope.quarter, timeline.quarters)
    cases[recent] &= ~timeline.late[scope.unit[recent], :, scope.quarter[recent] - timeline.quarters.start]
    kind, first = alike(pattern_numbers(possible), *(scope.codes(name) for name in attributes_of_cases(scope)))
    by_kind, count = summing(kind, len(first)), scope.count[:, None]
    rates = ratio(by_kind @ (count * (cases & captured)), by_kind @ (count * cases))
    return Standardised(*(scope.by_unit(figures)[:-1] for figures in (cases & captured, cases, cases * rates[kind])))


def _drop_alert(source: str, since: str, stopped: bool, everywhere: bool) -> Alert:
    change = "has reported none of them unasked" if stopped else "has reported far fewer of them unasked"
    advice = (
        "It has fallen across the whole register, so the cause probably lies outside this unit."
        if everywhere
        else "Cases may be going unregistered. Find out whether its staff, forms or systems changed at that time."
    )
    message = f"{source} used to report this unit's cases, and {change} since about {since}. {advice}"
    return Alert("source_dropped", source, message, since, stopped, everywhere)


def _low_alert(source: str, stopped: bool) -> Alert:
    message = (
        f"{source} reports far less at this unit than at the others, for the same kinds of case. "
        "Cases may be going unregistered. Check that it knows what to send, and how."
    )
    return Alert("source_low", source, message, stopped=stopped)
