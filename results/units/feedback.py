"""From the register's cases to each unit's feedback."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.result import Estimate, Interval
from estimation.units.contrasts import Contrasts, contrast_units
from estimation.units.fit import UnitFit, fit_units
from estimation.units.funnel import draw_funnel
from estimation.units.missing import Figures, Missing, share_missing
from register.cases import Cases
from register.period import NO_QUARTER, Period
from register.settings import Settings
from register.settings.units import Share
from results.timeliness.result import Timeliness
from results.units import caveats
from results.units.activity import counted_units
from results.units.alerts import Alerts, find_alerts
from results.units.attributes import attribute_effects, combinations
from results.units.pooled import modelled_strata
from results.units.result import Action, Shrinkage, UnitModel, UnitResult, UnitSum
from results.units.scope import covers, find_scope
from results.units.shares import corrected_share, default_shares, register_share, unmatched
from results.units.tabulation import Tabulation, tabulate
from results.units.timeline import lay_out, years_covered

NO_REGISTER_ESTIMATE = Coded.of("no_unit_estimates")

SMALLEST_GAIN = 0.1
"""Less than a case in ten years is not worth a letter."""


def unit_feedback(
    all_cases: Cases, period: Period, whole: Estimate, settings: Settings, timeliness: Timeliness | None = None
) -> tuple[tuple[UnitResult, ...], UnitModel | None]:
    """Each unit's result, and the model behind them. `whole` is the register's estimate for the period.

    There is no model where there are neither units nor attributes.
    """
    everything = find_scope(all_cases, settings.sources)
    if not everything.units and not everything.knowable:
        return (), None
    scope, timeline = everything.during(period), lay_out(everything, period, settings, timeliness)
    alerts = find_alerts(scope, timeline, period, settings.sources)
    units = counted_units(scope, timeline, alerts, period, settings)
    no_unit = scope.cases.found - sum(unit.found for unit in units) if units else 0
    model = UnitModel("ok", None, no_unit, scope.zeros, warnings=tuple(caveats.contradictions(scope)))
    try:
        fitted = _Fitted.to(tabulate(scope), alerts, whole, settings)
    except NotEstimable as error:
        units = [replace(unit, coded_reason=unit.coded_reason or NO_REGISTER_ESTIMATE) for unit in units]
        model = replace(model, status="not_estimable", coded_reason=error.reason)
        return _open_or_with_cases(units, period, settings), model
    model = fitted.with_attributes(model)
    if units:
        units, model = fitted.with_figures(units, model)
    if np.count_nonzero(fitted.fit.cells.by_unit(fitted.fit.cells.modelled)[:-1]) > 1:
        units, model = fitted.with_comparisons(units, model, years_covered(everything, period))
    return _open_or_with_cases(units, period, settings), model


def _open_or_with_cases(units: list[UnitResult], period: Period, settings: Settings) -> tuple[UnitResult, ...]:
    """A unit that had closed before the period, or opened after it, gets no report on it."""
    quarters = np.array(period.quarters or [NO_QUARTER])
    closed = {unit.name for unit in settings.units if not covers(unit, quarters).any()}
    return tuple(unit for unit in units if unit.found or unit.unit not in closed)


@dataclass(frozen=True, eq=False)
class _Fitted:
    """The fitted model, which fills in the results one part at a time."""

    table: Tabulation
    alerts: Alerts
    whole: Estimate
    settings: Settings
    fit: UnitFit
    missing: Missing

    @classmethod
    def to(cls, table: Tabulation, alerts: Alerts, whole: Estimate, settings: Settings) -> "_Fitted":
        if whole.status != "ok":
            raise NotEstimable("no_register_estimate", reason=whole.coded_reason)
        if whole.at_found:
            raise NotEstimable("register_at_found")
        fit = fit_units(table.cells, alerts.apart[:, table.active])
        # Only the average allows for its model being wrong. A lone unit is the register, and keeps its interval.
        widen = settings.method != "average" and len(table.scope.units) > 1
        missing = share_missing(fit, whole, settings.level, settings.seed, widen)
        return cls(table, alerts, whole, settings, fit, missing)

    @property
    def shares(self) -> tuple[Share, ...]:
        asked = self.settings.feedback.shares
        return default_shares(self.table) if asked is None else asked

    @property
    def own_total(self) -> Interval:
        """What the model makes of the total before it is scaled to the register's estimate."""
        totals = self.fit.cells.modelled.sum() + self.missing.model_missed
        return self.missing.intervals(totals.clip(min=self.whole.found)[None, :])[0]

    def with_attributes(self, model: UnitModel) -> UnitModel:
        table, missing = self.table, self.missing
        return replace(
            model,
            effects=attribute_effects(table, self.fit, missing),
            combinations=combinations(table, missing),
            strata=tuple(modelled_strata(table, missing, self.settings)),
            shares=tuple(register_share(share, table, missing) for share in self.shares),
            warnings=(
                *model.warnings,
                *table.warnings,
                *unmatched(self.shares, table.scope),
                *caveats.weak_spots(table, missing),
                *caveats.disagreement(self.own_total, self.whole),
            ),
        )

    def with_figures(self, units: list[UnitResult], model: UnitModel) -> tuple[list[UnitResult], UnitModel]:
        labels, size = self.table.scope.unit, len(units) + 1
        figures = self.missing.figures(*self.table.parts(labels, size))
        shares = [corrected_share(share, self.table, self.missing, labels, size) for share in self.shares]
        units = [
            unit
            if unit.coded_reason
            else replace(unit, status="ok", shares=tuple(share[place] for share in shares), **vars(figures[place]))
            for place, unit in enumerate(units)
        ]
        return units, replace(model, sum=add_up(figures, units, self.whole, self.own_total))

    def with_comparisons(
        self, units: list[UnitResult], model: UnitModel, years: float | None
    ) -> tuple[list[UnitResult], UnitModel]:
        active, level, spread = self.table.active, self.settings.level, self.fit.priors.units
        contrasts = contrast_units(self.fit, self.missing, self.alerts.kept[:, active])
        found = {place: unit.found for place, unit in enumerate(units) if unit.status == "ok"}
        centre = self.whole.completeness.estimate or 0.0
        funnel, points = draw_funnel(contrasts, found, centre, self.settings.feedback.funnel_limits)
        sources = list(compress(self.settings.source_names, active))
        units = [
            unit
            if unit.coded_reason
            else replace(
                _compared(unit, place, contrasts, level),
                action=_best_action(unit, place, contrasts, sources, years, level),
                funnel=points.get(place),
            )
            for place, unit in enumerate(units)
        ]
        return units, replace(model, shrinkage=Shrinkage(spread.common, spread.own), funnel=funnel)


