"""The file in which a person decides doubtful pairs: a CSV file that may have been through a spreadsheet."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from estimation.errors import InputError
from intake.formats.any_file import read_sheet
from intake.sheets.problems import on_lines
from register.notifications import ExtractFile
from register.text import spelling_key, spreadsheet_text

FORMAT = "1"
SHOWN = ("first_file", "first_line", "second_file", "second_line", "counted_as", "why")
COMPARED = ("agree", "nearly_agree", "differ", "empty")
_STORED = ("first_key", "second_key", "key_fields", "format")
_HEADINGS = ("decision", *SHOWN, *COMPARED, "comment", *_STORED)

_WORDS = (
    dict.fromkeys(("same", "yes", "y", "1", "true", "match", "join"), True)
    | dict.fromkeys(("different", "no", "n", "0", "false", "apart"), False)
    | dict.fromkeys(("", "?", "unsure"), None)
)
_KEY = re.compile(r"r[0-9a-f]{6}-[0-9a-f]{16}")


@dataclass(frozen=True)
class Entry:
    """One row. `written` is what a person put in it, by heading; `shown` is what each run writes anew."""

    first_key: str
    second_key: str
    key_fields: tuple[str, ...]
    """The fields that the keys were made from. With them, a decision outlasts fields added to the settings."""
    written: Mapping[str, str]
    shown: Mapping[str, str]
    line: int = 0

    @property
    def same(self) -> bool | None:
        return _WORDS[spelling_key(self.written.get("decision", ""))]

    @property
    def touched(self) -> bool:
        return any(self.written.values())


@dataclass(frozen=True)
class DecisionsFile:
    entries: tuple[Entry, ...] = ()
    file: ExtractFile | None = None
    """None where there is no file yet."""


def read_decisions(path: Path, name: str) -> DecisionsFile:
    if not path.exists():
        return DecisionsFile()
    sheet = read_sheet(path, _HEADINGS, name=name)
    lost = [heading for heading in ("decision", *_STORED) if not sheet.has(heading)]
    if lost:
        raise InputError(
            f"{name}: this is not a whole file of doubtful pairs, as it has no column {' or '.join(lost)}. "
            "Restore it from a backup, or name another file as `link.decisions`."
        )
    own = [heading for heading in sheet.headings if spelling_key(heading) not in _HEADINGS]
    if own:
        sheet = read_sheet(path, (*_HEADINGS, *own), name=name)
    columns = {heading: sheet.column(heading).tolist() for heading in (*_HEADINGS, *own)}
    entries = []
    faults: dict[str, list[int]] = {}
    for number, line in enumerate(sheet.lines.tolist()):
        row = {heading: _as_typed(str(cells[number])) for heading, cells in columns.items()}
        if fault := _fault(row):
            faults.setdefault(fault, []).append(line)
            continue
        written = {heading: row[heading] for heading in ("decision", "comment", *own)}
        shown = {heading: row[heading] for heading in (*SHOWN, *COMPARED)}
        fields = tuple(field.strip() for field in row["key_fields"].split("|"))
        entries.append(Entry(row["first_key"].lower(), row["second_key"].lower(), fields, written, shown, line))
    if faults:
        raise InputError(*(f"{name}, {on_lines(lines)}: {fault}" for fault, lines in faults.items()))
    return DecisionsFile(tuple(entries), sheet.file)


def decisions_bytes(entries: Sequence[Entry]) -> bytes:
    """With a byte-order mark, without which Excel misreads accents. Columns that a person added come last."""
    headings = list(dict.fromkeys([*_HEADINGS, *(heading for entry in entries for heading in entry.written)]))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(headings)
    for entry in entries:
        stored = (entry.first_key, entry.second_key, " | ".join(entry.key_fields), FORMAT)
        row = {**entry.written, **entry.shown, **dict(zip(_STORED, stored, strict=True))}
        writer.writerow([spreadsheet_text(row.get(heading, "")) for heading in headings])
    return text.getvalue().encode("utf-8-sig")


def _as_typed(cell: str) -> str:
    """Without the apostrophe that kept a spreadsheet from running it."""
    return cell[1:] if cell == spreadsheet_text(cell[1:]) else cell


def _fault(row: Mapping[str, str]) -> str | None:
    version = re.sub(r"[.,]0+$", "", row["format"])
    if version.isdecimal() and version != FORMAT:
        return f"this release of ascertain reads format {FORMAT} only. Upgrade it, or put the `format` cell back."
    if not (
        _KEY.fullmatch(row["first_key"].lower()) and _KEY.fullmatch(row["second_key"].lower()) and row["key_fields"]
    ):
        return "first_key, second_key or key_fields was changed. Put the cells back, or delete the row."
    if spelling_key(row["decision"]) not in _WORDS:
        return "the decision is neither `same` nor `different`. Write one of those or nothing; remarks go in `comment`."
    return None
