"""The register's completeness from period to period."""

from collections.abc import Sequence
from math import ceil

from reports.charts.canvas import ACCENT, DASHED, INK, MUTED, TINT, WIDTH, Canvas, Chart
from reports.charts.scale import level_grid, share_scale
from reports.language import _
from reports.wording import percent
from results.result import TrendPoint

LEFT, RIGHT, TOP, BOTTOM = 40, WIDTH - 10, 38, 178
MAX_NAMES = 5


def trend_plot(points: Sequence[TrendPoint], description: str) -> Chart:
    """No line crosses a break."""
    canvas = Canvas(BOTTOM + 26)
    shares = [share for point in points for share in (point.completeness.lower, point.completeness.estimate)]
    up = share_scale(shares, BOTTOM, TOP)
    step = (RIGHT - LEFT - 24) / len(points)
    canvas.text(0, 8, _("Completeness"), colour=MUTED)
    level_grid(canvas, up, LEFT, RIGHT, percent)
    previous, named_break = None, -float(WIDTH)
    for place, point in enumerate(points):
        x, interval = LEFT + 12 + step * (place + 0.5), point.completeness
        if (len(points) - 1 - place) % ceil(len(points) / MAX_NAMES) == 0:
            canvas.text(x, BOTTOM + 14, point.period.name, "center", MUTED)
        if point.breaks:
            canvas.line((x - step / 2, TOP - 6), (x - step / 2, BOTTOM), colour=INK, style=DASHED)
            if x - named_break > 40:
                canvas.text(x - step / 2, TOP - 14, _("break"), "center")
                named_break = x
        if interval.estimate is None:
            previous = None
            continue
        if interval.lower is not None or interval.upper is not None:
            upper = 1 if interval.upper is None else interval.upper
            canvas.line((x, up(interval.lower or 0)), (x, up(upper)), colour=TINT, width=min(7, step / 2))
        here = (x, up(interval.estimate))
        if previous and not point.breaks:
            canvas.line(previous, here, colour=ACCENT, width=2)
        canvas.dots([here], min(9, max(step / 2, 3)))
        previous = here
    return canvas.chart(description)
