"""Each unit's result as far as it needs no model."""

import numpy as np

from register.period import Period
from register.settings import Settings
from register.units.activity import unit_quarters, unit_sources
from register.units.alerts import Alerts
from register.units.file_names import report_paths
from register.units.result import UnitResult
from register.units.scope import Scope
from register.units.timeline import Timeline

NO_CASES = "The register has no cases from this unit in this period."
TOO_FEW = "This unit has too few cases in this period for an estimate of its own."
TOO_FEW_UNASKED = "Too few of this unit's cases were reported unasked for an estimate of its own."


def counted_units(
    scope: Scope, timeline: Timeline, alerts: Alerts, period: Period, settings: Settings
) -> list[UnitResult]:
    """None has an estimate yet. Those that are too small ever to get one have their `reason`."""
    captured = scope.captured().any(axis=1)
    found, modelled = scope.by_unit(np.column_stack([np.ones_like(captured), captured])).astype(int).T.tolist()
    paths, sources, quarters = report_paths(scope.units), unit_sources(scope, settings), unit_quarters(timeline, period)
    fewest = max(settings.feedback.min_cases, settings.report.small_count)
    return [
        UnitResult(
            name,
            paths[name],
            "not_estimable",
            _too_few(found[place], modelled[place], fewest),
            found[place],
            alerts=alerts.by_unit[place],
            sources=sources[place],
            quarters=quarters[place],
        )
        for place, name in enumerate(scope.units)
    ]


def _too_few(found: int, modelled: int, fewest: int) -> str | None:
    if found < fewest:
        return TOO_FEW if found else NO_CASES
    return TOO_FEW_UNASKED if modelled < fewest / 2 else None
