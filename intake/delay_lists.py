"""A list of cases with their dates and dates of receipt, from a file or a data frame: what `delays` reads."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from estimation.delays.distribution import Ints, Receipts, day_number, last_receipt
from estimation.errors import InputError
from estimation.result import Caveat
from intake.formats.any_file import read_sheet
from intake.formats.typed import sheet_of_frame
from intake.shapes.counts import find_count_column, likely_counts
from intake.shapes.identifiers import likely_cases, repeats
from intake.shapes.rows import without_rules
from intake.sheets.columns import combinations, encode, recode
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from intake.summary import Read, span_of
from intake.values.case_counts import read_counts
from intake.values.dates import read_dates
from register.file_options import FileOptions
from register.text import spelling_key

_DELAY = "(delay)"
_WEEK = re.compile(r"([0-9]{4})[- ]?W([0-9]{1,2})", re.IGNORECASE)
_WEEK_OF_PANDAS = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})/[0-9]{4}-[0-9]{2}-[0-9]{2}")
_MONTHS = re.compile(r"([12][0-9]{3})(?:[- ]?Q([1-4])|-([0-9]{2}))?", re.IGNORECASE)


@dataclass(frozen=True, eq=False, repr=False)
class DelayList:
    """`dates` and `counts` are of every case with a date. `receipts` are those that also have a date of receipt."""

    dates: Ints
    counts: Ints
    receipts: Receipts
    months: int
    """How many months each date stands for: 1, 3 or 12. It is 0 where dates name a day."""
    notes: tuple[Caveat, ...]
    read: Read

    def days_of(self, first: date | None, last: date | None) -> tuple[int | None, int | None]:
        """As numbers. A month, quarter or year that either day falls in is taken whole."""

        def edge(day: date, after: int) -> int:
            if not self.months:
                return day_number(day)
            month = (((day.year - 1970) * 12 + day.month - 1) // self.months + after) * self.months
            return int(np.datetime64(month, "M").astype("datetime64[D]").astype(np.int64)) - after

        return edge(first, 0) if first else None, edge(last, 1) if last else None


def read_delay_list(
    data: Path | pd.DataFrame,
    dated: str,
    received: str,
    count: str | None = None,
    date_format: str | None = None,
    file_options: FileOptions | None = None,
    ignored: Sequence[str] = (),
) -> DelayList:
    if isinstance(data, pd.DataFrame):
        sheet = sheet_of_frame(data, "The data frame")
    else:
        sheet = read_sheet(data, file_options=file_options, hints=[dated, received])
    needed = {dated: "--date", received: "--received"} | ({count: "--count-column"} if count else {})
    if problems := sheet.problems(needed | dict.fromkeys(ignored, "--ignore-columns")):
        raise InputError(*problems)
    if spelling_key(dated) == spelling_key(received):
        raise InputError(f'--date and --received both name the column "{dated}". Name two columns.')
    sheet = without_rules(sheet)
    sheet = _weeks_as_mondays(sheet, [dated, received])
    dates, receipts = read_dates([(sheet, dated), (sheet, received)], date_format)
    if problems := [
        f'{sheet.name}: column "{heading}" holds no date on {on_lines(sheet.lines[column.unreadable])}. Write a day '
        "(2025-03-31), a week (2025-W14) or a quarter (2025Q1), or leave the cell empty."
        for heading, column in ((dated, dates), (received, receipts))
        if column.unreadable.any()
    ]:
        raise InputError(*problems)

    free = sheet.others([dated, received, *ignored])
    count, notes = (count, []) if count else _count_column(sheet, free, dated, receipts.days - dates.days)
    counts, more = read_counts(sheet, count, np.zeros(len(sheet), bool)) if count else (np.ones(len(sheet), int), [])
    later = np.zeros(len(sheet), bool) if count else _later_rows(sheet, free, dates.days, receipts.days)
    counts = np.where(later, 0, counts)
    has_date = ~np.isnat(dates.days) & (counts > 0)
    both = has_date & ~np.isnat(receipts.days)
    if not both.any():
        raise InputError(f'{sheet.name}: no case has both a "{dated}" and a "{received}". Check the two columns.')
    days, came = (column.days.astype("datetime64[D]").astype(np.int64) for column in (dates, receipts))
    today, early = last_receipt(came[both]), both & (came < days)
    if counts[early].sum() > 0.9 * counts[both].sum():
        raise InputError(
            f"{sheet.name}: nearly every case was received before its date. --date and --received may be swapped."
        )
    remarks = {
        "rows_of_one_case": (
            later,
            "on {} has the identifier and date of another row, and counts once, by its first receipt. If each row is "
            "a case, name the identifier's column with --ignore-columns",
        ),
        "no_date": ((counts > 0) & ~has_date, "has no date on {}, and is left out"),
        "no_receipt": (
            has_date & ~both,
            "has no date of receipt on {}. It is found, and taken to be as slow as others",
        ),
        "received_early": (early, "was received before its date on {}. Check the dates, unless that is usual here"),
        "stray_receipt": (both & (came > today), "was received far later than all others on {}, so that is not today"),
    }
    more += [
        Caveat(code, f"{sheet.name}: the case {words.format(on_lines(sheet.lines[rows]))}.")
        for code, (rows, words) in remarks.items()
        if rows.any()
    ]
    return DelayList(
        days[has_date],
        counts[has_date],
        Receipts(days[both], came[both], counts[both].astype(float), today),
        _months_in_a_date(dates.days[has_date]) if dates.partial[has_date].all() else 0,
        (*sheet.notes, *notes, *more),
        Read(sheet.file.rows, int(counts.sum()), {}, *span_of(pd.Series(dates.days[has_date]), None, dated)),
    )


def _count_column(sheet: Sheet, free: list[str], dated: str, delay: np.ndarray) -> tuple[str | None, list[Caveat]]:
    """A table has each date once for each delay."""
    count, notes = find_count_column(sheet, sheet.others(free))
    if count or not free:
        return count, notes
    sheet = sheet.with_columns({_DELAY: encode(pa.array(delay.astype(str), pa.large_string()))})
    if not (likely := likely_counts(sheet, free, np.ones((len(sheet), 1), bool), [dated, _DELAY])):
        return None, []
    if not likely.sure:
        raise InputError(likely.doubt(sheet.name))
    message = f"{sheet.name}: each pair of dates stands once, so the column {likely.quoted} was taken for the counts."
    return likely.headings[0], [Caveat("count_column", message)]


def _later_rows(sheet: Sheet, free: list[str], dates: np.ndarray, receipts: np.ndarray) -> np.ndarray:
    """In a row for each notification, all but the first received of each case."""
    case, later = likely_cases(sheet, free), np.zeros(len(sheet), bool)
    if repeats(case):
        order = np.argsort(receipts, kind="stable")
        case = combinations(case, pd.factorize(dates, use_na_sentinel=False)[0])
        later[order] = pd.Series(case[order]).duplicated().to_numpy()
    return later


def _months_in_a_date(days: np.ndarray) -> int:
    spacing = np.gcd.reduce(np.diff(np.unique(days.astype("datetime64[M]").astype(np.int64))))
    return int(spacing) if spacing in (3, 12) else 1


def _weeks_as_mondays(sheet: Sheet, headings: list[str]) -> Sheet:
    columns = {spelling_key(heading): sheet.column(heading) for heading in headings}
    mondays = {key: recode(column, [_monday(text) for text in column.categories]) for key, column in columns.items()}
    return replace(sheet, cells={**sheet.cells, **mondays})


def _monday(text: str) -> str:
    if week := _WEEK.fullmatch(text):
        with suppress(ValueError):
            return date.fromisocalendar(int(week[1]), int(week[2]), 1).isoformat()
    return week[1] if (week := _WEEK_OF_PANDAS.fullmatch(text)) else text


def named_day(given: object, flag: str, last: bool) -> date:
    """A day as it is typed. Of a week, month, quarter or year, the first or the `last`."""
    if isinstance(given, date) and given is not pd.NaT:
        return date(given.year, given.month, given.day)
    text = str(given).strip()
    with suppress(ValueError):
        if week := _WEEK.fullmatch(text):
            return date.fromisocalendar(int(week[1]), int(week[2]), 7 if last else 1)
        if named := _MONTHS.fullmatch(text):
            span = pd.Period(f"{named[1]}Q{named[2]}" if named[2] else text)
            return (span.end_time if last else span.start_time).date()
        return date.fromisoformat(text[:10])
    raise InputError(f"{flag} is {text!r}, but must be a day (2025-03-31), a week (2025-W14) or a quarter (2025Q1).")
