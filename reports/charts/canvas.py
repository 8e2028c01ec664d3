"""A matplotlib figure in pixels, and its SVG as a page can hold it.

Charts place their own marks and do without `Axes`, whose ticks and layout take ten times as long to draw.
"""

import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from threading import Lock
from typing import Any, Literal
from xml.etree import ElementTree

from markupsafe import Markup
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from register.text import printable

WIDTH = 360
INK, MUTED, RULE, ACCENT, TINT, PAPER = "#1b2733", "#52606d", "#d5dbe1", "#14527a", "#b9d5e8", "#ffffff"
DASHED, DOTTED = (0, (5, 3)), (0, (1.5, 2.5))

Point = tuple[float, float]

# matplotlib's settings are shared by the whole process, and pages are rendered in threads.
_DRAWING = Lock()
_SETTINGS: Any = {
    "path.sketch": None,
    "path.effects": [],
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
_SVG = "{http://www.w3.org/2000/svg}"
_TEXT = Markup('<text x="{:g}" y="{:g}" style="{}">{}</text>')
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


@dataclass(frozen=True)
class Chart:
    """`marks` are SVG elements, so those of two charts of one size can be laid over each other."""

    height: float
    marks: Markup
    description: str
    width: float = WIDTH


class Canvas:
    """Positions count from the top left corner."""

    def __init__(self, height: float) -> None:
        self.height = height
        self._artists: list[Callable[[], Artist]] = []
        self._texts: list[Markup] = []

    def line(self, *points: Point, colour: str = INK, width: float = 1, style: Any = "-") -> None:
        self._path(Path(points), fill=False, edgecolor=colour, linewidth=width, linestyle=style)

    def shape(self, *points: Point, fill: str = ACCENT, edge: str = "none") -> None:
        self._path(Path([*points, points[0]], closed=True), facecolor=fill, edgecolor=edge, linewidth=1)

    def box(self, left: float, top: float, right: float, bottom: float, fill: str = ACCENT, edge: str = "none") -> None:
        self.shape((left, top), (right, top), (right, bottom), (left, bottom), fill=fill, edge=edge)

    def diamond(self, x: float, y: float, radius: float = 6, fill: str = INK, edge: str = PAPER) -> None:
        self.shape((x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius), fill=fill, edge=edge)

    def dots(self, points: Iterable[Point], diameter: float = 8, colour: str = ACCENT) -> None:
        # A stroke with round ends and next to no length is a dot in a tenth of the bytes of a circle.
        ends = [end for x, y in points for end in ((x, y), (x + 0.1, y))]
        if ends:
            path = Path(ends, [Path.MOVETO, Path.LINETO] * (len(ends) // 2))
            self._path(path, fill=False, edgecolor=colour, linewidth=diameter, capstyle="round")

    def text(
        self,
        x: float,
        y: float,
        words: str,
        align: Literal["left", "center", "right"] = "left",
        colour: str = INK,
        bold: bool = False,
    ) -> None:
        """One line, with its middle at the height `y`."""
        # Not through matplotlib, which would read a name as mathematics, and measure it in a font that the reader's
        # browser will not use. That takes longer than all the rest of a chart.
        style = f"{'font-weight: 700; ' * bold}font-size: 12px; text-anchor: {_ANCHORS[align]}; fill: {colour}"
        self._texts.append(_TEXT.format(round(x, 1), round(y + 4, 1), style, printable(words)))

    def chart(self, description: str) -> Chart:
        drawn = io.StringIO()
        with _DRAWING, rc_context(_SETTINGS):
            figure = Figure(figsize=(WIDTH / 72, self.height / 72), dpi=72, frameon=False)
            from_top = Affine2D().scale(1, -1).translate(0, self.height)
            for make in self._artists:
                artist = make()
                artist.set_transform(from_top)
                figure.add_artist(artist)
            FigureCanvasSVG(figure).print_svg(drawn, metadata=_NO_METADATA)
        return Chart(self.height, Markup("\n").join([*_paths(drawn.getvalue()), *self._texts]), description)

    def _path(self, path: Path, **style: Any) -> None:
        rounded = Path(path.vertices.round(1), path.codes)  # type: ignore[union-attr]
        self._artists.append(partial(PathPatch, rounded, **style))


def _paths(document: str) -> list[Markup]:
    """The paths alone. The groups around them have ids, which would clash between a page's charts."""
    return [
        Markup('<path d="{}" style="{}"/>').format(" ".join(path.attrib["d"].split()), path.get("style", ""))
        for path in ElementTree.fromstring(document).iter(f"{_SVG}path")
    ]
