"""From the rows of a text file or a worksheet to a sheet: headings found, margins cut, columns kept."""

from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from estimation.errors import InputError
from estimation.result import Caveat
from register.extract import limits
from register.extract.columns import Column, cell_text, encode, trim, trim_all, where
from register.extract.lines import Lines, on_lines
from register.extract.margins import FOOT_ROWS, TOP_ROWS, filled, find_header, foot_length, looks_like_headings
from register.extract.sheet import Sheet, kept_positions

BATCH_ROWS = 1024


@dataclass(frozen=True)
class Batch:
    """Some rows, and the line on which each starts."""

    rows: list[list[Any]]
    lines: Lines


def texts(row: Sequence[Any]) -> list[str]:
    return [trim(cell_text(cell)) for cell in row]


def sheet_of_grid(
    name: str,
    batches: Iterator[Batch],
    wanted: Collection[str] | None,
    header_line: int | None,
    as_text: Callable[[list[Any]], list[str]] = lambda cells: cells,
) -> Sheet:
    """`as_text` turns some cells of one column into text, where they are typed."""
    top = _top(batches, header_line or 0)
    shown = {number: texts(row) for number, row in enumerate(top.rows[: 2 * BATCH_ROWS]) if row}
    numbers = [number for number, row in shown.items() if any(row)][:TOP_ROWS]
    if not numbers:
        after = f" from line {header_line} on" if header_line else ""
        raise InputError(f"{name}: the file is empty{after}. Export it again.")
    rows = [shown[number] for number in numbers]
    place = 0 if header_line else find_header(rows, wanted or ())
    header, start = [" ".join(cell.split()) for cell in rows[place]], numbers[place] + 1
    kept = kept_positions(header, wanted)

    body = _Body(name, header, kept, as_text)
    for batch in chain([Batch(top.rows[start:], top.lines[start:])], batches):
        body.add(batch)
    cells, lines, notes = body.finish()
    headed = (
        header_line is not None
        or (wanted is not None and len(kept) > 1)
        or looks_like_headings(rows[place], rows[place + 1 :])
    )
    return Sheet(name, tuple(filter(None, header)), cells, lines, tuple(notes), headed=headed)


def _top(batches: Iterator[Batch], first_line: int) -> Batch:
    """Enough rows to find the headings in, from the first that is not empty."""
    rows: list[list[Any]] = []
    lines: list[int] = []
    for batch in batches:
        for row, line in zip(batch.rows, batch.lines.tolist(), strict=True):
            if rows or (line >= first_line and any(texts(row))):
                rows.append(row)
                lines.append(line)
        if len(rows) >= TOP_ROWS:
            break
    return Batch(rows, np.array(lines, dtype=np.int64))


