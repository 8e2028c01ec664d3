"""Rows that are not a case or a notification of their own: rules, and a case's visits, events and forms."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from intake.sheets.columns import Column, combinations, encode, matching, where
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from intake.values.marks import Marks, blank, ticks_column
from register.notifications import OTHERWISE, SPONTANEOUS
from register.text import spelling_key

FORMS = ("redcap_event_name", "redcap_repeat_instrument", "Event Name", "Repeat Instrument")
"""The columns in which REDCap says what a row is, under raw and labelled headings."""

_RULE = r"^[-–—=_+|:* ]*$"
_DASH = r"^[-–—]$"
_NEARLY_ALL = 0.9
_MOST = 0.8

Rows = NDArray[np.bool_]
Numbers = NDArray[np.int64]


def without_rules(sheet: Sheet) -> Sheet:
    """A row of dashes is a line that somebody drew, unless a dash is how each of its columns says no."""
    columns = sorted(sheet.cells.values(), key=lambda column: len(column.categories))
    rules = np.full(len(sheet), len(columns) > 1)
    for column in columns:
        if not rules.any():
            return sheet
        rules &= matching(column, _RULE)
    drawn = np.zeros(len(sheet), dtype=bool)
    for column in columns:
        dashes = matching(column, _DASH)
        drawn |= rules & ~matching(column, r"^\s*$") & ~(dashes & (dashes & ~rules).any())
    if not drawn.any():
        return sheet
    message = f"{sheet.name}: rows of dashes were left out, on {on_lines(sheet.lines[drawn])}."
    return replace(sheet.take(~drawn), rows_read=None).noted("rule_row", message)


def rows_of_details(sheet: Sheet, case: Numbers, source: str, label: str | None, declared: bool) -> Rows:
    """In a row for each notification, the rows that name no source since they are not notifications.

    A source that was forgotten must still fail its check. So the export has to show that it has such rows, and a row
    is not one if most rows of its form name a source.
    """
    silent = blank(sheet.column(source)) & (case >= 0)
    forms = [heading for heading in FORMS if sheet.has(heading)]
    if not silent.any() or silent.all():
        return np.zeros(len(sheet), dtype=bool)
    cases = len(np.unique(case))
    usual = cases >= 10 and len(np.unique(case[silent])) >= _NEARLY_ALL * cases
    if not (declared or forms or usual):
        return np.zeros(len(sheet), dtype=bool)
    labelled = ~blank(sheet.column(label))
    kind = combinations(labelled, *(sheet.column(heading).codes for heading in forms))
    telling = np.bincount(kind, ~silent) / np.bincount(kind)
    return silent & ((telling[kind] < _MOST) | (kind.max() == 0))


def without_rows_of_details(
    sheet: Sheet, case: Numbers, silent: Rows, source: str, label: str | None, compared: Collection[str] = ()
) -> Sheet:
    """Those that have to stay become notifications of a case that was found in another way."""
    shared = with_details_shared(sheet, case, silent, compared)
    left = np.isin(shared.lines, sheet.lines[silent])
    texts = {source: OTHERWISE} | ({label: SPONTANEOUS} if label else {})
    if not left.any():
        return shared
    message = (
        f"{sheet.name}: rows with no source, on {on_lines(shared.lines[left])}, belong to cases that have no "
        "notification, or whose rows disagree. A case with none counts as found in another way."
    )
    columns = {h: encode(pa.array(np.where(left, text, np.asarray(shared.column(h))))) for h, text in texts.items()}
    return shared.with_columns(columns).noted("case_without_source", message)


def with_details_shared(sheet: Sheet, case: Numbers, silent: Rows, compared: Collection[str] = ()) -> Sheet:
    """Give what the `silent` rows say of a case to its other rows, and leave them out.

    A case that has no other row keeps its first. One whose rows disagree in a `compared` column keeps them all, for the
    quality checks to find.
    """
    known = case >= 0
    if not (silent & known).any():
        return sheet
    heard = np.bincount(case[known & ~silent], minlength=case.max() + 1) > 0
    spare = silent & known & (heard[case] | pd.Series(case).duplicated().to_numpy())
    if not spare.any():
        return sheet
    cells, differs, keys = {}, np.zeros(len(sheet), dtype=bool), set(map(spelling_key, compared))
    for key, column in sheet.cells.items():
        filled = ~blank(column) & known
        given = _first_of_case(case, column.codes, filled & spare)
        codes = np.where(~filled & known & (given >= 0), given, column.codes)
        cells[key] = pd.Categorical.from_codes(codes, dtype=column.dtype)
        if key in keys:
            differs |= filled & (codes != _first_of_case(case, codes, ~spare & known))
    spare &= ~np.isin(case, case[differs])
    message = (
        f"{sheet.name}: rows with no source, on {on_lines(sheet.lines[spare])}, were taken as further rows of their "
        "cases, such as visits or forms, and not as cases or notifications."
    )
    return replace(sheet, cells=cells).take(~spare).noted("rows_of_one_case", message) if spare.any() else sheet


def one_row_a_case(sheet: Sheet, case: Numbers, sources: Sequence[str]) -> Sheet:
    """A source had the case if any of its rows says so. Of other columns the first value is kept."""
    _, first = np.unique(case, return_index=True)
    cells: dict[str, Column] = {}
    for key, column in sheet.cells.items():
        given = _first_of_case(case, column.codes, ~blank(column))
        cells[key] = pd.Categorical.from_codes(np.where(given >= 0, given, column.codes), dtype=column.dtype)
    ticks = {
        heading: ticks_column((np.bincount(case, Marks.read(sheet, heading).ticked) > 0)[case]) for heading in sources
    }
    return replace(sheet, cells=cells).with_columns(ticks).take(np.sort(first))


def without_a_mark(sheet: Sheet, sources: Sequence[str], labels: Collection[str] = ()) -> Rows:
    """The rows on which no source's column has a tick, one of the `labels`, or anything that needs a look."""
    silent = np.ones(len(sheet), dtype=bool)
    for heading in sources:
        silent &= Marks.read(sheet, heading).silent & ~where(sheet.column(heading), labels.__contains__)
    return silent


def _first_of_case(case: Numbers, codes: NDArray[np.integer], among: Rows) -> Numbers:
    """For each row, the code on its case's first row `among` these; -1 if there is none."""
    rows = np.flatnonzero(among)
    cases, first = np.unique(case[rows], return_index=True)
    found = np.full(case.max() + 2, -1)
    found[cases] = codes[rows[first]]
    return found[case]
