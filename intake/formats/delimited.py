"""CSV, TSV and their kin."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

from estimation.errors import InputError
from intake.formats.encoding import find_encoding
from intake.formats.grid import sheet_of_grid
from intake.formats.margins import TOP_ROWS
from intake.formats.splitting import split_lines
from intake.sheets import limits
from intake.sheets.sheet import Sheet
from register.file_options import FileOptions, delimiter_character
from register.text import spelling_key

_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)


def read_delimited(
    path: Path, name: str, wanted: Collection[str] | None, file_options: FileOptions, hints: Collection[str]
) -> Sheet:
    encoding, notes = find_encoding(path, name, file_options.encoding, [*(wanted or ()), *hints])
    with path.open(encoding=encoding, newline="") as file:
        lines = _lines(file)
        top = list(islice(lines, TOP_ROWS))
        _refuse_other_than_text(top, name)
        top[:1] = [line.lstrip("\ufeff") for line in top[:1]]
        declared = _SEP_LINE.fullmatch(top[0]) if top else None
        if declared:
            top[0] = "\n"
        given = file_options.delimiter or (declared[1] if declared else None)
        delimiter = delimiter_character(given) if given else _find_delimiter(top, wanted or ())
        sheet = sheet_of_grid(name, split_lines(chain(top, lines), delimiter, name), wanted, file_options.header_line)
    return replace(sheet, notes=(*notes, *sheet.notes))


def _lines(file: TextIO) -> Iterator[str]:
    """A line without end comes in pieces, and so cannot fill the memory before it is refused."""
    return iter(partial(file.readline, limits.MAX_LINE_CHARACTERS), "")


def _refuse_other_than_text(top: list[str], name: str) -> None:
    start = "".join(line[:1000] for line in top[:20])
    if re.search(r"\0[\x01-\x08]|[\x01-\x08]\0", start) or re.match(
        r"\s*(<[?!a-zA-Z]|%PDF|[\[{]\s*[{\"])", start.lstrip("\ufeff")
    ):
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
