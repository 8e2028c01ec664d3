"""The register's trend over periods."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.charts.canvas import Chart
from reports.charts.trend import trend_plot
from reports.language import _
from reports.parts import Row, Table, figures_row, interval_cell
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
    columns = ("Period", "Found", "Total", "Completeness") if counts else (_("Period"), _("Completeness"))
    return Trend(
        finding,
        [sentence for point in points[1:] for sentence in _breaks(point, counts)],
        trend_plot(
            points, _("Chart of the register’s completeness by period. The table gives the figures.") + f" {finding}"
        ),
        Table(_("The whole register, by period"), columns, [_row(point, counts) for point in points]),
    )


def _breaks(point: TrendPoint, in_detail: bool) -> list[str]:
    if in_detail or not point.breaks:
        return [f"Break at {point.period.name}. {reason.message}" for reason in point.breaks]
    return [_("Break at {period}: the sources or the way of counting changed.", period=point.period.name)]


def _finding(before: TrendPoint, now: TrendPoint) -> str:
    if now.breaks:
        return _(
            "This period cannot be compared with {period}, because of a break in the series.", period=before.period.name
        )
    earlier, later = before.completeness, now.completeness
    if earlier.estimate is None or later.estimate is None:
        return ""
    apart = (earlier.lower or 0) > (later.upper or 1) or (later.lower or 0) > (earlier.upper or 1)
    figures = _(
        "The register’s completeness was {before} in {period}, and is {now} now.",
        before=fine_percent(earlier.estimate),
        period=before.period.name,
        now=fine_percent(later.estimate),
    )
    if apart:
        return figures + " " + _("The two intervals do not overlap.")
    return figures + " " + _("The two intervals overlap, so any change may be chance.")


def _row(point: TrendPoint, counts: bool) -> Row:
    notes = [_("After a break")] if point.breaks else []
    if counts:
        return figures_row(point.period.name, point, strong=point.run is None, notes=notes)
    return Row(point.period.name, [interval_cell(point.completeness, fine_percent)], "", notes, point.run is None)
