"""Completeness against the months since a case's date."""

from collections.abc import Sequence

from reports.charts.canvas import ACCENT, DASHED, MUTED, WIDTH, Canvas, Chart
from reports.charts.scale import Scale, level_grid, share_scale
from reports.wording import percent

LEFT, RIGHT, TOP, BOTTOM = 40, WIDTH - 14, 26, 166


def maturity_plot(by_month: Sequence[float], final: float, title: str, description: str) -> Chart:
    """The dashed line is the `final` share, to which the curve rises."""
    canvas, months = Canvas(BOTTOM + 42), len(by_month) - 1
    step = next(step for step in (1, 3, 6, 12) if months <= 7 * step)
    along, up = Scale(tuple(range(0, months + step, step)), LEFT, RIGHT), share_scale([0], BOTTOM, TOP)
    canvas.text(0, 8, title, colour=MUTED)
    level_grid(canvas, up, LEFT, RIGHT, percent)
    for month in along.ticks:
        canvas.text(along(month), BOTTOM + 12, f"{month:g}", "center", MUTED)
    canvas.text((LEFT + RIGHT) / 2, BOTTOM + 30, "Months since the case’s date", "center", MUTED)
    canvas.line((LEFT, up(final)), (RIGHT, up(final)), style=DASHED)
    canvas.line(*((along(month), up(share)) for month, share in enumerate(by_month)), colour=ACCENT, width=2.5)
    return canvas.chart(description)
