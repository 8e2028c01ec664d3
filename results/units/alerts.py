"""Alerts to units. They hold no counts and no shares, so they are safe on any page."""

from dataclasses import dataclass

import numpy as np

from estimation.table import pattern_numbers
from estimation.units.cells import Flags, Floats, ratio, summing
from estimation.units.shortfalls import Reporting, Standardised, find_drops, find_low
from register.cases import alike
from register.period import Period, quarter_name
from register.settings.sources import Source
from results.units.result import Alert
from results.units.scope import Scope, attributes_of_cases, covers
from results.units.timeline import Timeline


@dataclass(frozen=True, eq=False)
class Alerts:
    """Each unit's alerts, and what the model should know of them, as units × sources.

    `apart` marks where a unit is plainly unlike the others in the period. `kept` is a source's present rate over its
    rate in the period, which is below 1 where it has dropped at that unit.
    """

    by_unit: list[tuple[Alert, ...]]
    apart: Flags
    kept: Floats


def find_alerts(in_period: Scope, timeline: Timeline, period: Period, sources: tuple[Source, ...]) -> Alerts:
    in_the_period = _standardised(in_period, timeline)
    apart = find_low(
        in_the_period, _standardised(timeline.scope, timeline), _standardised(in_period, timeline, by_others=True)
    )
    alerts = {
        (unit, source): Alert.of(
            "source_low", source=sources[source].name, stopped=not in_the_period.captures[unit, source]
        )
        for unit, source in np.argwhere(apart)
    }
    reporting, kept = _reporting(timeline, sources), np.ones(apart.shape)
    drops, rates = find_drops(reporting), ratio(in_the_period.captures, in_the_period.cases)
    for unit, source in np.argwhere(drops.quarters):
        span, everywhere = drops.quarters[unit, source], bool(drops.everywhere[source])
        captures, cases = (counts[unit, source, -span:].sum() for counts in (reporting.captures, reporting.cases))
        since = timeline.quarters[-span]
        alerts[unit, source] = _drop_alert(sources[source].name, quarter_name(since), not captures, everywhere)
        if not everywhere:
            apart[unit, source] |= period.quarters is None or since < period.quarters.stop
            kept[unit, source] = min(ratio(captures, cases * rates[unit, source]).item(), 1)
    by_unit = [
        tuple(alerts[unit, source] for source in range(len(sources)) if (unit, source) in alerts)
        for unit in range(len(in_period.units))
    ]
    return Alerts(by_unit, apart, kept)


def _reporting(timeline: Timeline, sources: tuple[Source, ...]) -> Reporting:
    captured = timeline.scope.captured()
    cases = timeline.scope.possible() & captured.any(axis=1, keepdims=True)
    running = np.array([covers(source, np.array(timeline.quarters), wholly=True) for source in sources])
    ignored = timeline.late | ~running | ~timeline.in_service[:, None]
    return Reporting(timeline.tally(captured), timeline.tally(cases), timeline.settled, ignored)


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
    return Alert.of(
        ("source_dropped.stopped_everywhere" if stopped else "source_dropped.fewer_everywhere")
        if everywhere
        else ("source_dropped.stopped" if stopped else "source_dropped.fewer"),
        source=source,
        since=since,
        stopped=stopped,
        everywhere=everywhere,
    )