def add_up(figures: list[Figures], units: list[UnitResult], whole: Estimate, own: Interval) -> UnitSum:
    """The last of `figures` is for the cases with no unit."""
    *totals, no_unit = (part.total.estimate or 0.0 for part in figures)
    shown = sum(total for total, unit in zip(totals, units, strict=True) if unit.status == "ok")
    small = sum(total for total, unit in zip(totals, units, strict=True) if unit.status != "ok")
    register = whole.total.estimate or 0.0
    explanation = Coded.of(
        ("unit_sum.both" if no_unit else "unit_sum.small") if small else "unit_sum.no_unit" if no_unit else "unit_sum",
        shown=shown,
        small=small,
        no_unit=no_unit,
        register=register,
    )
    return UnitSum(float(shown), float(small), no_unit, register, own, coded_explanation=explanation)


def _compared(result: UnitResult, unit: int, contrasts: Contrasts, level: float) -> UnitResult:
    expected, difference, comparison = contrasts.against_typical(unit, result.completeness.estimate or 0.0, level)
    return replace(result, expected=expected, difference=difference, comparison=comparison)


def _best_action(
    result: UnitResult, unit: int, contrasts: Contrasts, sources: list[str], years: float | None, level: float
) -> Action | None:
    """`sources` are those of the model. Without `years` the gain is that of the whole extract."""
    source, cases, clear = contrasts.best_source(unit, level)
    gain = cases / (years or 1)
    if gain < SMALLEST_GAIN:
        return None
    alerted = any(alert.source == sources[source] and not alert.everywhere for alert in result.alerts)
    return Action(sources[source], gain, years is not None, clear or alerted)
