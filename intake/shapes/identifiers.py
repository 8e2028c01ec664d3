"""Which rows are one case: an identifier in two columns, and identifiers that nobody named."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from intake.shapes.rows import FORMS, Numbers, Rows, with_details_shared
from intake.sheets import headings
from intake.sheets.columns import Column, combinations, distinct, encode, matching
from intake.sheets.headings import suggests
from intake.sheets.sheet import Sheet
from intake.values.dates import sample_days
from intake.values.identifiers import RUINED, read_identifiers
from intake.values.marks import blank

_OF_A_RECORD = r"^(record( ?(id|no|nr|num\w*))?)$"
_BARE = r"^(id|pid|uid|identif\w*|mrn|nhs ?(no|number)|patient|participant|ref|key)$"
_OF_SOMETHING_ELSE = (
    r"\b(mother\w*|maternal|father|family|household|cluster|outbreak|doctor|gp|clinician|user|source|icd\w*|type"
    r"|weight|height|post ?code|zip|year|month|week|day|date|score)\b"
)
_SEQUENCE = r"^seq\w*( no| nr| num\w*)?$"
_OF_A_ROW = r"notif|report|meld|\b(row|line|record|round|contact|form|sample|specimen|test|admission|time ?point)\b"
_INSTANCES = ("redcap_repeat_instance", "Repeat Instance")
_SAMPLE = 200
_TELLING = 7
"""So many coincidences are all absent by chance about one time in a thousand."""


def joined_identifier(sheet: Sheet, parts: Sequence[str]) -> Column:
    """Empty where a part is missing. A part that a spreadsheet ruined stands for the whole, so that it is reported."""
    if len(parts) == 1:
        return sheet.column(parts[0])
    columns = [sheet.column(heading) for heading in parts]
    texts = [distinct(column).take(pa.array(column.codes)) for column in columns]
    whole = pc.binary_join_element_wise(*texts, pa.scalar("\x1f", pa.large_string()))
    for column, text in zip(columns, texts, strict=True):
        whole = pc.if_else(pa.array(read_identifiers(column).case < 0), text, whole)
    return encode(whole)


def case_numbers(sheet: Sheet, parts: Sequence[str]) -> Numbers:
    """A number from 0 for each case; -1 where the identifier is missing, ruined or a word such as NA."""
    identifiers = read_identifiers(joined_identifier(sheet, parts))
    return np.where(identifiers.placeholder, -1, identifiers.case)


def each_a_case(case: Numbers) -> Numbers:
    """The same with numbers that have no gaps, and one of its own for each row that had none."""
    return np.asarray(pd.factorize(np.where(case >= 0, case, -1 - np.arange(len(case))))[0], dtype=np.int64)


def likely_cases(sheet: Sheet, free: Sequence[str]) -> Numbers:
    """By the column whose heading is most like a case's identifier, or the first if it runs as one does."""
    named = [h for h in free if _rank(sheet, h) < 3 and len(sheet.column(h).categories) > max(2, len(sheet) / 100)]
    if named:
        return each_a_case(case_numbers(sheet, [min(named, key=lambda heading: _rank(sheet, heading))]))
    if (first := sheet.headings[0]) in free and _looks_coded(sheet, first) and _together(case_numbers(sheet, [first])):
        return each_a_case(case_numbers(sheet, [first]))
    return np.arange(len(sheet))


def without_rows_of_patients(sheet: Sheet, parts: Sequence[str], silent: Rows) -> Sheet:
    """Where a patient may be two cases, a `silent` row that has only the patient's part tells of them all."""
    if len(parts) < 2 or not (own := silent & (case_numbers(sheet, parts) < 0)).any():
        return sheet
    return with_details_shared(sheet, case_numbers(sheet, parts[:1]), own)


def repeats(case: Numbers) -> int:
    """The rows beyond the first of each case."""
    known = case[case >= 0]
    return len(known) - len(np.unique(known))


def redcap_record(sheet: Sheet) -> str | None:
    """REDCap puts the record's identifier first, whatever the project calls it."""
    if len(sheet.headings) > 1 and sheet.headings[1] in FORMS and sheet.headings[0] not in FORMS:
        return sheet.headings[0]
    if not any(map(sheet.has, FORMS)):
        return None
    # Somebody has moved the columns.
    return next((heading for heading in sheet.others(()) if suggests(heading, _OF_A_RECORD)), None)


