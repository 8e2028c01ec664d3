"""The named table and funnel plot of all units."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from register.text import printable
from reports.charts.canvas import Chart
from reports.charts.funnel import funnel_plot
from reports.parts import Cell, Row, Table, count_cell, interval_cell, no_estimate, with_name
from reports.wording import counted, limits, listed, number, percent
from results.result import Results
from results.units.result import UnitResult, UnitSum

MAX_NAMED = 8
_SHORT = {"cases_fell", "fewer_than_expected"}


@dataclass(frozen=True)
class Units:
    finding: str
    alerts: Sequence[str]
    table: Table
    chart: Chart | None
    funnel_finding: str
    funnel: Table
    sum: Table | None


def units_of(results: Results) -> Units | None:
    units, model = results.units, results.unit_model
    if not units:
        return None
    points = [(unit.unit, unit.funnel) for unit in units if unit.funnel]
    outside = [(name, point) for name, point in points if point.position != "within"]
    outside.sort(key=lambda named: named[1].completeness)
    places = [f"{name} ({point.position})" for name, point in outside]
    funnel_finding = f"Outside the inner limits: {some(places)}." if outside else "Every unit lies inside the limits."
    chart = None
    if model and model.funnel and points:
        funnel_finding = f"The centre line is at {percent(model.funnel.centre)}. {funnel_finding}"
        plot = funnel_plot(model.funnel, [point for _, point in points])
        chart = plot.naming(outside[:MAX_NAMED], f"Funnel plot of the units’ completeness by size. {funnel_finding}")
    funnel_rows = [
        Row(name, [count_cell(point.size), Cell(percent(point.completeness)), Cell(point.position)])
        for name, point in points
    ]
    return Units(
        finding=no_estimate(model.reason) if model and model.status != "ok" else _finding(units),
        alerts=[
            f"{printable(unit.unit)}: " + with_name(alert.message, alert.source)
            for unit in units
            for alert in unit.alerts
        ],
        table=Table(
            "Completeness by unit",
            ("Unit", "Found", "Missing", "Total", "Completeness", "Against expected"),
            [_row(unit) for unit in units],
            "Expected is what a typical unit would reach with the same mix of cases. A name leads to the unit’s report."
            + (f" No unit is known for {counted(model.no_unit, 'case')}." if model and model.no_unit else ""),
        ),
        chart=chart,
        funnel_finding=funnel_finding,
        funnel=Table("The funnel plot’s points", ("Unit", "Size", "Completeness", "Position"), funnel_rows),
        sum=_sum(model.sum) if model and model.sum else None,
    )


def some(names: Sequence[str], most: int = MAX_NAMED) -> str:
    return listed(names if len(names) <= most else [*names[:most], f"{number(len(names) - most)} more"])


def _finding(units: Sequence[UnitResult]) -> str:
    sentences = [
        f"{comparison.capitalize()} than expected for their mix of cases: {some(names)}."
        for comparison in ("lower", "higher")
        if (names := [unit.unit for unit in units if unit.comparison == comparison])
    ]
    if short := [unit.unit for unit in units if _SHORT & {alert.code for alert in unit.alerts}]:
        sentences.append(f"Far fewer cases than expected, which completeness cannot show: {some(short)}.")
    if sentences or not any(unit.comparison for unit in units):
        return " ".join(sentences)
    return "No unit is clearly more or less complete than its mix of cases would lead one to expect."


def _row(unit: UnitResult) -> Row:
    found, link = count_cell(unit.found), quote(unit.report)
    codes = {alert.code for alert in unit.alerts}
    notes = ["Far fewer cases than expected"] * bool(codes & _SHORT) + ["Slow"] * ("slow" in codes)
    if unit.status != "ok":
        return Row(unit.unit, [found], no_estimate(unit.reason), notes, link=link)
    against = Cell(unit.comparison or "", "" if unit.expected is None else f"{percent(unit.expected)} expected")
    cells = [found, interval_cell(unit.missing), interval_cell(unit.total), interval_cell(unit.completeness, percent)]
    return Row(unit.unit, [*cells, against], notes=notes, strong=unit.comparison == "lower", link=link)


def _sum(parts: UnitSum) -> Table:
    shares = {
        "Units with an estimate": parts.units_total,
        "Units too small for one": parts.small_units_total,
        "Cases with no unit": parts.no_unit_total,
    }
    rows = [
        *(Row(name, [count_cell(total)]) for name, total in shares.items() if total),
        Row("Whole register", [count_cell(parts.register_total)], strong=True),
        Row("By the model of units alone", [Cell(number(parts.model_total.estimate), limits(parts.model_total))]),
    ]
    return Table("How the units add up", ("Part", "Total"), rows, parts.explanation)
