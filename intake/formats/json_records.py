"""JSON: a list of records, bare or inside an object, or a record on each line. Records are counted from 1."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from estimation.errors import InputError
from intake.formats.encoding import find_encoding
from intake.sheets import limits
from intake.sheets.columns import Column, cell_text, encode, heading_text, recode
from intake.sheets.sheet import Sheet, kept_positions
from register.file_options import FileOptions
from register.text import spelling_key

Record = dict[str, Any]
Row = dict[tuple[str, ...], Any]
"""Each value under the keys that lead to it."""

_SPACE = re.compile(r"[\s\ufeff]*")
_DAY_IN_MILLISECONDS = 86_400_000


def read_json(path: Path, name: str, wanted: Collection[str] | None, file_options: FileOptions) -> Sheet:
    if path.stat().st_size > limits.MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name}: it is over {limits.MAX_UNPACKED_BYTES / 1e9:g} GB, which is too large to read as JSON. "
            "Export the extract as CSV or Parquet."
        )
    encoding, notes = find_encoding(path, name, file_options.encoding, wanted or ())
    records = _records(list(_documents(path.read_text(encoding), name)), name, file_options.sheet)
    numbered = [(number, row) for number, record in enumerate(records, 1) for row in _rows(record, (), name)]
    rows = [row for _, row in numbered]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    limits.check_size(name, len(rows), len(keys))
    # A key that is null in one record may hold an object in another.
    outer = {key[:depth] for key in keys for depth in range(1, len(key))}
    keys = [key for key in keys if key not in outer or any(row.get(key) not in (None, "") for row in rows)]
    if len(rows) * len(keys) > limits.MAX_WORKBOOK_CELLS:
        raise InputError(f"{name}: its records span over {limits.MAX_WORKBOOK_CELLS:,} cells. Export it as CSV.")
    uses = Counter(spelling_key(key[-1]) for key in keys)
    headings = [heading_text(key[-1] if uses[spelling_key(key[-1])] == 1 else ".".join(key)) for key in keys]
    cells = {
        heading: _with_days(encode(pa.array([cell_text(row.get(keys[place])) for row in rows], pa.large_string())))
        for heading, place in kept_positions(headings, wanted).items()
    }
    lines = np.array([number for number, _ in numbered], dtype=np.int64)
    sheet = Sheet(name, tuple(filter(None, headings)), cells, lines, tuple(notes))
    # Keys that hardly two records share may be identifiers or names.
    return replace(sheet, headed=len(rows) < 2 or 2 * sum(map(len, rows)) > 3 * len(keys))


def _documents(text: str, name: str) -> Iterator[Any]:
    def without_repeats(pairs: list[tuple[str, Any]]) -> Record:
        if len(record := dict(pairs)) < len(pairs):
            raise InputError(f"{name}: a record has the same key twice, so one value would be lost. Export it again.")
        return record

    decoder, end = json.JSONDecoder(object_pairs_hook=without_repeats), 0
    while (space := _SPACE.match(text, end)) and space.end() < len(text):
        try:
            document, end = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            raise InputError(
                f"{name}: the JSON is broken or cut short on line {error.lineno}, at character {error.colno}. "
                "Export it again."
            ) from None
        yield document


def _records(documents: list[Any], name: str, given: str | None) -> list[Record]:
    found = documents[0] if len(documents) == 1 else documents
    if isinstance(found, dict):
        found = _inside(found, name, given)
    if found == []:
        raise InputError(f"{name}: the extract is empty: it holds no record. Export it again.")
    if not _is_records(found):
        raise InputError(
            f'{name}: this JSON is not a list of records, such as [{{"case_id": 1, "source": "lab"}}, …]. '
            "Export it in that form, or as CSV."
        )
    return list(found)


def _inside(wrapper: Record, name: str, given: str | None) -> Any:
    """The list of records that lies least deep in an object."""
    level = [wrapper]
    while level:
        lists = [(key, value) for one in level for key, value in one.items() if _is_records(value)]
        lists = [(key, value) for key, value in lists if spelling_key(key) == spelling_key(given or "")] or lists
        if len(lists) > 1:
            raise InputError(
                f"{name}: it holds {len(lists):,} lists of records. Name the key of one with the setting `sheet` "
                "(--sheet for `init` and `estimate`)."
            )
        if lists:
            return lists[0][1]
        level = [value for one in level for value in one.values() if isinstance(value, dict)]
    return None


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _rows(record: Record, path: tuple[str, ...], name: str) -> list[Row]:
    """One row, or one for each record in a list that it holds. A list of plain values shares a cell."""
    own: Row = {}
    several: list[list[Row]] = []
    for key, value in record.items():
        if not isinstance(value, dict | list):
            own[*path, key] = value
        elif isinstance(value, list) and not _is_records(value):
            own[*path, key] = "; ".join(map(cell_text, value))
        else:
            inner = [value] if isinstance(value, dict) else value
            rows = [row for one in inner for row in _rows(one, (*path, key), name)]
            if len(rows) == 1:
                own |= rows[0]
            else:
                several.append(rows)
    if len(several) > 1:
        raise InputError(f"{name}: a record holds several lists of records, which make no one table. Export only one.")
    return [own | row for row in several[0]] if several else [own]


def _with_days(column: Column) -> Column:
    """JSON has no dates, and pandas and JavaScript write them as milliseconds since 1970."""
    texts = column.categories.tolist()
    if set(texts) <= {"", "0"} or not all(
        not text or (re.fullmatch(r"-?[0-9]{1,13}", text) and int(text) % _DAY_IN_MILLISECONDS == 0) for text in texts
    ):
        return column
    return recode(column, [text and str(np.datetime64(int(text) // _DAY_IN_MILLISECONDS, "D")) for text in texts])
