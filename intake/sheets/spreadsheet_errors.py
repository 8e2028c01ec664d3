"""What a spreadsheet shows where a formula failed. It says nothing about the case, not even that a cell is empty."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from estimation.errors import InputError
from estimation.result import Caveat
from intake.sheets.columns import distinct, recode, trim
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from register.text import spelling_key

# A closed list, so that a message can quote them. CSV files have them in the language of the spreadsheet.
_ERROR = re.compile(
    r"#(N/[ADB]|NV|SAKNAS!|I/T|Н/Д|GETTING_DATA|#{2,30}"
    r"|[¡¿]?(REF|VALUE|NAME|NUM|NULL|DIV/0|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR|BEZUG|WERT|ZAHL|VALEUR"
    r"|NOM|NOMBRE|NUL|VALOR|NOME|NÚM|NULO|RIF|VALORE|VERW|WAARDE|NAAM|GETAL|DEEL/0|ССЫЛКА|ЗНАЧ)[!?])|Err:5\d\d",
    re.IGNORECASE,
)
_REMEDY = "A formula or lookup has failed there. Mend it, or type in the values."


def is_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(trim(text)))


def error_notes(sheet: Sheet) -> list[Caveat]:
    return [Caveat("spreadsheet_error", message) for message in _messages(sheet, sheet.headings)]


def refuse_errors(sheet: Sheet, headings: Iterable[str]) -> None:
    if messages := _messages(sheet, headings):
        raise InputError(*messages)


def columns_with_errors(sheet: Sheet) -> list[str]:
    return [heading for heading in dict.fromkeys(sheet.headings) if sheet.has(heading) and _errors(sheet, heading)]


@contextmanager
def errors_set_aside(sheet: Sheet) -> Iterator[Sheet]:
    """The sheet with empty cells for its errors, only for telling what its columns are. A failure names them."""
    cells = dict(sheet.cells)
    for heading in columns_with_errors(sheet):
        column = cells[spelling_key(heading)]
        cells[spelling_key(heading)] = recode(column, ["" if is_error(text) else text for text in column.categories])
    try:
        yield replace(sheet, cells=cells)
    except InputError as error:
        raise InputError(*_messages(sheet, sheet.headings), *error.problems) from None


def _errors(sheet: Sheet, heading: str) -> dict[int, str]:
    """By the code of each in the column."""
    values = distinct(sheet.cells[spelling_key(heading)])
    likely = np.flatnonzero(pc.match_substring_regex(values, r"^\s*(#|Err:)").to_numpy(zero_copy_only=False))
    return {code: trim(text) for code in likely.tolist() if is_error(text := values[code].as_py())}


def _messages(sheet: Sheet, headings: Iterable[str]) -> list[str]:
    messages = []
    for heading in filter(sheet.has, dict.fromkeys(headings)):
        codes = sheet.cells[spelling_key(heading)].codes
        lines = {text: sheet.lines[codes == code] for code, text in _errors(sheet, heading).items()}
        if places := [f"{text} on {on_lines(where, shown=10)}" for text, where in lines.items() if len(where)]:
            column = f'the column "{heading}"' if sheet.headed else "a column"
            messages.append(f"{sheet.name}: {column} holds the error {' and '.join(places)}. {_REMEDY}")
    return messages