@dataclass
class _Body:
    """The rows below the headings, gathered batch by batch."""

    name: str
    header: list[str]
    kept: dict[str, int]
    as_text: Callable[[list[Any]], list[str]]
    chunks: dict[str, list[pa.Array]] = field(default_factory=dict)
    lines: list[Lines] = field(default_factory=list)
    rows: int = 0
    foot: deque[tuple[int, list[Any]]] = field(default_factory=lambda: deque(maxlen=FOOT_ROWS))
    short: list[int] = field(default_factory=list)
    padded: list[int] = field(default_factory=list)
    overfull: list[int] = field(default_factory=list)
    first_empty_end: float = np.inf
    """The first line that has all its cells and the last of them empty."""

    def __post_init__(self) -> None:
        if len(self.header) > limits.MAX_COLUMNS and filled(self.header[limits.MAX_COLUMNS :]):
            raise InputError(f"{self.name}: it has more than {limits.MAX_COLUMNS:,} columns. Export only those needed.")
        self.width = max(place for place, heading in enumerate(self.header) if heading) + 1
        self.chunks = {key: [] for key in self.kept}

    def add(self, batch: Batch) -> None:
        rows, lines = batch.rows, batch.lines
        regular = set(map(len, rows)) == {len(self.header)}
        if not regular or self._may_have_empty_rows(rows):
            present = [number for number, row in enumerate(rows) if any(trim(cell_text(cell)) for cell in row)]
            rows, lines = [rows[number] for number in present], lines[present]
        self.rows += len(rows)
        if self.rows > limits.MAX_ROWS:
            raise InputError(f"{self.name}: it has more than {limits.MAX_ROWS:,} rows. Export fewer years.")
        if self.first_empty_end == np.inf:
            ends = (number for number, row in enumerate(rows) if len(row) >= self.width and row[self.width - 1] == "")
            self.first_empty_end = next((lines[number] for number in ends), np.inf)
        if not regular:
            self._even_out(rows, lines)
        for key, position in self.kept.items():
            self.chunks[key].append(self._cells(rows, position))
        self.lines.append(lines)
        self.foot.extend(zip(lines[-FOOT_ROWS:].tolist(), rows[-FOOT_ROWS:], strict=True))

    def finish(self) -> tuple[dict[str, Column], Lines, list[Caveat]]:
        lines = np.concatenate(self.lines)
        last_lines = [line for line, _ in self.foot]
        end = len(lines) - foot_length([texts(row) for _, row in self.foot], last_lines, filled(self.header))
        notes = self._judge_lengths(lines[end] if end < len(lines) else np.inf)
        if end < len(lines):
            message = f"{self.name}: totals or remarks at the foot were left out, on {on_lines(lines[end:])}."
            notes.append(Caveat("totals_row", message))
        lines = lines[:end]
        cells = {key: encode(pa.chunked_array(self.chunks.pop(key), pa.string())[:end]) for key in self.kept}
        again = self._headings_again(cells, len(lines))
        if again.any():
            message = f"{self.name}: the headings come again on {on_lines(lines[again])}, and were left out there."
            notes.append(Caveat("headings_repeated", message))
            cells = {key: column[~again].remove_unused_categories() for key, column in cells.items()}
        return cells, lines[~again], notes

    def _cells(self, rows: list[list[Any]], position: int) -> pa.Array:
        return pa.array(self.as_text(list(map(itemgetter(position), rows))), pa.string())

    def _may_have_empty_rows(self, rows: list[list[Any]]) -> bool:
        first = next(place for place, heading in enumerate(self.header) if heading)
        return not pc.min(pc.binary_length(trim_all(self._cells(rows, first)))).as_py()

    def _even_out(self, rows: list[list[Any]], lines: Lines) -> None:
        for row, line in zip(rows, lines.tolist(), strict=True):
            if len(row) < self.width:
                self.short.append(line)
                row.extend([""] * (self.width - len(row)))
            elif len(row) > len(self.header):
                (self.overfull if any(map(trim, row[self.width :])) else self.padded).append(line)

    def _judge_lengths(self, foot_line: float) -> list[Caveat]:
        """A row of another length may have its cells under the wrong headings.

        Some programs leave out empty cells at the end of a row, and some add them. That is believed only of a file
        in which no row ends in an empty cell of its own, or all rows are padded alike.
        """
        short, padded, long = (
            [line for line in lines if line < foot_line] for lines in (self.short, self.padded, self.overfull)
        )
        ends_empty = self.first_empty_end < foot_line
        if ends_empty and len(padded) < self.rows - FOOT_ROWS:
            long = sorted(long + padded)
        problems = []
        if long:
            problems.append(
                f"{self.name}: there are more cells than headings on {on_lines(long)}. Put quotes around text that "
                "holds the delimiter, or set `delimiter` or `header_line` if the wrong one was taken."
            )
        if short and ends_empty:
            problems.append(
                f"{self.name}: there are fewer cells than headings on {on_lines(short)}. Add the cells that are "
                "lacking, or export the file again if it was cut short."
            )
        if problems:
            raise InputError(*problems)
        message = (
            f"{self.name}: there are fewer cells than headings on {on_lines(short)}. The last cells were taken as "
            "empty. If one is lacking in the middle, or the file was cut short, export it again."
        )
        return [Caveat("short_rows", message)] if short else []

    def _headings_again(self, cells: dict[str, Column], rows: int) -> np.ndarray:
        """Files that were pasted together bring their headings along."""
        again = np.full(rows, len(cells) > 1)
        for key in sorted(cells, key=lambda key: len(cells[key].categories)):
            if again.any():
                again &= where(cells[key], lambda text, heading=self.header[self.kept[key]]: trim(text) == heading)
        return again
