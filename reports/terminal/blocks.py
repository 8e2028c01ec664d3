"""Headings, paragraphs and tables, written once and shown as text or as HTML. Users' text stays text in both."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from register.text import printable
from reports.parts import Cell

WIDTH = 100


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Table:
    """Columns are set to the right, but for those numbered in `left`. A short row ends in a remark.

    A `Cell` keeps a figure apart from its limits, so that a page can set each in its own way. `marks`, one for each
    row, stand before the first column.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    left: Sequence[int] = (0,)
    marks: Sequence[str] = ()

    def written(self) -> tuple[Sequence[str], list[list[str]], Sequence[int]]:
        """The columns, rows and `left`, with every figure as text and the marks as a column."""
        rows = [[cell if isinstance(cell, str) else cell.in_a_line for cell in row] for row in self.rows]
        if not self.marks:
            return self.columns, rows, self.left
        marked = [[mark, *row] for mark, row in zip(self.marks, rows, strict=True)]
        return ("", *self.columns), marked, (0, *(place + 1 for place in self.left))


Block = str | Heading | Table


def as_text(blocks: Iterable[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            title = printable(block.text)
            parts.append(f"{title}\n{'-' * _width(title)}")
        elif isinstance(block, Table):
            parts.append(_table_text(block))
        else:
            parts.append(textwrap.fill(printable(block), WIDTH, break_long_words=False, break_on_hyphens=False))
    return "\n\n".join(parts)


def as_html(blocks: Iterable[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"<h4>{_escaped(block.text)}</h4>")
        elif isinstance(block, Table):
            columns, rows, left = block.written()
            head = _row_html(columns, "th", len(columns), left)
            body = "".join(_row_html(row, "td", len(columns), left) for row in rows)
            parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
        else:
            parts.append(f"<p>{_escaped(block)}</p>")
    # Jupyter would read the text between two dollar signs as a formula.
    return '<div class="tex2jax_ignore mathjax_ignore">' + "\n".join(parts) + "</div>"


def _width(text: str) -> int:
    """Columns on the screen: two for Chinese and the like, none for an accent."""
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _table_text(table: Table) -> str:
    columns, body, left = table.written()
    count = len(columns)
    rows = [[printable(cell) for cell in row] for row in (columns, *body)]
    aligned = [row if len(row) == count else row[:-1] for row in rows]
    widths = [max(_width(row[place]) for row in aligned if place < len(row)) for place in range(count)]
    lines = []
    for row, cells in zip(rows, aligned, strict=True):
        padded = []
        for place, cell in enumerate(cells):
            padding = " " * (widths[place] - _width(cell))
            padded.append(cell + padding if place in left else padding + cell)
        lines.append("  ".join(["", *padded, *row[len(cells) :]]).rstrip())
    return "\n".join(lines)


def _row_html(row: Sequence[str], tag: str, columns: int, left: Sequence[int]) -> str:
    cells = []
    for place, cell in enumerate(row):
        span = columns - place if place == len(row) - 1 else 1
        side = "left" if place in left or span > 1 else "right"
        picture = ";font-family:monospace;white-space:pre" if "  " in cell else ""
        cells.append(f'<{tag} colspan="{span}" style="text-align:{side}{picture}">{_escaped(cell)}</{tag}>')
    return f"<tr>{''.join(cells)}</tr>"


def _escaped(text: str) -> str:
    return escape(printable(text))