def finer_identifier(sheet: Sheet, patient: str, free: Sequence[str], one_row_a_case: bool) -> tuple[str, ...]:
    """The columns that tell apart the cases that share `patient`, as second tumours do; or else `patient` alone.

    Unless `one_row_a_case` is possible, a column that parts nearly all rows numbers notifications, and is passed over.
    """
    case = case_numbers(sheet, [patient])
    others = [heading for heading in free if heading != patient] if repeats(case) else []
    dates = _case_dates(sheet, others)
    for heading in sorted(others, key=lambda heading: not _numbers_cases(sheet, heading)):
        named = _numbers_cases(sheet, heading)
        sequence = suggests(heading, _SEQUENCE)
        if not (named or sequence or (dates and heading not in dates and _could_be_a_part(sheet, heading))):
            continue
        both = case_numbers(sheet, [patient, heading])
        known = both >= 0
        before, after = repeats(case[known]), repeats(both)
        still_linked = after >= max(2, 0.05 * before) or (named and one_row_a_case)
        if before == after or not still_linked or (not named and known.mean() < 0.95):
            continue
        if named or sequence or any(_settles(sheet.column(date), case, both) for date in dates):
            return (
                (heading,) if known.all() and repeats(case_numbers(sheet, [heading])) == after else (patient, heading)
            )
    return (patient,)


@dataclass(frozen=True)
class Repeating:
    """Columns that seem to identify a case on several rows. If not `sure`, only a person can say."""

    parts: tuple[str, ...]
    sure: bool


def repeating_identifier(sheet: Sheet, free: Sequence[str], ticked: NDArray[np.bool_]) -> Repeating | None:
    """Among the `free` columns, one that speaks against taking each row for a case. `ticked` is rows by sources."""
    named = [heading for heading in free if _rank(sheet, heading) < 3]
    for heading in sorted(free, key=lambda heading: _rank(sheet, heading)):
        if heading not in named and not _looks_coded(sheet, heading):
            continue
        parts = finer_identifier(sheet, heading, free, one_row_a_case=True) if heading in named else (heading,)
        case = case_numbers(sheet, parts)
        if repeats(case):
            sure = _judged(sheet, heading, case, ticked)
            if sure is False and (second := _second_part(sheet, case, [h for h in free if h not in parts], ticked)):
                return Repeating((*parts, second), sure=True)
            if sure is not None:
                return Repeating(parts, sure)
        elif (case >= 0).all() and (_rank(sheet, heading) == 0 or parts != (heading,)):
            return None
        elif parts != (heading,) and not ticked[case < 0].any():
            return Repeating(parts, sure=True)
        elif heading == sheet.headings[0] and _apart(np.maximum.accumulate(case), ticked):
            # A report that is laid out for reading gives the identifier on a case's first row only.
            return Repeating(parts, sure=False)
    return None


def _judged(sheet: Sheet, heading: str, case: Numbers, ticked: NDArray[np.bool_]) -> bool | None:
    """True if the rows that share a value are one case, False if they may be, None if the column is something else."""
    rank, known = _rank(sheet, heading), case[case >= 0]
    values = len(np.unique(known))
    if heading == redcap_record(sheet):
        return True
    if values < 2 or 2 * len(known) < len(case):
        return None
    together = _together(case)
    many = values > len(case) / 8
    marked = ticked.any(axis=1)
    if not repeats(case[marked]) and (rank < 3 or repeats(case) >= max(_TELLING, 0.9 * (~marked).sum())):
        # It is unique among the rows that have a source, and the others belong to those.
        return True
    apart = _apart(case, ticked)
    if apart or _copied(case, ticked):
        return bool(rank < 3 or (apart and together))
    if rank < 3 and many:
        of_the_case = rank == 0 or suggests(heading, _OF_A_RECORD)
        return bool(of_the_case and (together or repeats(case) < _TELLING))
    return False if many and together and heading == sheet.headings[0] else None


def _second_part(sheet: Sheet, case: Numbers, others: Sequence[str], ticked: NDArray[np.bool_]) -> str | None:
    """A column that numbers a patient's rows, where each is a whole case: it has its own sources and its own date."""
    if not ticked.any(axis=1).all() or (case < 0).any() or (ticked.sum(axis=1) == 1).all() or _copied(case, ticked):
        return None
    dates = [sheet.column(h) for h in _case_dates(sheet, others) if not blank(sheet.column(h)).any()]
    dated = any(_settles(date, case, np.arange(len(case))) for date in dates)
    if (dates and not dated) or repeats(case) > len(case) / 3:
        return None
    for heading in others:
        if suggests(heading, headings.VISIT, headings.ATTRIBUTE, _OF_A_ROW):
            continue
        codes = sheet.column(heading).codes
        if combinations(case, codes).max() + 1 < len(case) or not matching(sheet.column(heading), "[0-9]").all():
            continue
        counts_up = np.sort(np.bincount(codes))[-2:].sum() >= 0.9 * len(case)
        if suggests(heading, _SEQUENCE) or (dated and (counts_up or suggests(heading, headings.NUMBERING))):
            return heading
    return None


