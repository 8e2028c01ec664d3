"""The forest plot: figures of completeness, one under another, each with its interval."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimation.result import Interval
from reports.charts.canvas import ACCENT, DASHED, INK, MUTED, WIDTH, Canvas, Chart
from reports.charts.scale import share_scale, upright_grid, write_name
from reports.wording import percent

MAX_ROWS = 40
NAMES, ROW = 136, 29


@dataclass(frozen=True)
class ForestRow:
    """A row with no `completeness` is the heading of those that follow."""

    name: str
    completeness: Interval | None = None
    strong: bool = False


def forest_plot(rows: Sequence[ForestRow], description: str, reference: float | None = None) -> Chart:
    shown = rows[:MAX_ROWS]
    bottom = ROW * len(shown) + 4
    canvas = Canvas(bottom + (38 if len(shown) == len(rows) else 56))
    intervals = [row.completeness for row in shown if row.completeness]
    shares = [share for interval in intervals for share in (interval.lower, interval.estimate)]
    scale = share_scale([*shares, reference], NAMES + 10, WIDTH - 18)
    upright_grid(canvas, scale, 0, bottom, percent)
    if reference is not None:
        canvas.line((scale(reference), 0), (scale(reference), bottom), colour=MUTED, style=DASHED)
    for place, row in enumerate(shown):
        y, interval = ROW * (place + 0.5) + 2, row.completeness
        if interval is None:
            canvas.box(0, y - 6, WIDTH, y + 12, fill="#eef2f5")
            write_name(canvas, 4, y + 3, row.name, WIDTH - 8, lines=1, bold=True)
            continue
        write_name(canvas, 4, y, row.name, NAMES, bold=row.strong)
        if interval.estimate is None:
            canvas.text(scale.start + 4, y, "no estimate", colour=MUTED)
            continue
        colour = INK if row.strong else ACCENT
        if interval.lower is not None or interval.upper is not None:
            upper = 1 if interval.upper is None else interval.upper
            canvas.line((scale(interval.lower or 0), y), (scale(upper), y), colour=colour, width=2.5)
        if row.strong:
            canvas.diamond(scale(interval.estimate), y, 8)
        else:
            canvas.dots([(scale(interval.estimate), y)], 9)
    canvas.text((scale.start + scale.end) / 2, bottom + 28, "Completeness", "center", MUTED)
    if len(shown) < len(rows):
        canvas.text(4, bottom + 46, "These are the first rows. The table has them all.", colour=MUTED)
    return canvas.chart(description)
