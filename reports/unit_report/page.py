"""The data of a unit's page: all that its template, built in or the register's own, is given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from estimation.result import Interval
from reports.charts.canvas import Chart
from reports.charts.forest import ForestRow, forest_plot
from reports.charts.funnel import FunnelPlot, funnel_plot
from reports.charts.unit_bars import quarters_plot, sources_plot
from reports.disclosure.counts import WITHHELD, fewer_than
from reports.disclosure.unit import MIN_FUNNEL_POINTS, ShownCorrection, ShownSource, ShownUnit, funnel_points
from reports.parts import Cell, KeyFigure, Row, Table, interval_cell, with_name
from reports.trend import Trend, trend_of
from reports.unit_report import sentences
from reports.wording import given_percent, percent, with_limits
from results.result import Results


@dataclass(frozen=True)
class RegisterFigures:
    """What every unit's page shows of the register, worked out once."""

    threshold: int
    level: float
    labelled: bool
    completeness: Interval
    funnel: FunnelPlot | None
    funnel_figures: str
    trend: Trend | None


@dataclass(frozen=True)
class UnitPage:
    unit: str
    answer: str
    explanation: str
    action: str
    advice: str
    alerts: Sequence[str]
    figures: Sequence[KeyFigure]
    comparison_chart: Chart | None
    sources: Table | None
    sources_chart: Chart | None
    quarters: Table | None
    quarters_chart: Chart | None
    funnel_chart: Chart | None
    funnel_position: str
    funnel_figures: str
    shares: Table | None
    trend: Trend | None
    level: str
    small_count: str
    """Such as "fewer than 5". Empty when nothing is hidden."""


def backdrop_of(results: Results, threshold: int) -> RegisterFigures:
    funnel, points = results.unit_model and results.unit_model.funnel, funnel_points(results.units, threshold)
    whole, plot, figures = results.estimates[0], None, ""
    if funnel and points:
        # The curves may begin at the smallest unit's size.
        limits = tuple(limit for limit in funnel.limits if limit.size >= threshold)
        dotted = len(points) >= MIN_FUNNEL_POINTS
        plot = funnel_plot(replace(funnel, limits=limits), points, dotted)
        shares = [point.completeness for point in points]
        figures = f"The centre line is at {percent(funnel.centre)}. " + (
            f"The units run from {percent(min(shares))} to {percent(max(shares))}."
            if dotted
            else "There are too few other units to show them without giving away which is which."
        )
    return RegisterFigures(
        threshold,
        results.level,
        results.labelled,
        # The limits of a tiny register would give its count away.
        Interval() if whole.at_found or whole.found < threshold else whole.completeness,
        plot,
        figures,
        trend_of(results.trend, counts=False),
    )


def unit_page(unit: ShownUnit, register_figures: RegisterFigures) -> UnitPage:
    action, advice = sentences.action(unit, register_figures.threshold)
    position = sentences.funnel_position(unit)
    funnel_chart, own = None, ""
    if register_figures.funnel:
        named = [("Your unit", unit.funnel)] if unit.funnel else []
        funnel_chart = register_figures.funnel.naming(
            named, f"Funnel plot of the units’ completeness by size. {position}"
        )
    if unit.funnel:
        own = f"Your point is at {percent(unit.funnel.completeness)}. "
    return UnitPage(
        unit=unit.unit,
        answer=sentences.answer(unit),
        explanation=sentences.explanation(unit),
        action=action,
        advice=advice,
        alerts=[with_name(alert.message, alert.source) for alert in unit.alerts],
        figures=_figures(unit, register_figures),
        comparison_chart=_comparison_chart(unit, register_figures),
        sources=_sources_table(unit, register_figures.labelled) if unit.sources else None,
        sources_chart=sources_plot(unit.sources) if any(source.spontaneous.low for source in unit.sources) else None,
        quarters=_quarters_table(unit) if not all(quarter.found.withheld for quarter in unit.quarters) else None,
        quarters_chart=quarters_plot(unit.quarters) if any(quarter.found.low for quarter in unit.quarters) else None,
        funnel_chart=funnel_chart,
        funnel_position=position,
        funnel_figures=own + register_figures.funnel_figures,
        shares=_shares_table(unit.shares) if unit.shares else None,
        trend=register_figures.trend,
        level=given_percent(register_figures.level),
        small_count=fewer_than(register_figures.threshold) if register_figures.threshold > 1 else "",
    )


