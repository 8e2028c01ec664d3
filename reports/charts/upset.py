"""The UpSet plot: how many cases each combination of sources captured (Lex and others 2014)."""

from collections.abc import Sequence

from reports.charts.canvas import INK, MUTED, RULE, WIDTH, Canvas, Chart
from reports.charts.scale import LETTER_WIDTH, write_name
from reports.wording import listed, number
from results.result import Overlap

MAX_OVERLAPS = 12
NAMES, BARS, ROW = 128, 130, 26


def upset_plot(sources: Sequence[str], overlaps: Sequence[Overlap]) -> Chart:
    """`overlaps` come largest first, and as many are drawn as leave room for their counts."""
    largest = overlaps[0]
    fitting = int((WIDTH - NAMES) / max(19, LETTER_WIDTH * len(number(largest.cases)) + 4))
    shown = overlaps[: min(fitting, MAX_OVERLAPS)]
    step = min((WIDTH - NAMES) / len(shown), 56)
    canvas = Canvas(BARS + ROW * len(sources) + 28)
    heights = {source: BARS + 4 + ROW * (place + 0.5) for place, source in enumerate(sources)}
    columns = [NAMES + step * (place + 0.5) for place in range(len(shown))]
    for y in list(heights.values())[::2]:
        canvas.box(0, y - ROW / 2, WIDTH, y + ROW / 2, fill="#f3f6f8")
    for source, y in heights.items():
        write_name(canvas, 4, y, source, NAMES - 6)
    canvas.dots([(x, y) for x in columns for y in heights.values()], 7, RULE)
    for x, overlap in zip(columns, shown, strict=True):
        top = BARS - max((BARS - 20) * overlap.cases / largest.cases, 1)
        canvas.box(x - step * 0.36, top, x + step * 0.36, BARS)
        canvas.text(x, top - 9, number(overlap.cases), "center")
        members = [(x, heights[source]) for source in overlap.sources]
        canvas.line(*members, width=2)
        canvas.dots(members, 11, INK)
    canvas.text(4, BARS - 8, "Cases", colour=MUTED)
    if len(shown) < len(overlaps):
        canvas.text(WIDTH, canvas.height - 9, f"The {len(shown)} largest of {number(len(overlaps))}", "right", MUTED)
    return canvas.chart(
        "UpSet plot of the cases captured by each combination of sources. The largest is "
        f"{listed(largest.sources)} and no other, with {number(largest.cases)}."
    )
