"""Telling which columns are sources and which holds the counts, when nobody has said."""

import re
from collections.abc import Sequence

import numpy as np

from estimation.errors import InputError
from estimation.result import Caveat
from intake.sheets.headings import ATTRIBUTE, BOOKKEEPING, suggests
from intake.sheets.sheet import Sheet
from intake.values.case_counts import COUNT
from intake.values.marks import OTHER, TICKED, Marks
from register.text import code_key, spelling_key

_COUNT_WORDS = re.compile(r"counts?|_?freq(uency)?|n|n[_. ]?cases|(number|no\.?)[_ ]of[_ ]cases|cases|anzahl|effectif")
_MOST_VALUES = 12


def find_count_column(sheet: Sheet, taken: Sequence[str] = ()) -> tuple[str | None, list[Caveat]]:
    """`count`, or else a column of numbers with a heading such as Freq, which R and Stata give it."""
    free = _others(sheet, taken)
    if COUNT in map(spelling_key, free):
        return sheet.heading(COUNT), []
    for heading in free:
        if _COUNT_WORDS.fullmatch(spelling_key(heading)) and _is_numbers(sheet, heading):
            if _is_row_number(sheet, heading):
                continue
            return heading, [Caveat("count_column", f'{sheet.name}: the column "{heading}" was taken for the counts.')]
    return None, []


def holds_marks(sheet: Sheet, heading: str) -> bool:
    """Whether nearly all cells are ticks or their absence. A slip must not make a source vanish from the model."""
    if len(sheet.as_written(heading).categories) > _MOST_VALUES:
        return False
    marks = Marks.read(sheet, heading)
    other = marks.kinds == OTHER
    if not other.any():
        return bool(_values(sheet, heading) - {""})
    few_slips = (marks.kinds == TICKED).any() and other.sum() <= max(1, len(sheet) // 5)
    return bool(few_slips) and not _is_row_number(sheet, heading) and not suggests(heading, ATTRIBUTE)


def find_source_columns(sheet: Sheet, by: Sequence[str], count: str | None) -> tuple[list[str], list[Caveat]]:
    if not sheet.headed:
        raise InputError(f"{sheet.name}: {sheet.describe_headings()}")
    free = _others(sheet, [*by, count or ""])
    marked = [heading for heading in free if holds_marks(sheet, heading)]
    # Beside sources written as 0/1, a column of yes and no says something about the case.
    digits = [heading for heading in marked if _values(sheet, heading) & {"0", "1", "-1", "true", "false"}]
    sources = [heading for heading in marked if len(digits) < 2 or heading in digits or "" in _values(sheet, heading)]
    # Nor is a column a source that says "checked" or "yes" on every row.
    varied = [heading for heading in sources if heading in digits or len(_values(sheet, heading)) > 1]
    sources = varied if len(varied) > 1 else sources
    rest = [heading for heading in free if heading not in sources]
    if count is None and len(sources) > 1:
        _refuse_unnamed_counts(sheet, sources, rest)
    notes = []
    if rest:
        message = (
            f"{sheet.name}: these columns are not marked as the sources are, and were not taken for sources: "
            f"{', '.join(rest[:10])}{' and more' if len(rest) > 10 else ''}. To choose, give --sources."
        )
        notes.append(Caveat("columns_left_out", message))
    if doubtful := [heading for heading in sources if suggests(heading, ATTRIBUTE, BOOKKEEPING)]:
        message = (
            f"{sheet.name}: these columns were taken for sources, but may describe the case: {', '.join(doubtful)}. "
            "If so the estimate is wrong: name the sources with --sources."
        )
        notes.append(Caveat("doubtful_source", message))
    return sources, notes


def _values(sheet: Sheet, heading: str) -> set[str]:
    codes = sheet.codes_of(heading)
    return {code_key(codes.get(value, value)) for value in sheet.column(heading).categories}


def _others(sheet: Sheet, taken: Sequence[str]) -> list[str]:
    keys = set(map(spelling_key, taken))
    return [heading for heading in sheet.headings if spelling_key(heading) not in keys]


def _is_numbers(sheet: Sheet, heading: str) -> bool:
    if sheet.is_repeated(heading):
        return False
    texts = [text for text in sheet.column(heading).categories[:1000] if text]
    numbers = [text for text in texts if re.fullmatch(r"[0-9][0-9.,' \u00a0]*", text)]
    return len(numbers) >= max(1, len(texts) - 1) and not set(numbers) <= {"0", "1"}


def _is_row_number(sheet: Sheet, heading: str) -> bool:
    texts = list(map(str, sheet.column(heading)[:50]))
    return all(text.isdigit() and text.isascii() and len(text) < 16 for text in texts) and bool(
        (np.diff([int(text) for text in texts]) == 1).all()
    )


def _refuse_unnamed_counts(sheet: Sheet, sources: Sequence[str], rest: Sequence[str]) -> None:
    """Rows that each have a pattern of their own, beside a column of numbers, are counts and not cases."""
    numbers = [heading for heading in rest if _is_numbers(sheet, heading) and not _is_row_number(sheet, heading)]
    if not numbers or len(sheet) > 2**15:
        return
    columns = [*sources, *(heading for heading in rest if heading not in numbers)]
    patterns = np.unique(np.column_stack([sheet.column(heading).codes for heading in columns]), axis=0)
    words = all(len(sheet.column(heading).categories) <= len(sheet) / 2 + 1 for heading in columns)
    if words and len(patterns) == len(sheet):
        raise InputError(
            f'{sheet.name}: each pattern stands on one row only, so the column "{numbers[-1]}" may hold counts. If '
            'it does, head it "count" or name it with --count-column. If each row is one case, give --sources.'
        )