def _figures(unit: ShownUnit, register_figures: RegisterFigures) -> list[KeyFigure]:
    figures = [KeyFigure("Your cases found", unit.found.text)]
    if unit.missing:
        figures.append(
            KeyFigure("Estimated missing", unit.missing, unit.missing_limits and f"likely {unit.missing_limits}")
        )
    for name, interval in (("Your completeness", unit.completeness), ("Whole register", register_figures.completeness)):
        if interval.estimate is not None:
            figures.append(KeyFigure(name, percent(interval.estimate), sentences.likely(interval)))
    return figures


def _comparison_chart(unit: ShownUnit, register_figures: RegisterFigures) -> Chart | None:
    if unit.completeness.estimate is None:
        return None
    rows = [
        ForestRow("Your unit", unit.completeness, strong=True),
        ForestRow("Typical unit with your mix of cases", Interval(unit.expected)),
        ForestRow("Whole register", register_figures.completeness),
    ]
    rows = [row for row in rows if row.completeness and row.completeness.estimate is not None]
    figures = "; ".join(f"{row.name}: {with_limits(row.completeness or Interval(), percent)}" for row in rows)
    return forest_plot(rows, f"Completeness with its likely range. {figures}.")


def _sources_table(unit: ShownUnit, labelled: bool) -> Table:
    return Table(
        "Your cases, by the source that notified them",
        ("Source", "Spontaneous", "Solicited", "Spontaneous, whole register"),
        [_source_row(source, unit, labelled) for source in unit.sources],
        "Each share is of the cases that the source could have known. A case can be notified by several sources.",
    )


def _source_row(source: ShownSource, unit: ShownUnit, labelled: bool) -> Row:
    notes = [] if source.primary else ["Not used for the estimate"]
    if not source.possible.high:
        return Row(source.source, rest="It could not have known any of your cases.", notes=notes)
    if source.possible.high < unit.found.low:
        notes.append(f"Could know {source.possible} of your cases")
    cells = [
        Cell(source.spontaneous.text, str(source.here or "")),
        Cell(source.solicited.text, str(source.on_request or "")) if labelled else Cell("not recorded"),
        Cell(str(source.register or WITHHELD)),
    ]
    return Row(source.source, cells, notes=notes)


def _quarters_table(unit: ShownUnit) -> Table:
    years: dict[str, list[Cell]] = {}
    for quarter in unit.quarters:
        year, _, within = quarter.quarter.partition("Q")
        cells = years.setdefault(year, [Cell("")] * 4)
        # "Fewer than 5" would be read as at least one.
        text = WITHHELD if quarter.found.withheld else quarter.found.text
        cells[int(within) - 1] = Cell(text + ("*" if quarter.provisional else ""))
    return Table(
        "Your cases on the register, by quarter",
        ("Year", "Q1", "Q2", "Q3", "Q4"),
        [Row(year, cells) for year, cells in years.items()],
        "* Notifications are still arriving." if any(quarter.provisional for quarter in unit.quarters) else "",
    )


def _shares_table(shares: Sequence[ShownCorrection]) -> Table:
    rows = [
        Row(share.name, [Cell(str(share.as_found or WITHHELD)), interval_cell(share.corrected, percent)])
        if share.as_found or share.corrected.estimate is not None
        else Row(share.name, rest="Not shown: it rests on too few cases.")
        for share in shares
    ]
    return Table("Shares of your cases", ("Share", "Of cases on the register", "Allowing for missing cases"), rows)
