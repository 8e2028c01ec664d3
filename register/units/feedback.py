"""From the register's cases to each unit's feedback."""

from dataclasses import replace

import numpy as np

from estimation.errors import NotEstimable
from estimation.result import Estimate
from estimation.units.cells import Flags
from estimation.units.contrasts import contrast_units
from estimation.units.fit import UnitFit, fit_units
from estimation.units.missing import Missing, share_missing
from register.cases import Cases
from register.period import Period
from register.settings import Settings
from register.units.activity import unit_quarters, unit_sources
from register.units.adding_up import add_up, disagreement, model_total
from register.units.alerts import find_alerts
from register.units.attributes import attribute_effects, combinations
from register.units.file_names import report_paths
from register.units.funnel import draw_funnel
from register.units.result import Shrinkage, UnitModel, UnitResult
from register.units.scope import Scope, contradictions, find_scope
from register.units.shares import corrected_share, default_shares, register_share, unmatched
from register.units.standing import best_action, compared
from register.units.tabulation import Tabulation, tabulate
from register.units.timeline import lay_out, span_of_cases

NO_CASES = "The register has no cases from this unit in this period."
TOO_FEW = "This unit has too few cases in this period for an estimate of its own."
TOO_FEW_UNASKED = "Too few of this unit's cases were reported unasked for an estimate of its own."
NO_REGISTER_ESTIMATE = "The register's data cannot support an estimate for its units in this period."


def unit_feedback(
    all_cases: Cases, period: Period, whole: Estimate, settings: Settings
) -> tuple[tuple[UnitResult, ...], UnitModel | None]:
    """Each unit's result, and the model behind them. `whole` is the register's estimate for the period.

    There is no model where there are neither units nor attributes.
    """
    everything = find_scope(all_cases, settings.sources)
    if not everything.units and not everything.knowable:
        return (), None
    scope = everything.during(period)
    units, apart = _counted(everything, scope, period, settings)
    no_unit = scope.cases.found - sum(unit.found for unit in units) if units else 0
    model = UnitModel("ok", None, no_unit, scope.zeros, warnings=tuple(contradictions(scope)))
    try:
        if whole.status != "ok":
            raise NotEstimable(f"The register as a whole has no estimate. {whole.reason}")
        table = tabulate(scope)
        # Cases with no unit are often those that one kind of source found, so they are no guide to the units.
        fit = fit_units(table.cells, np.vstack([apart, np.ones(len(table.active), dtype=bool)])[:, table.active])
    except NotEstimable as reason:
        units = [replace(unit, reason=unit.reason or NO_REGISTER_ESTIMATE) for unit in units]
        return tuple(units), replace(model, status="not_estimable", reason=str(reason))

    missing = share_missing(fit, whole, settings.level, settings.seed)
    shares = default_shares(table) if settings.feedback.shares is None else settings.feedback.shares
    own_total = model_total(missing, table.cells.modelled.sum(), scope.cases.found)
    model = replace(
        model,
        effects=attribute_effects(table, fit, missing),
        combinations=combinations(table, missing),
        shares=tuple(register_share(share, table, missing) for share in shares),
        warnings=(*model.warnings, *table.warnings, *unmatched(shares, scope), *disagreement(own_total, whole)),
    )
    if not units:
        return (), model

    estimable = np.array([unit.reason is None for unit in units])
    figures = missing.figures(*table.parts(scope.unit, len(units) + 1))
    by_unit = [corrected_share(share, table, missing, scope.unit, len(units) + 1) for share in shares]
    for place in np.flatnonzero(estimable):
        own_shares = tuple(share[place] for share in by_unit)
        units[place] = replace(units[place], status="ok", shares=own_shares, **vars(figures[place]))
    model = replace(model, sum=add_up(figures, estimable, whole, own_total))
    return _with_comparisons(units, model, table, fit, missing, whole, period, settings)


def _counted(everything: Scope, scope: Scope, period: Period, settings: Settings) -> tuple[list[UnitResult], Flags]:
    """All that needs no model, with a reason for each unit that is too small for one; and the alerts' `apart`."""
    if not scope.units:
        return [], np.zeros((0, len(settings.sources)), dtype=bool)
    timeline = lay_out(everything, period, settings)
    alerts = find_alerts(scope, timeline, period, settings.sources)
    captured = scope.captured().any(axis=1)
    counts = scope.by_unit(np.column_stack([np.ones_like(captured), captured])).astype(int).tolist()
    paths, sources, quarters = report_paths(scope.units), unit_sources(scope, settings), unit_quarters(timeline, period)
    fewest = max(settings.feedback.min_cases, settings.report.small_count)
    units = [
        UnitResult(
            name,
            paths[name],
            "not_estimable",
            _too_few(*counts[place], fewest),
            counts[place][0],
            alerts=alerts.by_unit[place],
            sources=sources[place],
            quarters=quarters[place],
        )
        for place, name in enumerate(scope.units)
    ]
    return units, alerts.apart


def _too_few(found: int, modelled: int, fewest: int) -> str | None:
    if found < fewest:
        return TOO_FEW if found else NO_CASES
    return TOO_FEW_UNASKED if modelled < fewest / 2 else None


def _with_comparisons(
    units: list[UnitResult],
    model: UnitModel,
    table: Tabulation,
    fit: UnitFit,
    missing: Missing,
    whole: Estimate,
    period: Period,
    settings: Settings,
) -> tuple[tuple[UnitResult, ...], UnitModel]:
    if np.count_nonzero(table.cells.by_unit(table.cells.modelled)[:-1]) < 2:
        return tuple(units), model
    contrasts = contrast_units(fit, missing)
    model = replace(model, shrinkage=Shrinkage(fit.priors.units.common, fit.priors.units.own))
    shown = np.array([*(unit.status == "ok" for unit in units), False])
    points, centre = {}, whole.completeness.estimate or 0.0
    if shown.sum() > 1 and centre < 1:
        found = table.cells.by_unit(table.cells.found)
        funnel, points = draw_funnel(contrasts, found, shown, centre, settings.feedback.funnel_limits)
        model = replace(model, funnel=funnel)
    sources = [name for name, active in zip(settings.source_names, table.active, strict=True) if active]
    span = span_of_cases(table.scope)
    years = len(span) / 4 if span else None
    for place in np.flatnonzero(shown).tolist():
        action = best_action(place, contrasts, sources, years, settings.level)
        units[place] = replace(
            compared(units[place], place, contrasts, settings.level), action=action, funnel=points.get(place)
        )
    return tuple(units), model
