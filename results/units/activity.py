"""Each unit's result as far as it needs no model: plain counts of what each source told the register."""

import numpy as np

from estimation.coded import Coded
from estimation.units.cells import Flags
from register.period import Period, quarter_name
from register.settings import Settings
from register.settings.sources import Source
from results.units.alerts import Alerts
from results.units.file_names import report_paths
from results.units.result import UnitQuarter, UnitResult, UnitSource
from results.units.scope import Scope, covers, marks
from results.units.timeline import Timeline


def unit_sources(scope: Scope, settings: Settings) -> list[tuple[UnitSource, ...]]:
    """For each unit, the primary sources and then the supplementary ones."""
    cases = scope.cases
    unasked = np.hstack([marks(cases, "captured"), marks(cases, "supplemented")])
    told = np.hstack([marks(cases, "notified"), marks(cases, "supplementary_notified")])
    could = np.column_stack([scope.possible(), *(_could_know(scope, source) for source in settings.supplementary)])
    spontaneous, solicited, possible = (
        scope.by_unit(flags).astype(int) for flags in (unasked, told & ~unasked, could | told)
    )
    in_register = np.column_stack([spontaneous.sum(axis=0), possible.sum(axis=0)]).tolist()
    return [
        tuple(
            UnitSource(name, place < len(cases.sources), *counts[place], *in_register[place])
            for place, name in enumerate(cases.sources + cases.supplementary)
        )
        for counts in np.stack([spontaneous, solicited, possible], axis=2)[:-1].tolist()
    ]


def _could_know(scope: Scope, source: Source) -> Flags:
    return covers(source, scope.quarter) & scope.cases.meeting(source.only)


def unit_quarters(timeline: Timeline, period: Period) -> list[tuple[UnitQuarter, ...]]:
    captured = marks(timeline.scope.cases, "captured")
    counts = timeline.tally(np.column_stack([np.ones(len(captured), dtype=bool), captured])).astype(int)
    provisional = ((timeline.late | ~timeline.settled).sum(axis=1) > 0).tolist()
    return [
        tuple(
            UnitQuarter(
                quarter_name(quarter),
                found,
                tuple(captures),
                quarter in (period.quarters or timeline.quarters),
                filling,
            )
            for quarter, (found, *captures), filling in zip(timeline.quarters, of_unit, fillings, strict=True)
        )
        for of_unit, fillings in zip(counts.transpose(0, 2, 1).tolist(), provisional, strict=True)
    ]


NO_CASES = Coded.of("unit_without_cases")
TOO_FEW = Coded.of("unit_too_small")
TOO_SLOW = Coded.of("unit_past_the_wait")
TOO_FEW_UNASKED = Coded.of("unit_too_few_unasked")


def counted_units(
    scope: Scope, timeline: Timeline, alerts: Alerts, period: Period, settings: Settings
) -> list[UnitResult]:
    """None has an estimate yet. Those that are too small ever to get one have their `coded_reason`."""
    captured = scope.captured().any(axis=1)
    found, modelled = scope.by_unit(np.column_stack([np.ones_like(captured), captured])).astype(int).T.tolist()
    paths, sources, quarters = report_paths(scope.units), unit_sources(scope, settings), unit_quarters(timeline, period)
    aliases = {unit.name: unit.aliases for unit in settings.units}
    fewest = max(settings.feedback.min_cases, settings.report.small_count)
    return [
        UnitResult(
            name,
            paths[name],
            "not_estimable",
            None,
            found[place],
            alerts=() if name in timeline.past_the_wait else alerts.by_unit[place],
            sources=sources[place],
            quarters=quarters[place],
            coded_reason=TOO_SLOW
            if name in timeline.past_the_wait
            else _too_few(found[place], modelled[place], fewest),
            aliases=aliases.get(name, ()),
        )
        for place, name in enumerate(scope.units)
    ]


def _too_few(found: int, modelled: int, fewest: int) -> Coded | None:
    if found < fewest:
        return TOO_FEW if found else NO_CASES
    return TOO_FEW_UNASKED if modelled < fewest / 2 else None
