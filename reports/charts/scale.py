"""From values to pixels, the grid that shows it, and names cut to the room that there is."""

import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from matplotlib.ticker import MaxNLocator

from reports.charts.canvas import MUTED, RULE, Canvas

LINE_HEIGHT = 13
# The reader's font is not known, so this errs on the wide side for 12 pixels.
LETTER_WIDTH = 6.3


@dataclass(frozen=True)
class Scale:
    """It runs from the first tick, at the pixel `start`, to the last, at `end`."""

    ticks: tuple[float, ...]
    start: float
    end: float

    def __call__(self, value: float) -> float:
        along = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + min(max(along, 0), 1) * (self.end - self.start)


def share_scale(shares: Iterable[float | None], start: float, end: float) -> Scale:
    """Up to 100%, from a round figure below the lowest share. At least 20 points, so that no gap looks vast."""
    lowest = min((share for share in shares if share is not None), default=0)
    bottom, step = next(
        ((bottom, step) for bottom, step in ((80, 5), (60, 10), (50, 10), (40, 20), (20, 20)) if 100 * lowest > bottom),
        (0, 25),
    )
    return Scale(tuple(tick / 100 for tick in range(bottom, 101, step)), start, end)


def count_scale(highest: float, start: float, end: float) -> Scale:
    ticks = MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]).tick_values(0, max(highest, 1))
    return Scale(tuple(map(float, ticks)), start, end)


def upright_grid(canvas: Canvas, scale: Scale, top: float, bottom: float, form: Callable[[float], str]) -> None:
    for tick in scale.ticks:
        canvas.line((scale(tick), top), (scale(tick), bottom), colour=RULE)
        canvas.text(scale(tick), bottom + 11, form(tick), "center", MUTED)


def level_grid(canvas: Canvas, scale: Scale, left: float, right: float, form: Callable[[float], str]) -> None:
    for tick in scale.ticks:
        canvas.line((left, scale(tick)), (right, scale(tick)), colour=RULE)
        canvas.text(left - 5, scale(tick), form(tick), "right", MUTED)


def write_name(
    canvas: Canvas,
    x: float,
    y: float,
    name: str,
    room: float,
    lines: int = 2,
    bold: bool = False,
) -> None:
    """On as many lines as it needs and may have. The table beside a chart has each name whole."""
    parts = _wrapped(" ".join(name.split()), room / LETTER_WIDTH / (1.1 if bold else 1), lines)
    for place, part in enumerate(parts):
        canvas.text(x, y + LINE_HEIGHT * (place - (len(parts) - 1) / 2), part, bold=bold)


def letter_width(letter: str) -> float:
    """In multiples of LETTER_WIDTH."""
    return 2 if unicodedata.east_asian_width(letter) in "WF" else 1.4 if letter.isupper() or letter in "mw" else 1


def _wrapped(name: str, room: float, lines: int) -> list[str]:
    used = 0.0
    for place, letter in enumerate(name):
        used += letter_width(letter)
        if used <= room:
            continue
        if lines == 1:
            return [name[: max(place - 1, 0)] + "…"]
        cut = max(name.rfind(mark, place // 3, place) for mark in " _-/+") + 1 or place
        return [name[:cut].rstrip(), *_wrapped(name[cut:].lstrip(), room, lines - 1)]
    return [name]
