"""Settling what each unit's page tells of its counts, given what the register's earlier runs told it.

A page can be passed on by hand, so every run counts as sent, whatever the ledger of mail says.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from estimation.errors import InputError
from register.period import Period
from register.text import code_key
from reports.disclosure.counts import show, show_parts
from reports.disclosure.overlap import with_overlaps
from reports.disclosure.series import told_after
from results.result import Results
from results.units.result import Told, ToldCount, UnitResult
from runs.stored import Reported, Run


def reported_in(runs: Iterable[Run]) -> list[Reported]:
    """A run that cannot be read must not stop every later audit."""
    reported = []
    for run in runs:
        with suppress(InputError):
            reported.append(run.reported())
    return reported


def with_told(results: Results, earlier: Sequence[Reported], threshold: int) -> Results:
    by_unit: dict[str, list[tuple[Period, UnitResult]]] = defaultdict(list)
    for run in earlier:
        for unit in run.units:
            by_unit[code_key(unit.unit)].append((run.period, unit))
    part_time = [each.values["source"] for each in results.warnings if each.code == "source_part_of_period"]
    units = []
    for unit in results.units:
        reports = [each for key in {code_key(name) for name in (unit.unit, *unit.aliases)} for each in by_unit[key]]
        told = told_after(
            unit, [(then, then.told or _first_released(then, threshold)) for _, then in reports], threshold
        )
        if overlapping := [then for period, then in reports if _overlap(period, results.period)]:
            told = with_overlaps(told, unit, [then for _, then in reports], overlapping)
        if any(len(span.quarters) > 1 or span.low < span.high for span in told.spans):
            # The cases that such a source could have known are those of some quarters, which would split a span.
            told = replace(told, without_sources=tuple(sorted({*told.without_sources, *part_time})))
        units.append(replace(unit, told=told))
    return replace(results, units=tuple(units))


def _overlap(one: Period, other: Period) -> bool:
    return not one.quarters or not other.quarters or not set(one.quarters).isdisjoint(other.quarters)


def _first_released(unit: UnitResult, threshold: int) -> Told:
    """What a run that kept no record showed: twelve single quarters, up to four of them after the period."""
    end = max((place + 1 for place, quarter in enumerate(unit.quarters) if quarter.in_period), default=0)
    quarters, found = unit.quarters[: end + 4][-12:], show(unit.found, threshold)
    if all(count < threshold for count in (unit.found, *(quarter.found for quarter in quarters))):
        quarters = ()
    inside = [quarter.found for quarter in quarters if quarter.in_period]
    _, *parts = show_parts([unit.found - sum(inside), *inside], threshold)
    shown = {each.quarter: parts.pop(0) if each.in_period else show(each.found, threshold) for each in quarters}
    spans = tuple(ToldCount((quarter,), count.low, count.high) for quarter, count in shown.items())
    return Told(threshold, (found.low, found.high), spans)