def _case_dates(sheet: Sheet, free: Sequence[str]) -> list[str]:
    return [h for h in free if not suggests(h, *headings.RECEIVED, headings.VISIT) and _holds_dates(sheet, h)]


def _rank(sheet: Sheet, heading: str) -> int:
    """0 for a heading that names the case, 1 the patient, 2 a record, and 3 for any other."""
    if heading == redcap_record(sheet) or suggests(heading, headings.CASE[0], headings.EPISODE + r" ?id$"):
        return 0 if not suggests(heading, *headings.UNIT, r"\b(type|of|index|confirmed)\b") else 3
    if suggests(heading, headings.CASE[1]) and not suggests(heading, r"mother|father"):
        return 1
    return 2 if suggests(heading, _OF_A_RECORD, _BARE) else 3


def _together(case: Numbers) -> bool:
    """Whether rows that share a value follow each other."""
    known = case[case >= 0]
    return bool((np.diff(known) != 0).sum() + 1 == len(np.unique(known)))


def _apart(case: Numbers, ticked: NDArray[np.bool_]) -> bool:
    """Whether rows that share a value hardly ever tick the same source, as rows of different cases often would."""
    known = case >= 0

    def pairs(rows: NDArray[np.bool_]) -> float:
        sizes = np.bincount(case[rows]).astype(float)
        return float(sizes @ (sizes - 1) / 2)

    expected = pairs(known) * float((ticked.mean(axis=0) ** 2).sum())
    return expected >= _TELLING and sum(pairs(known & column) for column in ticked.T) <= expected / 5


def _copied(case: Numbers, ticked: NDArray[np.bool_]) -> bool:
    """Whether rows that share a value always tick the same sources, in a column that is no mere name of the pattern."""
    known = case >= 0
    pattern = combinations(*ticked[known].T)
    by_chance = float(((np.bincount(pattern) / len(pattern)) ** 2).sum())
    values = len(np.unique(case[known]))
    same = combinations(case[known], pattern).max() + 1 == values
    return bool(same and values > 2 * (pattern.max() + 1) and repeats(case) * -np.log(by_chance) >= _TELLING)


def _looks_coded(sheet: Sheet, heading: str) -> bool:
    column = sheet.column(heading)
    if len(column.categories) < max(5, len(sheet) / 100):
        return False
    if suggests(heading, _OF_SOMETHING_ELSE, headings.ATTRIBUTE, *headings.UNIT) or heading in _INSTANCES:
        return False
    measured = matching(column, r"^-?[0-9]+[.,][0-9]+$").mean() > 0.2 and not matching(column, RUINED).any()
    return not measured and not _holds_dates(sheet, heading)


def _holds_dates(sheet: Sheet, heading: str) -> bool:
    sample = [text for text in sheet.column(heading).categories[:_SAMPLE].tolist() if text]
    named = suggests(heading, *headings.CASE_DATE) and not suggests(heading, headings.NUMBERING)
    written = named or not all(map(str.isdigit, sample))
    return written and len(sample) > 1 and len(sample_days(sample)) > 0.7 * len(sample)


def _numbers_cases(sheet: Sheet, heading: str) -> bool:
    """By its heading, or as the instance of a REDCap form that is named for tumours and the like."""
    if heading in _INSTANCES:
        forms = {form for name in FORMS[1::2] for form in sheet.column(name).categories.tolist() if form}
        return len(forms) == 1 and suggests(forms.pop(), rf"\b{headings.EPISODE}")
    number = r"(id|no|nr|n|num\w*|seq\w*( no| num\w*)?|ref|key|index|order)"
    named = suggests(heading, rf"^({number} (de |du |del )?)?{headings.EPISODE}( ?{number})?$")
    return named and bool(matching(sheet.column(heading), r"^$|[0-9]|^[A-Za-z]$").all())


def _could_be_a_part(sheet: Sheet, heading: str) -> bool:
    if suggests(heading, headings.ATTRIBUTE, headings.VISIT, *headings.SOURCE, headings.LABEL[0]):
        return False
    return suggests(heading, *headings.UNIT) or bool(matching(sheet.column(heading), "[0-9]").all())


def _settles(date: Column, case: Numbers, finer: Numbers) -> bool:
    """Whether the dates that differ within `case` agree within `finer`."""

    def with_two_dates(numbers: Numbers) -> int:
        rows = (numbers >= 0) & ~blank(date)
        return int((pd.Series(date.codes[rows]).groupby(numbers[rows]).nunique() > 1).sum())

    before = with_two_dates(case)
    return before >= 3 and with_two_dates(finer) <= before / 10
