"""From the rows of a text file or a worksheet to a sheet: headings found, margins cut, columns kept."""

from collections import deque
from collections.abc import Collection, Iterator
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.result import Caveat
from intake.formats.batches import Batch, Rows, is_empty, texts
from intake.formats.margins import FOOT_ROWS, TOP_ROWS, filled, find_header, foot_length, is_rule, looks_like_headings
from intake.formats.row_lengths import RowLengths
from intake.sheets.columns import Column, encode, heading_text
from intake.sheets.limits import check_size
from intake.sheets.problems import Lines, on_lines
from intake.sheets.sheet import Sheet, kept_positions


def sheet_of_grid(
    name: str, batches: Iterator[Batch], wanted: Collection[str] | None, header_line: int | None
) -> Sheet:
    top = _top(batches, header_line or 0)
    if not top.rows:
        after = f" from line {header_line} on" if header_line else ""
        raise InputError(f"{name}: the file is empty{after}. Export it again.")
    check_size(name, columns=max(len(row) - row.count("") for row in top.rows[:TOP_ROWS]))
    rows = list(map(texts, top.rows[:TOP_ROWS]))
    place = 0 if header_line else find_header(rows, wanted or ())
    header = list(map(heading_text, rows[place]))
    # Database consoles draw a rule under the headings.
    below = place + 1 + (place + 1 < len(rows) and is_rule(rows[place + 1]))
    header = [heading or _unheaded(rows[below:], position) for position, heading in enumerate(header)]
    body = _Body(name, header, kept_positions(header, wanted))
    for batch in chain([Rows(top.rows[below:], top.lines[below:])], batches):
        body.add(batch)
    cells, lines, notes = body.finish()
    known = header_line is not None or (wanted is not None and len(cells) > 1)
    headed = known or looks_like_headings(rows[place], rows[place + 1 :])
    return Sheet(name, tuple(filter(None, header)), cells, lines, tuple(notes), headed=headed)


def _unheaded(rows: list[list[str]], position: int) -> str:
    """Numbers without a heading may be the counts, and get one. In the first column they number the rows."""
    numbers = position > 0 and len(rows) > 2 and all(position < len(row) and row[position].isdigit() for row in rows)
    return f"(column {position + 1})" if numbers else ""


def _top(batches: Iterator[Batch], first_line: int) -> Rows:
    """Enough rows to find the headings in, without the empty ones."""
    rows: list[list[Any]] = []
    lines: list[int] = []
    for batch in batches:
        for row, line in zip(batch.rows, batch.lines.tolist(), strict=True):
            if line >= first_line and not is_empty(row):
                rows.append(row)
                lines.append(line)
        if len(rows) >= TOP_ROWS:
            break
    return Rows(rows, np.array(lines, dtype=np.int64))


class _Body:
    """The rows below the headings, gathered batch by batch."""

    def __init__(self, name: str, header: list[str], kept: dict[str, int]) -> None:
        self.name, self.header, self.kept = name, header, kept
        width = max(place for place, heading in enumerate(header) if heading) + 1
        self.lengths = RowLengths(name, len(header), width)
        self.chunks: dict[str, list[pa.Array]] = {key: [] for key in kept}
        self.lines: list[Lines] = []
        self.rows = 0
        self.foot: deque[list[Any]] = deque(maxlen=FOOT_ROWS)

    def add(self, batch: Batch) -> None:
        batch = self.lengths.evened(batch)
        self.rows += len(batch.lines)
        check_size(self.name, rows=self.rows)
        for key, position in self.kept.items():
            self.chunks[key].append(batch.cells(position).cast(pa.large_string()).dictionary_encode())
        self.lines.append(batch.lines)
        self.foot.extend(batch.last(FOOT_ROWS))

    def finish(self) -> tuple[dict[str, Column], Lines, list[Caveat]]:
        lines = np.concatenate(self.lines)
        foot = foot_length(list(map(texts, self.foot)), lines[-FOOT_ROWS:].tolist(), filled(self.header))
        end = len(lines) - foot
        notes = self.lengths.judge(end, lines[end] if foot else np.inf)
        cells = {key: encode(pa.chunked_array(self.chunks.pop(key))) for key in self.kept}
        left_out = self._headings_again(cells)
        if left_out.any():
            message = f"{self.name}: the headings come again on {on_lines(lines[left_out])}, and were left out there."
            notes.append(Caveat("headings_repeated", message))
        if foot:
            left_out[end:] = True
            message = f"{self.name}: totals or remarks at the foot were left out, on {on_lines(lines[end:])}."
            notes.append(Caveat("totals_row", message))
        if left_out.any():
            cells = {key: column[~left_out].remove_unused_categories() for key, column in cells.items()}
        return cells, lines[~left_out], notes

    def _headings_again(self, cells: dict[str, Column]) -> NDArray[np.bool_]:
        """Files that were pasted together bring their headings along."""
        again = np.full(self.rows, len(cells) > 1)
        for key in sorted(cells, key=lambda key: len(cells[key].categories)):
            if again.any():
                headings = np.array(list(map(heading_text, cells[key].categories.tolist())), dtype=object)
                again &= (headings == self.header[self.kept[key]])[cells[key].codes]
        return again
