"""CSV, TSV and their kin."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice, tee
from pathlib import Path
from typing import TextIO

import numpy as np

from estimation.errors import InputError
from register.extract import limits
from register.extract.encoding import find_encoding
from register.extract.grid import BATCH_ROWS, Batch, sheet_of_grid
from register.extract.margins import TOP_ROWS
from register.extract.reading import Reading, delimiter_character
from register.extract.sheet import Sheet
from register.text import spelling_key

_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)


def read_delimited(
    path: Path, name: str, wanted: Collection[str] | None, reading: Reading, hints: Collection[str]
) -> Sheet:
    encoding, notes = find_encoding(path, name, reading.encoding, [*(wanted or ()), *hints])
    with path.open(encoding=encoding, newline="") as file:
        lines = _lines(file)
        top = list(islice(lines, TOP_ROWS))
        _refuse_other_than_text(top, name)
        top[:1] = [line.lstrip("\ufeff") for line in top[:1]]
        declared = _SEP_LINE.fullmatch(top[0]) if top else None
        if declared:
            top[0] = "\n"
        given = reading.delimiter or (declared[1] if declared else None)
        delimiter = delimiter_character(given) if given else _find_delimiter(top, wanted or ())
        sheet = sheet_of_grid(name, _batches(chain(top, lines), delimiter, name), wanted, reading.header_line)
    return replace(sheet, notes=(*notes, *sheet.notes))


def _lines(file: TextIO) -> Iterator[str]:
    """A line without end comes in pieces, and so cannot fill the memory before it is refused."""
    return iter(partial(file.readline, limits.MAX_LINE_CHARACTERS), "")


def _refuse_other_than_text(top: list[str], name: str) -> None:
    start = "".join(line[:1000] for line in top[:20])
    if "\0" in start or re.match(r"\s*(<[?!a-zA-Z]|%PDF|[\[{]\s*[{\"])", start.lstrip("\ufeff")):
        raise InputError(
            f"{name}: this is not a table that can be read. Export it as CSV, Excel, Parquet, Stata, SPSS or SAS."
        )


def _find_delimiter(top: list[str], wanted: Collection[str]) -> str:
    """The one that shows the wanted headings, or else cuts most lines into the same number of cells."""
    keys = {spelling_key(heading) for heading in wanted}

    def merit(delimiter: str) -> tuple[int, int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows.extend(csv.reader(top, delimiter=delimiter, skipinitialspace=True))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        width, lines = max(widths.items(), key=lambda item: item[::-1], default=(0, 0))
        known = max((len(keys & set(map(spelling_key, row))) for row in rows if len(row) > 1), default=0) if keys else 0
        return known, lines, width

    return max(_DELIMITERS, key=merit)


def _batches(lines: Iterator[str], delimiter: str, name: str) -> Iterator[Batch]:
    lines, copies = tee(lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    while True:
        first = reader.line_num + 1
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, BATCH_ROWS))
        except csv.Error:
            raise _stray_quote(name, first + sum(map(_line_count, rows))) from None
        if not rows:
            return
        raw = list(islice(copies, reader.line_num + 1 - first))
        if max(map(len, raw)) >= limits.MAX_LINE_CHARACTERS:
            raise InputError(f"{name}: a line is over {limits.MAX_LINE_CHARACTERS:,} characters long. Is it a table?")
        if len(raw) == len(rows):
            yield Batch(rows, np.arange(first, first + len(rows)))
            continue
        starts = np.cumsum([0, *map(_line_count, rows)])
        for number in np.flatnonzero(np.diff(starts) > 1):
            if not _is_one_row(raw[starts[number] : starts[number + 1]], len(rows[number]), delimiter):
                raise _stray_quote(name, first + starts[number])
        yield Batch(rows, first + starts[:-1])


def _line_count(row: list[str]) -> int:
    text = " ".join(row)
    return 1 + text.count("\n") + text.count("\r") - text.count("\r\n")


def _is_one_row(raw: list[str], cells: int, delimiter: str) -> bool:
    """Whether lines that quotes hold together are one row with a line break, and not rows between two stray quotes."""
    try:
        next(csv.reader(raw, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    return cells == 1 or any(line.count(delimiter) != cells - 1 for line in raw if line.strip())


def _stray_quote(name: str, line: int) -> InputError:
    return InputError(
        f'{name}: on line {line} a quotation mark (") opens a cell that runs on over other rows, or a cell is far too '
        "long. Remove the mark, or close it."
    )
