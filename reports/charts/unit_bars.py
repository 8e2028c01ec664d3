"""The bar charts of a unit's report. They are drawn from controlled counts, so no bar gives a hidden one away."""

from collections.abc import Sequence

from reports.charts.canvas import ACCENT, DOTTED, INK, MUTED, PAPER, TINT, WIDTH, Canvas, Chart
from reports.charts.scale import LETTER_WIDTH, Scale, count_scale, level_grid, upright_grid, write_name
from reports.disclosure.unit import ShownQuarter, ShownSource
from reports.wording import number, percent

NAMES, ROW, KEY = 128, 32, 42
TOP, BOTTOM = 26, 146


def sources_plot(sources: Sequence[ShownSource]) -> Chart:
    bottom = KEY + ROW * len(sources)
    canvas = Canvas(bottom + 38)
    scale = Scale((0, 0.25, 0.5, 0.75, 1), NAMES + 8, WIDTH - 18)
    upright_grid(canvas, scale, KEY, bottom, percent)
    for place, source in enumerate(sources):
        y = KEY + ROW * (place + 0.5)
        write_name(canvas, 0, y, source.source, NAMES)
        if source.here is None:
            words = source.spontaneous.text if source.possible.high else "no case it could know"
            # To the side that the register's mark leaves free.
            if source.register and source.register.middle < 0.5:
                canvas.text(scale.end - 4, y, words, "right", MUTED)
            else:
                canvas.text(scale.start + 4, y, words, colour=MUTED)
        else:
            unasked = scale(source.here.middle)
            if source.on_request and source.on_request.high:
                canvas.box(unasked, y - 8, scale(source.here.middle + source.on_request.middle), y + 8, TINT, ACCENT)
            canvas.box(scale.start, y - 8, unasked, y + 8, ACCENT, ACCENT)
        if source.register and source.possible.high:
            canvas.diamond(scale(source.register.middle), y, 7, PAPER, INK)
    canvas.text(scale.end + 16, bottom + 28, "Share of the cases that it could know", "right", MUTED)
    canvas.box(1, 3, 15, 15, ACCENT, ACCENT)
    canvas.text(21, 9, "Spontaneous, here")
    canvas.box(160, 3, 174, 15, TINT, ACCENT)
    canvas.text(180, 9, "Solicited, here")
    canvas.diamond(8, 27, 7, PAPER, INK)
    canvas.text(21, 27, "Spontaneous, whole register")
    return canvas.chart(
        "Bar chart of the share of your cases that each source reported, spontaneously and when solicited, "
        "beside the whole register. The table gives the figures."
    )


def quarters_plot(quarters: Sequence[ShownQuarter]) -> Chart:
    canvas = Canvas(BOTTOM + 78)
    up = count_scale(max(max(quarter.found.high for quarter in quarters), 20), BOTTOM, TOP)
    left = max(LETTER_WIDTH * len(number(up.ticks[-1])) + 12, 28)
    step = min((WIDTH - left) / len(quarters), 56)
    canvas.text(0, 8, "Cases on the register", colour=MUTED)
    level_grid(canvas, up, left, WIDTH, number)
    for place, quarter in enumerate(quarters):
        x, found = left + step * (place + 0.5), quarter.found
        sides = x - step * 0.34, x + step * 0.34
        if found.low:
            canvas.box(sides[0], up(found.low), sides[1], BOTTOM, ACCENT if quarter.in_period else TINT, ACCENT)
        if not found.exact:
            corners = (sides[0], found.low), (sides[0], found.high), (sides[1], found.high), (sides[1], found.low)
            canvas.line(*((side, up(count)) for side, count in corners), width=1.2, style=DOTTED)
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
    canvas.box(1, y - 6, 15, y + 6, ACCENT, ACCENT)
    canvas.text(21, y, "This period")
    if not all(quarter.in_period for quarter in quarters):
        canvas.box(110, y - 6, 124, y + 6, TINT, ACCENT)
        canvas.text(130, y, "Other")
    if not all(quarter.found.exact for quarter in quarters):
        canvas.line((200, y + 6), (200, y - 6), (214, y - 6), (214, y + 6), width=1.2, style=DOTTED)
        canvas.text(220, y, "Exact count hidden")
    if any(quarter.provisional for quarter in quarters):
        canvas.text(1, y + 19, "* Notifications are still arriving", colour=MUTED)
