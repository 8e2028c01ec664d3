"""The tables, key figures and stressed words that pages are made of. Users' text stays text in each."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from markupsafe import Markup

from estimation.result import Interval
from register.text import printable
from reports.wording import NO_FIGURE, fine_percent, limits, number


@dataclass(frozen=True)
class Cell:
    text: str
    detail: str = ""
    """Set smaller, under the text."""

    @property
    def in_a_line(self) -> str:
        return f"{self.text} ({self.detail})" if self.detail else self.text


@dataclass(frozen=True)
class Row:
    """`rest` fills the columns that `cells` leave, such as with the reason why there is no estimate."""

    name: str
    cells: Sequence[Cell] = ()
    rest: str = ""
    notes: Sequence[str] = ()
    strong: bool = False
    link: str = ""


@dataclass(frozen=True)
class Table:
    """The first of `columns` heads the rows' names."""

    caption: str
    columns: Sequence[str]
    rows: Sequence[Row]
    note: str = ""

    @property
    def short_names(self) -> bool:
        """Whether a name fits beside its figures even on a phone."""
        return len(self.columns) <= 5 and all(len(row.name) <= 8 and not row.notes for row in self.rows)

    @property
    def short(self) -> bool:
        """Whether it is better moved whole to the next sheet than split."""
        return len(self.rows) <= 10

    @property
    def widths(self) -> list[int]:
        """The room that each column of figures needs on a phone, in letters."""
        widths = [max(map(len, title.split()), default=0) for title in self.columns[1:]]
        for row in self.rows:
            for place, cell in enumerate(row.cells):
                widths[place] = max(widths[place], min(len(cell.text) + 1, 12), min(len(cell.detail) - 2, 12))
        return [width + 2 for width in widths]

    def columns_left(self, row: Row) -> int:
        return len(self.columns) - 1 - len(row.cells)


@dataclass(frozen=True)
class KeyFigure:
    name: str
    text: str
    detail: str = ""


class Estimated(Protocol):
    @property
    def found(self) -> int: ...
    @property
    def total(self) -> Interval: ...
    @property
    def completeness(self) -> Interval: ...


def count_cell(count: float | None) -> Cell:
    return Cell(number(count))


def interval_cell(interval: Interval, form: Callable[[float], str] = number) -> Cell:
    return Cell(NO_FIGURE) if interval.estimate is None else Cell(form(interval.estimate), limits(interval, form))


def no_estimate(reason: str | None) -> str:
    return f"No estimate. {reason or ''}".strip()


def figures_row(
    name: str, estimated: Estimated, reason: str | None = None, strong: bool = False, notes: Sequence[str] = ()
) -> Row:
    """Under the columns found, total and completeness."""
    found = count_cell(estimated.found)
    if estimated.total.estimate is None:
        return Row(name, [found], no_estimate(reason), notes, strong)
    figures = [interval_cell(estimated.total), interval_cell(estimated.completeness, fine_percent)]
    return Row(name, [found, *figures], "", notes, strong)


_CODE = re.compile(r"`([\w .,:=\[\]-]+)`")


def with_code(message: str) -> Markup:
    """Messages are written for a terminal too, where a setting or a command stands between backticks."""
    return _set_off(_CODE.split(message), Markup("<code>{}</code>"))


def with_name(sentence: str, name: str) -> Markup:
    """Quote a source where it is first named, so that a code such as delivery_download reads as a name."""
    if not name:
        return _set_off([sentence], Markup())
    return _set_off(re.split(rf"(?<!\S)({re.escape(name)})(?!\S)", sentence, maxsplit=1), Markup("<q>{}</q>"))


def _set_off(pieces: list[str], element: Markup) -> Markup:
    """Every second piece goes into the element."""
    texts = map(printable, pieces)
    return Markup().join(element.format(text) if place % 2 else text for place, text in enumerate(texts))
