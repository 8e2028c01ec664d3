"""Cutting lines of text into cells.

Arrow is fast, but does not say on which line a row stands. So it gets the stretches in which that can be worked
out beyond doubt, and Python's `csv` gets the others.
"""

import csv
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from estimation.errors import InputError
from intake.formats.batches import BATCH_ROWS, Batch, Block, Rows
from intake.sheets import limits
from intake.sheets.columns import SPACES
from intake.sheets.problems import Lines


def split_lines(lines: Iterator[str], delimiter: str, name: str) -> Iterator[Batch]:
    first = 1
    while raw := _stretch(lines, name):
        # The top may hold titles, and a small file is not worth more.
        block = _as_block(raw, first, delimiter) if first > 1 else None
        yield block or _as_rows(raw, lines, first, delimiter, name)
        first += len(raw)


def _stretch(lines: Iterator[str], name: str) -> list[str]:
    raw: list[str] = []
    while len(raw) < BATCH_ROWS and (more := list(islice(lines, 64))):
        if max(map(len, more)) >= limits.MAX_LINE_CHARACTERS:
            raise InputError(f"{name}: a line is over {limits.MAX_LINE_CHARACTERS:,} characters long. Is it a table?")
        raw += more
    return raw


def _as_block(raw: list[str], first: int, delimiter: str) -> Block | None:
    """None unless the lines that are not empty are whole rows of one length."""
    if not delimiter.isascii() or delimiter == " ":
        return None
    lines, mark = pa.array(raw, pa.large_string()), f"\\x{ord(delimiter):02x}"
    text = "".join(raw)
    # Arrow takes a quotation mark after a space for text.
    if ' "' in text and pc.any(pc.match_substring_regex(lines, f'(^|{mark}) +"')).as_py():
        return None
    present = np.flatnonzero(
        ~pc.match_substring_regex(lines, f'^([{SPACES}{mark}]|"[{SPACES}]*")*$').to_numpy(zero_copy_only=False)
    )
    if not len(present):
        return None
    content = (text if len(present) == len(raw) else "".join(raw[number] for number in present)).encode()
    try:
        # Strictly, so that a quote that is still open at the end is noticed.
        width = len(next(csv.reader([raw[present[-1]]], delimiter=delimiter, strict=True)))
        names = list(map(str, range(width)))
        table = pyarrow.csv.read_csv(
            pa.BufferReader(content),
            pyarrow.csv.ReadOptions(use_threads=False, column_names=names, block_size=len(content) + 1),
            pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=True),
            pyarrow.csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(names, pa.string())),
        )
        starts = present if len(table) == len(present) else _starts(table, raw, present, delimiter)
    except (csv.Error, pa.ArrowInvalid, OverflowError):
        return None
    return None if starts is None else Block(table, first + starts)


def _starts(table: pa.Table, raw: list[str], present: Lines, delimiter: str) -> Lines | None:
    """Where each row starts when cells hold line breaks. None if any such row is in doubt."""
    breaks = np.zeros(len(table), dtype=np.int64)
    for column in table.columns:
        content = b"".join(chunk.buffers()[2] or b"" for chunk in column.chunks)
        if b"\n" in content or b"\r" in content:
            breaks += pc.count_substring_regex(column, r"\r\n|\r|\n").to_numpy()
    ends = np.cumsum(breaks + 1)
    if not len(table) or ends[-1] != len(present):
        return None
    starts = present[ends - breaks - 1]
    for row in np.flatnonzero(breaks):
        own = raw[starts[row] : present[ends[row] - 1] + 1]
        empty = not "".join(own).strip(f'{SPACES}{delimiter}"')
        if empty or len(own) != breaks[row] + 1 or not _is_one_row(own, table.num_columns, delimiter):
            return None
    return starts


def _as_rows(raw: list[str], rest: Iterator[str], first: int, delimiter: str, name: str) -> Rows:
    """If the last row goes on into the `rest`, those lines are added to `raw`."""

    def lines() -> Iterator[str]:
        yield from raw
        for line in rest:
            raw.append(line)
            yield line

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    rows, starts, start = [], [], 0
    try:
        while start < len(raw):
            row = next(reader)
            if reader.line_num > start + 1 and not _is_one_row(raw[start : reader.line_num], len(row), delimiter):
                raise csv.Error
            rows.append(row)
            starts.append(start)
            start = reader.line_num
    except csv.Error:
        raise InputError(
            f'{name}: on line {first + start} a quotation mark (") opens a cell that runs on over other rows, or a '
            "cell is far too long. Remove the mark, or close it."
        ) from None
    return Rows(rows, first + np.array(starts, dtype=np.int64))


def _is_one_row(raw: list[str], cells: int, delimiter: str) -> bool:
    """Whether lines that quotes hold together are one row with a line break, and not rows between two stray quotes."""
    next(csv.reader(raw, delimiter=delimiter, skipinitialspace=True, strict=True))
    return cells == 1 or any(line.count(delimiter) != cells - 1 for line in raw if line.strip())
