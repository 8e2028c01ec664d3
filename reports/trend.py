"""The register's trend over periods."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reports.charts.canvas import Chart
from reports.charts.trend import trend_plot
from reports.parts import Row, Table, figures_row
from reports.wording import fine_percent
from results.result import TrendPoint


@dataclass(frozen=True)
class Trend:
    finding: str
    breaks: Sequence[str]
    chart: Chart
    table: Table


def trend_of(points: Sequence[TrendPoint], counts: bool = True) -> Trend | None:
    """A unit's page goes without `counts`: its own could be taken from them, to leave a small one."""
    if len(points) < 2:
        return None
    finding = _finding(*points[-2:])
    columns = ("Period", "Found", "Total", "Completeness") if counts else ("Period", "Completeness")
    return Trend(
        finding,
        [f"Break at {point.period.name}. {reason.message}" for point in points for reason in point.breaks],
        trend_plot(points, f"Chart of the register’s completeness by period. {finding} The table gives the figures."),
        Table("The whole register, by period", columns, [_row(point, counts) for point in points]),
    )


def _finding(before: TrendPoint, now: TrendPoint) -> str:
    if now.breaks:
        return f"This period cannot be compared with {before.period.name}, because of a break in the series."
    earlier, later = before.completeness, now.completeness
    if earlier.estimate is None or later.estimate is None:
        return ""
    apart = (earlier.lower or 0) > (later.upper or 1) or (later.lower or 0) > (earlier.upper or 1)
    return (
        f"The register’s completeness was {fine_percent(earlier.estimate)} in {before.period.name}, and is "
        f"{fine_percent(later.estimate)} now. "
        + ("The two intervals do not overlap." if apart else "The two intervals overlap, so any change may be chance.")
    )


def _row(point: TrendPoint, counts: bool) -> Row:
    notes = ["After a break"] if point.breaks else []
    row = figures_row(point.period.name, point, strong=point.run is None, notes=notes)
    return row if counts else replace(row, cells=row.cells[2:])
