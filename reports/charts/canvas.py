"""A matplotlib figure in pixels, and its SVG as a page can hold it.

Charts place their own marks and do without `Axes`, whose ticks and layout take ten times as long to draw.
"""

import io
from collections.abc import Callable, Iterable, Sequence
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
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from register.text import printable

WIDTH = 360
INK, MUTED, RULE, ACCENT, TINT, PAPER = "#1b2733", "#52606d", "#d5dbe1", "#14527a", "#b9d5e8", "#ffffff"
DASHED, DOTTED = (0, (5, 3)), (0, (1.5, 2.5))

Point = tuple[float, float]

# matplotlib's settings and fonts are shared by the whole process, and pages are rendered in threads.
_DRAWING = Lock()
_SETTINGS: Any = {
    "svg.fonttype": "none",
    "text.usetex": False,
    "path.sketch": None,
    "path.effects": [],
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
_SVG = "{http://www.w3.org/2000/svg}"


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
        self._texts: list[str] = []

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
        # matplotlib places a stand-in, and the words go into the SVG afterwards. So a name is never read as
        # mathematics, and needs no font here: the reader's browser has one.
        self._texts.append(words)
        font = FontProperties(family=["DejaVu Sans"], style="normal", weight="bold" if bold else "normal", size=12)
        self._artists.append(partial(Text, x, y + 4, "x", color=colour, horizontalalignment=align, fontproperties=font))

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
        return Chart(self.height, _marks(drawn.getvalue(), self._texts), description)

    def _path(self, path: Path, **style: Any) -> None:
        rounded = Path(path.vertices.round(1), path.codes)  # type: ignore[union-attr]
        self._artists.append(partial(PathPatch, rounded, **style))


def _marks(document: str, texts: Sequence[str]) -> Markup:
    """The paths and texts alone. The groups around them have ids, which would clash between a page's charts."""
    root = ElementTree.fromstring(document)
    paths = [
        Markup('<path d="{}" style="{}"/>').format(" ".join(path.attrib["d"].split()), path.get("style", ""))
        for path in root.iter(f"{_SVG}path")
    ]
    labels = []
    for text, words in zip(root.iter(f"{_SVG}text"), texts, strict=True):
        style = "; ".join(rule for rule in text.attrib["style"].split("; ") if not rule.startswith("font-family"))
        x, y = (round(float(text.attrib[name]), 1) for name in "xy")
        labels.append(Markup('<text x="{:g}" y="{:g}" style="{}">{}</text>').format(x, y, style, printable(words)))
    return Markup("\n").join([*paths, *labels])
