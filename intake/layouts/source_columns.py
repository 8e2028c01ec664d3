"""Telling which columns hold plain ticks, and which of those are sources, when nobody has said."""

from collections.abc import Sequence

import numpy as np

from intake.sheets.headings import ATTRIBUTE, BOOKKEEPING, VISIT, suggests
from intake.sheets.sheet import Sheet
from intake.values.marks import OTHER, Marks
from intake.values.spellings import BLANKS
from register.text import code_key

_MOST_VALUES = 12
_MANY = 10
_NUMBER = r"\b(no|nr|num\w*|seq\w*|count)\b"


def holds_marks(sheet: Sheet, heading: str) -> bool:
    """Whether nearly all cells are ticks or their absence. A slip must not make a source vanish from the model."""
    if len(sheet.as_written(heading).categories) > _MOST_VALUES:
        return False
    marks = Marks.read(sheet, heading)
    other = marks.kinds == OTHER
    if not other.any():
        return bool(_values(sheet, heading) - {""})
    # Without a no, 1 and 2 are codes, unless the 2 is a sum on the last row.
    few_slips = marks.ticked.any() and (marks.silent.any() or not other[:-1].any())
    few_slips = few_slips and other.sum() <= max(1, len(sheet) // 5)
    return bool(few_slips) and not is_row_number(sheet, heading) and not suggests(heading, ATTRIBUTE, VISIT, _NUMBER)


def plain_sources(sheet: Sheet, free: Sequence[str], several_rows: bool) -> list[str]:
    """Of the `free` columns, those that `estimate` takes for sources.

    "follow_up" or "health_visitor" can number a case's visits only where cases have `several_rows`.
    """
    marked = [heading for heading in free if holds_marks(sheet, heading)]
    other = (BOOKKEEPING, VISIT) if several_rows else (BOOKKEEPING,)
    unkept = [heading for heading in marked if not suggests(heading, *other)]
    marked = unkept if len(unkept) > 1 else marked
    # Beside sources written as 0/1, a column of yes and no says something about the case.
    digits = [heading for heading in marked if _values(sheet, heading) & {"0", "1", "-1", "true", "false"}]
    sources = [h for h in marked if len(digits) < 2 or h in digits or _values(sheet, h) & BLANKS]
    # Nor is a column a source that says "checked" or "yes" on every row.
    varied = [heading for heading in sources if heading in digits or len(_values(sheet, heading)) > 1]
    return _without_attributes(sheet, varied if len(varied) > 1 else sources)


def _without_attributes(sheet: Sheet, sources: list[str]) -> list[str]:
    """A column headed "dead" may be death certificates, but hardly if none of many cases is known from it alone."""
    others = [heading for heading in sources if not suggests(heading, ATTRIBUTE)]
    if len(others) < 2:
        return sources
    unheard = np.all([Marks.read(sheet, heading).silent for heading in others], axis=0)
    ticks = {heading: Marks.read(sheet, heading).ticked for heading in sources}
    return [h for h in sources if h in others or ticks[h].sum() < _MANY or (ticks[h] & unheard).any()]


def is_row_number(sheet: Sheet, heading: str) -> bool:
    texts = list(map(str, sheet.column(heading)[:50]))
    return all(text.isdigit() and text.isascii() and len(text) < 16 for text in texts) and bool(
        (np.diff([int(text) for text in texts]) == 1).all()
    )


def _values(sheet: Sheet, heading: str) -> set[str]:
    codes = sheet.codes_of(heading)
    return {code_key(codes.get(value, value)) for value in sheet.column(heading).categories}
