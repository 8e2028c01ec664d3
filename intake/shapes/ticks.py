"""Other ways to mark a source's column, each turned into 1 and 0: codes, dates, a checkbox's label, a history."""

import re
from collections.abc import Collection, Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from intake.sheets import headings
from intake.sheets.columns import Column, encode, matching, recode
from intake.sheets.headings import suggests
from intake.sheets.sheet import Sheet
from intake.values.dates import read_dates, sample_days
from intake.values.marks import KINDS, blank
from intake.values.spellings import meanings
from register.text import code_key

CHECKBOX = re.compile(r"(.+?)(?:___(.+)|:? \(choice=(.+)\))")
"""How REDCap heads a checkbox: its field, and its code or its label."""

_DATE = (
    r"(?i)[0-9]{1,4}[-/. ]?([0-9]{1,2}|[a-zà-ü]{3,9}\.?)[-/. ,]+[0-9]{2,4}|[0-9][a-z]{3}[0-9]{2}|^[0-9]{4}-[0-9]{2}$"
)
_DIGITS = r"^[0-9]{4,8}(\.[0-9]+)?$"
# Programs write these where a date is left open, and people where it is not known.
_STAND_IN = r"1899|1900|9999|^0+[-/.]0+[-/.]0+"
_HISTORY = re.compile(r"[01]{1,15}")
_SAMPLE = 50


def ticks_by_codes(sheet: Sheet, columns: Sequence[str], ticked: Collection[str], unticked: Collection[str]) -> Sheet:
    known = {code_key(code): "1" for code in ticked} | {code_key(code): "0" for code in unticked}
    new = {}
    for heading in columns if known else ():
        column, found = meanings(sheet, heading, known)
        new[heading] = recode(column, [mark or text for mark, text in zip(found, column.categories, strict=True)])
    return sheet.with_columns(new)


def holds_dates(sheet: Sheet, heading: str) -> bool:
    """Digits alone, but for 20240325, are dates only under a heading that says so."""
    column = sheet.column(heading)
    texts = [text for text in column.categories[:_SAMPLE].tolist() if code_key(text) not in KINDS]
    digits = [text for text in texts if re.match(_DIGITS, text) and not re.fullmatch("(19|20)[0-9]{6}", text)]
    written = len(digits) < len(texts) or suggests(heading, *headings.CASE_DATE)
    return written and len(sample_days(texts)) > 0.7 * len(texts)


def ticks_by_dates(sheet: Sheet, columns: Sequence[str]) -> Sheet:
    """A date is a tick. What is neither a date nor empty stays, and fails a check."""
    dated = {heading: sheet.column(heading) for heading in columns if holds_dates(sheet, heading)}
    return sheet.with_columns({heading: _with_ticks(column, _dated(column)) for heading, column in dated.items()})


def dates_alone(sheet: Sheet, heading: str) -> Column:
    """A source's column with only the cells left that `ticks_by_dates` takes for ticks."""
    column = sheet.column(heading)
    kept = np.bincount(column.codes, _dated(column) & holds_dates(sheet, heading), len(column.categories)) > 0
    return recode(column, [text if keep else "" for keep, text in zip(kept, column.categories.tolist(), strict=True)])


def _dated(column: Column) -> NDArray[np.bool_]:
    return (matching(column, _DATE) | matching(column, _DIGITS)) & ~matching(column, _STAND_IN)


def earliest_date(sheet: Sheet, columns: Sequence[str], date_format: str | None) -> Column:
    """Of the dates in the sources' columns. Where one cannot be read, neither can this."""
    dated = [heading for heading in columns if holds_dates(sheet, heading)]
    days, unreadable = np.full(len(sheet), "NaT", "datetime64[D]"), np.zeros(len(sheet), dtype=bool)
    for heading, dates in zip(dated, read_dates([(sheet, heading) for heading in dated], date_format), strict=True):
        days = np.fmin(days, dates.days.astype("datetime64[D]"))
        unreadable |= dates.unreadable & ~matching(sheet.column(heading), r"^.{0,3}$")
    return encode(pa.array(np.where(unreadable, "?", np.where(np.isnat(days), "", days.astype(str)))))


