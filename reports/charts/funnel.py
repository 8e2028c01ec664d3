"""The funnel plot: each unit's completeness against its size, inside the limits of chance (Spiegelhalter 2005)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from estimation.units.result import Funnel, FunnelPoint
from reports.charts.canvas import DASHED, DOTTED, INK, MUTED, PAPER, WIDTH, Canvas, Chart, Point
from reports.charts.scale import LETTER_WIDTH, Scale, count_scale, letter_width, level_grid, share_scale, write_name
from reports.language import _
from reports.wording import number, percent

LEFT, RIGHT, TOP, BOTTOM, HEIGHT = 40, WIDTH - 18, 26, 216, 294
# Points that fall together on this grid are drawn once, so a page's size does not grow with the number of units.
GRID = 3
NAME_ROOM = 120


@dataclass(frozen=True)
class FunnelPlot:
    """The limits and the unnamed points, drawn once for all the pages that show them."""

    chart: Chart
    across: Scale
    up: Scale
    dots: Sequence[Point]

    def naming(self, named: Sequence[tuple[str, FunnelPoint]], description: str) -> Chart:
        """These points are marked, and each is named unless there is no room left beside it."""
        canvas = Canvas(HEIGHT)
        places = [_place(point, self.across, self.up) for _name, point in named]
        taken = [_Label(x - 6, y, 12) for x, y in places]
        for (name, _point), (x, y) in zip(named, places, strict=True):
            width = min(LETTER_WIDTH * sum(map(letter_width, name)) + 2, NAME_ROOM)
            corners = (x + 10, y), (x - 10 - width, y), (x - width / 2, y + 17), (x - width / 2, y - 17)
            labels = [_Label(left, middle, width) for left, middle in corners if LEFT <= left <= WIDTH - width]
            free = [label for label in labels if label.middle < BOTTOM and not any(map(label.meets, taken))]
            if free:
                label = min(free, key=lambda label: sum(label.meets(_Label(x - 4, y, 8)) for x, y in self.dots))
                taken.append(label)
                canvas.box(label.left, label.middle - 7, label.left + width, label.middle + 7, fill=PAPER + "d0")
                write_name(canvas, label.left + 1, label.middle, name, NAME_ROOM, lines=1, bold=True)
        for x, y in places:
            canvas.diamond(x, y, 8)
        over = canvas.chart(description)
        return replace(over, marks=self.chart.marks + over.marks)


@dataclass(frozen=True)
class _Label:
    left: float
    middle: float
    width: float

    def meets(self, other: "_Label") -> bool:
        beside = self.left + self.width <= other.left or other.left + other.width <= self.left
        return not beside and abs(self.middle - other.middle) < 14


def funnel_plot(funnel: Funnel, points: Sequence[FunnelPoint], dotted: bool = True) -> FunnelPlot:
    """The scales take in all the `points`, which are drawn only if `dotted`."""
    canvas = Canvas(HEIGHT)
    across = count_scale(max(point.size for point in points), LEFT, RIGHT)
    limits = [limit for limit in funnel.limits if limit.size <= across.ticks[-1]]
    typical = [limit.outer_lower for limit in limits[len(limits) // 2 :]]
    up = share_scale([*(point.completeness for point in points), *typical, funnel.centre], BOTTOM, TOP)
    canvas.text(0, 8, _("Completeness"), colour=MUTED)
    level_grid(canvas, up, LEFT, RIGHT, percent)
    for tick in across.ticks:
        canvas.line((across(tick), BOTTOM), (across(tick), BOTTOM + 4), colour=MUTED)
        canvas.text(across(tick), BOTTOM + 13, number(tick), "center", MUTED)
    canvas.text((LEFT + RIGHT) / 2, BOTTOM + 30, _("Size of unit (effective number of cases)"), "center", MUTED)
    canvas.line((LEFT, up(funnel.centre)), (RIGHT, up(funnel.centre)), colour=INK)
    for edge, style in (
        ("inner_lower", DOTTED),
        ("inner_upper", DOTTED),
        ("outer_lower", DASHED),
        ("outer_upper", DASHED),
    ):
        curve = [(across(limit.size), up(share)) for limit in limits if (share := getattr(limit, edge)) >= up.ticks[0]]
        if curve:
            canvas.line(*curve, colour=MUTED, width=1.2, style=style)
    dots = sorted({_place(point, across, up) for point in points}) if dotted else []
    canvas.dots(dots, 8 if len(points) < 60 else 5)
    _draw_key(canvas, funnel)
    return FunnelPlot(canvas.chart(""), across, up, dots)


def _place(point: FunnelPoint, across: Scale, up: Scale) -> Point:
    x, y = across(point.size) - LEFT, up(point.completeness) - TOP
    return LEFT + GRID * round(x / GRID), TOP + GRID * round(y / GRID)


def _standard_errors(limit: float) -> str:
    return _("{number} standard errors", number=number(limit, len(f"{limit:g}".partition(".")[2])))


def _draw_key(canvas: Canvas, funnel: Funnel) -> None:
    for x, y, style, words in (
        (LEFT, HEIGHT - 26, DOTTED, _standard_errors(funnel.inner)),
        (LEFT + 155, HEIGHT - 26, DASHED, _standard_errors(funnel.outer)),
        (LEFT, HEIGHT - 9, "-", _("centre: a typical unit")),
    ):
        canvas.line((x, y), (x + 24, y), colour=INK if style == "-" else MUTED, width=1.2, style=style)
        canvas.text(x + 30, y, words, colour=MUTED)
