"""Headings, paragraphs and tables, written once and shown as text or as HTML. Users' text stays text in both."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from register.text import printable

WIDTH = 100


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Table:
    """Columns are set to the right, but for those numbered in `left`. A short row ends in a remark."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    left: Sequence[int] = (0,)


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
            head = _row_html(block, block.columns, "th")
            body = "".join(_row_html(block, row, "td") for row in block.rows)
            parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
        else:
            parts.append(f"<p>{_escaped(block)}</p>")
    # Jupyter would read the text between two dollar signs as a formula.
    return '<div class="tex2jax_ignore mathjax_ignore">' + "\n".join(parts) + "</div>"


def _width(text: str) -> int:
    """Columns on the screen: two for Chinese and the like, none for an accent."""
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _table_text(table: Table) -> str:
    count = len(table.columns)
    rows = [[printable(cell) for cell in row] for row in (table.columns, *table.rows)]
    aligned = [row if len(row) == count else row[:-1] for row in rows]
    widths = [max(_width(row[place]) for row in aligned if place < len(row)) for place in range(count)]
    lines = []
    for row, cells in zip(rows, aligned, strict=True):
        padded = []
        for place, cell in enumerate(cells):
            padding = " " * (widths[place] - _width(cell))
            padded.append(cell + padding if place in table.left else padding + cell)
        lines.append("  ".join(["", *padded, *row[len(cells) :]]).rstrip())
    return "\n".join(lines)


def _row_html(table: Table, row: Sequence[str], tag: str) -> str:
    cells = []
    for place, cell in enumerate(row):
        span = len(table.columns) - place if place == len(row) - 1 else 1
        side = "left" if place in table.left or span > 1 else "right"
        picture = ";font-family:monospace;white-space:pre" if "  " in cell else ""
        cells.append(f'<{tag} colspan="{span}" style="text-align:{side}{picture}">{_escaped(cell)}</{tag}>')
    return f"<tr>{''.join(cells)}</tr>"


def _escaped(text: str) -> str:
    return escape(printable(text))