def own_word(sheet: Sheet, heading: str) -> str | None:
    """The one text in a column that is otherwise empty, if it is no tick and no label. It goes by `code_key`."""
    column = sheet.column(heading)
    if len(column.categories) > 6:
        return None
    texts = set(map(code_key, column[~blank(column)].unique().tolist()))
    word = texts.pop() if len(texts) == 1 else None
    if word is None or word in KINDS or word.startswith("#"):
        return None
    return word if CHECKBOX.fullmatch(heading) or not suggests(word, headings.LABEL_WORD) else None


def ticks_by_words(sheet: Sheet, columns: Sequence[str], labels: Collection[str] = ()) -> Sheet:
    """A checkbox may be exported as its own label. A word that several columns share is more likely a label."""
    found = {heading: word for heading in columns if (word := own_word(sheet, heading)) and word not in labels}
    marked = [heading for heading in columns if not blank(sheet.column(heading)).all()]
    if len(set(found.values())) < (len(found) if len(found) > 1 else len(marked)):
        found = {heading: word for heading, word in found.items() if word in _choices(heading)}
    return sheet.with_columns({h: _with_ticks(sheet.column(h), ~blank(sheet.column(h))) for h in found})


def _histories(sheet: Sheet, heading: str) -> tuple[NDArray[np.bool_], NDArray[np.bool_]] | None:
    """If most cells are capture histories such as 101: the ticks, as rows by sources, and the rows that have none.

    A spreadsheet makes 1 of 001. Where no history starts with 0, short ones get their zeros back.
    """
    column = sheet.column(heading)
    if not 1 < len(column.categories) <= 2**15:
        return None
    texts = [code_key(text) for text in column.categories.tolist()]
    signs = all(re.fullmatch(r"[-+x. ]{2,}|", text) for text in texts)
    letters = str.maketrans("+x-.", "1100", " ") if signs else str.maketrans("ytnf", "1100", " -_,;|'\"()[]")
    texts = [text.translate(letters) for text in texts]
    sound = np.array([bool(_HISTORY.fullmatch(text)) for text in texts])
    if sound.mean() < 0.7 or sound[column.codes].mean() < 0.7:
        return None
    lengths = np.array(list(map(len, texts)))
    if any(text.startswith("0") and len(text) > 1 for text in texts):
        width = int(np.bincount(lengths[column.codes][sound[column.codes]]).argmax())
        sound &= lengths == width
    else:
        width = int(lengths[sound].max())
    digits = [list(text.zfill(width) if good else "0" * width) for text, good in zip(texts, sound, strict=True)]
    return ((np.array(digits) == "1")[column.codes], ~sound[column.codes]) if width > 1 else None


def history_columns(sheet: Sheet, heading: str, names: Sequence[str] = ()) -> dict[str, Column]:
    """A column for each digit, under the `names` if they are as many, or else headed as a checkbox: `ch___1`."""
    if (found := _histories(sheet, heading)) is None:
        return {}
    ticked, faulty = found
    if len(names) != ticked.shape[1]:
        names = [f"{heading}___{place + 1}" for place in range(ticked.shape[1])]
    # What is no history stays in the first column, as a cell that is no mark, to be refused with its line.
    written = np.where(blank(sheet.column(heading)), "?", np.asarray(sheet.column(heading)))
    cells = np.where(faulty[:, None], "", np.where(ticked, "1", "0")).astype(object)
    cells[faulty, 0] = [f"{text}?" if code_key(text) in KINDS else text for text in written[faulty]]
    return {name: encode(pa.array(column, pa.large_string())) for name, column in zip(names, cells.T, strict=True)}


def _choices(heading: str) -> set[str]:
    match = CHECKBOX.fullmatch(heading)
    return {code_key(heading), code_key(match[2] or match[3])} if match else {code_key(heading)}


def _with_ticks(column: Column, rows: NDArray[np.bool_]) -> Column:
    ticked = np.bincount(column.codes, rows, len(column.categories)) > 0
    return recode(
        column, ["1" if tick else text for tick, text in zip(ticked, column.categories.tolist(), strict=True)]
    )
