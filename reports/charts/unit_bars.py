"""The bar charts of a unit's report. They are drawn from controlled counts, and a hidden count gets no bar at all."""

from collections.abc import Sequence

from estimation.result import Interval
from register.period import first_day, last_day
from reports.charts.canvas import ACCENT, DASHED, DOTTED, INK, MUTED, PAPER, RULE, TINT, WIDTH, Canvas, Chart
from reports.charts.scale import LETTER_WIDTH, Scale, upright_grid, write_name
from reports.disclosure.counts import Shown, ShownShare
from reports.disclosure.spans import ShownSpan
from reports.disclosure.unit import ShownSource
from reports.language import _, own_words
from reports.wording import given_percent, number, percent, short_month, with_limits

NAMES, ROW = 128, 31
TOP, BOTTOM = 22, 122
# A handful of cases should not tower.
LEAST_HEIGHT = 12


def gauge_plot(completeness: Interval, target: float | None) -> Chart:
    """All the unit's cases as one bar from 0 to 100%, filled as far as the register has them."""
    canvas, scale = Canvas(104), Scale((0, 1), 1, WIDTH - 1)
    canvas.box(scale.start, 26, scale.end, 56, "#eef2f5", RULE)
    canvas.box(scale.start, 26, scale(completeness.estimate or 0), 56)
    canvas.text(0, 14, _("On the register"), colour=ACCENT, bold=True)
    if completeness.lower is not None:
        low, high = scale(completeness.lower), scale(1 if completeness.upper is None else completeness.upper)
        canvas.line((low, 62), (low, 69), (high, 69), (high, 62), colour=MUTED, width=1.4)
        _label(canvas, (low + high) / 2, 82, _("Likely range"), MUTED)
    description = _("Bar of your completeness: {share}.", share=with_limits(completeness, percent))
    if target:
        words = _("Target {share}", share=given_percent(target))
        canvas.line((scale(target), 22), (scale(target), 56), colour=PAPER, width=4)
        canvas.line((scale(target), 21), (scale(target), 59), width=2, style=DASHED)
        _label(canvas, max(scale(target), WIDTH / 2), 14, words, INK)
        description += f" {words}."
    return canvas.chart(description)


def _label(canvas: Canvas, x: float, y: float, words: str, colour: str) -> None:
    half = LETTER_WIDTH * len(words) / 2
    canvas.text(min(max(x, half), WIDTH - half), y, words, "center", colour)


def sources_plot(sources: Sequence[ShownSource], labelled: bool) -> Chart:
    top, bottom = 40, 40 + ROW * len(sources)
    canvas = Canvas(bottom + 22)
    scale = Scale((0, 0.25, 0.5, 0.75, 1), NAMES + 8, WIDTH - 20)
    upright_grid(canvas, scale, top, bottom, percent)
    for place, source in enumerate(sources):
        y = top + ROW * (place + 0.5)
        write_name(canvas, 0, y, own_words(source.source), NAMES)
        _draw_share(canvas, scale, source.here, (y - 12, y + 1), ACCENT)
        _draw_share(canvas, scale, source.on_request, (y + 3, y + 10), TINT)
        if source.register:
            canvas.diamond(scale(source.register.middle), y - 5.5, 7, PAPER, INK)
        if source.here is None:
            # A missing bar would be read as none.
            left = source.register is None or source.register.middle > 0.5
            x = scale.start + 4 if left else scale.end
            canvas.text(x, y - 6, source.spontaneous.text, "left" if left else "right", MUTED)
    _draw_keys(canvas, 9, [(_("Unasked"), ACCENT), *([(_("On request"), TINT)] if labelled else [])])
    canvas.diamond(8, 27, 7, PAPER, INK)
    canvas.text(21, 27, _("Unasked, whole register"))
    return canvas.chart(
        _("Bar chart of the share of your cases that each source notified. The table gives the figures.")
    )


def _draw_share(canvas: Canvas, scale: Scale, share: ShownShare | None, edges: tuple[float, float], fill: str) -> None:
    """Dots lead on to the upper end of a share that is shown as a range."""
    if share is None:
        return
    (top, bottom), sure, most = edges, scale(share.low), scale(share.high)
    if share.low:
        canvas.box(scale.start, top, sure, bottom, fill, ACCENT)
    if most > sure:
        canvas.line((sure, top), (most, top), (most, bottom), (sure, bottom), width=1.2, style=DOTTED)


def _draw_keys(canvas: Canvas, y: float, keys: Sequence[tuple[str, str]]) -> None:
    x = 1.0
    for words, fill in keys:
        canvas.box(x, y - 6, x + 14, y + 6, fill, ACCENT)
        canvas.text(x + 20, y, words)
        x += 44 + LETTER_WIDTH * len(words)


def spans_plot(spans: Sequence[ShownSpan], description: str) -> Chart:
    """Each bar has its count above it, so there is no axis. One that is shown as a range is drawn to its lower end."""
    provisional, length = any(span.provisional for span in spans), len(spans[0].quarters)
    canvas = Canvas(BOTTOM + (78 if provisional else 60))
    highest = max(span.found.low for span in spans if not span.found.hidden)
    up, step = Scale((0, max(highest, LEAST_HEIGHT)), BOTTOM, TOP), WIDTH / len(spans)
    for place, span in enumerate(spans):
        x, half = step * (place + 0.5), min(step * 0.36, 30)
        height = up(0 if span.found.hidden else span.found.low)
        if height < BOTTOM:
            canvas.box(x - half, height, x + half, BOTTOM, ACCENT if span.in_period else TINT, ACCENT)
        canvas.text(x, height - 10, _brief(span.found) + "*" * span.provisional, "center", bold=span.in_period)
        start, end = first_day(span.quarters[0]), last_day(span.quarters[-1])
        if length == 1:
            canvas.text(x, BOTTOM + 12, _("Q{number}", number=span.quarters[0] % 4 + 1), "center", MUTED)
        else:
            months = f"{short_month(start)}–{short_month(end)}"
            canvas.text(x, BOTTOM + 12, months, "center", MUTED)
        if start.year != end.year:
            canvas.text(x, BOTTOM + 27, f"{start.year}/{end.year % 100:02}", "center")
        elif length > 1 or start.month == 1 or (place == 0 and start.month != 10):
            canvas.text(x, BOTTOM + 27, str(start.year), "center")
    canvas.line((0, BOTTOM), (WIDTH, BOTTOM), colour=MUTED)
    earlier = [(_("Earlier"), TINT)] if not spans[0].in_period else []
    _draw_keys(canvas, BOTTOM + 50, [*earlier, (_("This period"), ACCENT)])
    if provisional:
        canvas.text(1, BOTTOM + 69, _("* Notifications are still arriving."), colour=MUTED)
    return canvas.chart(description)


def _brief(count: Shown) -> str:
    if count.withheld:
        return "?"
    if count.hidden:
        return f"<{number(count.high + 1)}"
    return number(count.low) if count.exact else f"{number(count.low)}+"
