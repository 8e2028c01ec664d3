"""The bar charts of a unit's report. They are drawn from controlled counts, so no bar gives a hidden one away."""

from collections.abc import Sequence

from reports.charts.canvas import ACCENT, DOTTED, INK, MUTED, PAPER, TINT, WIDTH, Canvas, Chart
from reports.charts.scale import LETTER_WIDTH, Scale, count_scale, level_grid, upright_grid, write_name
from reports.disclosure.counts import Shown
from reports.disclosure.unit import ShownQuarter, ShownSource
from reports.wording import number, percent

NAMES, ROW, KEY = 128, 36, 42
TOP, BOTTOM = 26, 146


def sources_plot(sources: Sequence[ShownSource]) -> Chart:
    bottom = KEY + ROW * len(sources)
    canvas = Canvas(bottom + 38)
    scale = Scale((0, 0.25, 0.5, 0.75, 1), NAMES + 8, WIDTH - 18)
    upright_grid(canvas, scale, KEY, bottom, percent)
    for place, source in enumerate(sources):
        y = KEY + ROW * (place + 0.5)
        write_name(canvas, 0, y, source.source, NAMES)
        if not source.possible.low or source.spontaneous.withheld:
            canvas.text(
                scale.start + 4,
                y,
                "too few cases to show" if source.possible.high else "none it could know",
                colour=MUTED,
            )
            continue
        _draw_share(canvas, scale, source.spontaneous, source.possible, (y - 13, y + 1), ACCENT)
        _draw_share(canvas, scale, source.solicited, source.possible, (y + 3, y + 11), TINT)
        if source.register:
            canvas.diamond(scale(source.register.middle), y - 6, 7, PAPER, INK)
    canvas.text(scale.end + 16, bottom + 28, "Share of the cases that it could know", "right", MUTED)
    _draw_key(canvas, 1, 9, "Spontaneous, here", ACCENT)
    _draw_key(canvas, 205, 9, "Solicited, here", TINT)
    canvas.diamond(8, 27, 7, PAPER, INK)
    canvas.text(21, 27, "Spontaneous, whole register")
    if not all(source.spontaneous.exact and source.solicited.exact for source in sources):
        _draw_key(canvas, 205, 27, "Exact count hidden")
    return canvas.chart(
        "Bar chart of the share of your cases that each source notified, spontaneously and when solicited, "
        "beside the whole register. The table gives the figures."
    )


def _draw_share(canvas: Canvas, scale: Scale, part: Shown, whole: Shown, edges: tuple[float, float], fill: str) -> None:
    top, bottom = edges
    sure, most = scale(_certain(part) / whole.high), scale(part.high / whole.low)
    if _certain(part):
        canvas.box(scale.start, top, sure, bottom, fill, ACCENT)
    if most > sure:
        canvas.line((sure, top), (most, top), (most, bottom), (sure, bottom), width=1.2, style=DOTTED)


def _certain(count: Shown) -> int:
    """How far a bar is filled. A hidden count's is not, since a stub would be read as a count of one."""
    return 0 if count.hidden else count.low


def _draw_key(canvas: Canvas, x: float, y: float, words: str, fill: str | None = None) -> None:
    if fill:
        canvas.box(x, y - 6, x + 14, y + 6, fill, ACCENT)
    else:
        canvas.line((x, y + 6), (x, y - 6), (x + 14, y - 6), (x + 14, y + 6), (x, y + 6), width=1.2, style=DOTTED)
    canvas.text(x + 20, y, words)


def quarters_plot(quarters: Sequence[ShownQuarter]) -> Chart:
    canvas = Canvas(BOTTOM + 78)
    up = count_scale(max(max(quarter.found.high for quarter in quarters), 20), BOTTOM, TOP)
    left = max(LETTER_WIDTH * len(number(up.ticks[-1])) + 12, 28)
    step = (WIDTH - left) / max(len(quarters), 4)
    canvas.text(0, 8, "Cases on the register", colour=MUTED)
    level_grid(canvas, up, left, WIDTH, number)
    for place, quarter in enumerate(quarters):
        x, found = left + step * (place + 0.5), quarter.found
        start, end, sure, most = x - step * 0.34, x + step * 0.34, up(_certain(found)), up(found.high)
        if _certain(found):
            canvas.box(start, sure, end, BOTTOM, ACCENT if quarter.in_period else TINT, ACCENT)
        if most < sure:
            canvas.line((start, sure), (start, most), (end, most), (end, sure), width=1.2, style=DOTTED)
        year, _, within = quarter.quarter.partition("Q")
        canvas.text(x, BOTTOM + 12, f"Q{within}{'*' if quarter.provisional else ''}", "center", MUTED)
        if within == "1" or (place == 0 and within != "4"):
            canvas.text(x, BOTTOM + 27, year, "center")
    _draw_quarters_key(canvas, quarters)
    return canvas.chart(
        f"Bar chart of your cases in each quarter from {quarters[0].quarter} to {quarters[-1].quarter}. "
        "The table gives the figures."
    )


def _draw_quarters_key(canvas: Canvas, quarters: Sequence[ShownQuarter]) -> None:
    y = BOTTOM + 50
    _draw_key(canvas, 1, y, "This period", ACCENT)
    if not all(quarter.in_period for quarter in quarters):
        _draw_key(canvas, 115, y, "Other", TINT)
    if not all(quarter.found.exact for quarter in quarters):
        _draw_key(canvas, 205, y, "Exact count hidden")
    if any(quarter.provisional for quarter in quarters):
        canvas.text(1, y + 19, "* Notifications are still arriving", colour=MUTED)
