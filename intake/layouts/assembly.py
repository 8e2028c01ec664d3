"""From sheets of text to notifications."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from estimation.errors import InputError
from estimation.result import Caveat
from intake.layouts.details import read_details
from intake.layouts.pattern_table import read_counted, without_bare_totals
from intake.layouts.sources import column_for_each_source, receipt_heading, row_for_each_notification, source_headings
from intake.sheets.limits import check_size
from intake.sheets.problems import Problems
from intake.sheets.sheet import Sheet
from intake.sheets.stack import Stack
from intake.values.case_counts import COUNT
from intake.values.dates import read_dates
from register.counting import usable
from register.notifications import Notifications
from register.settings import Settings
from register.settings.extract import SOURCE_DATES

_ROW_COLUMNS = (
    "file line case case_ruined count source label source_text label_text unit date received date_unreadable "
    "received_unreadable"
)


def notifications_of(sheets: Sequence[Sheet], settings: Settings, repeats_across_files: bool = True) -> Notifications:
    """Sheets with the settings' headings as notifications. A column that a sheet lacks is empty there.

    Without `repeats_across_files`, a notification that several sheets hold is kept from the last of them only.
    """
    check_size("The extract", rows=sum(map(len, sheets)))
    counts = None
    if settings.layout == "table":
        tables = [
            read_counted(
                sheet,
                _source_columns(sheet, settings),
                settings.columns.count or (COUNT if sheet.has(COUNT) else None),
                settings.marks.empty_is_no,
            )
            for sheet in sheets
        ]
        sheets, counts = [table.sheet for table in tables], np.concatenate([table.counts for table in tables])
    elif settings.layout == "cases":
        sheets = [without_bare_totals(sheet, _source_columns(sheet, settings), None) for sheet in sheets]
    stack = Stack(sheets)
    with Problems() as problems:
        with problems.gathered():
            wide = settings.layout in ("cases", "table")
            told = (column_for_each_source if wide else row_for_each_notification)(stack, settings)
        details = read_details(stack, settings, counts)
    notes = [*(note for sheet in sheets for note in sheet.notes), *told.notes, *details.notes]

    origin = told.rows["row"].to_numpy()
    rows, attributes = details.rows, details.attributes
    if wide:
        rows, attributes = (frame.take(origin).reset_index(drop=True) for frame in (rows, attributes))
    rows = pd.concat([rows, told.rows], axis=1)[_ROW_COLUMNS.split()]
    if settings.columns.received == SOURCE_DATES:
        notes += _add_receipts(rows, origin, stack, settings)
    kept = rows["count"].to_numpy() > 0
    if not kept.any():
        raise InputError(f"{sheets[-1].name}: the extract is empty: it holds no case. Export it again.")
    if len(sheets) > 1 and not repeats_across_files:
        repeated = _in_a_later_file(rows, attributes, stack.positions[origin])
        kept &= ~repeated
        if repeated.any():
            message = f"{repeated.sum():,} notifications stand again in a later file, and were counted once."
            notes.append(Caveat("repeated_across_files", message))
    if not kept.all():
        rows, attributes = (frame[kept].reset_index(drop=True) for frame in (rows, attributes))
    return Notifications(rows, attributes, tuple(sheet.file for sheet in sheets), told.labelled, tuple(notes))


def _source_columns(sheet: Sheet, settings: Settings) -> list[str]:
    return [
        heading
        for source in settings.all_sources
        for heading in source_headings(source, settings)
        if sheet.has(heading)
    ]


def _add_receipts(rows: pd.DataFrame, origin: np.ndarray, stack: Stack, settings: Settings) -> list[Caveat]:
    """Give each notification the date in its own source's column. The case's date helps to tell day from month."""
    own = list(dict.fromkeys(heading for sheet in stack.sheets for heading in _source_columns(sheet, settings)))
    headings, sheets = [*map(receipt_heading, own), settings.columns.date], len(stack.sheets)
    read = read_dates([(sheet, heading) for heading in headings for sheet in stack.sheets], settings.date_format)
    for place, heading in enumerate(own):
        dates, there = read[place * sheets : (place + 1) * sheets], (rows["source_text"] == heading).to_numpy()
        rows.loc[there, "received"] = np.concatenate([column.days for column in dates])[origin[there]]
        rows.loc[there, "received_unreadable"] = np.concatenate([column.unreadable for column in dates])[origin[there]]
    if rows["received"].isna().all():
        raise InputError(
            f"{stack.sheets[-1].name}: `columns.received` is `{SOURCE_DATES}`, but no source's column holds dates. "
            "Name the column of the dates of receipt, or take the setting out."
        )
    return [note for column in read[: len(own) * sheets] for note in column.notes]


def _in_a_later_file(rows: pd.DataFrame, attributes: pd.DataFrame, positions: np.ndarray) -> np.ndarray:
    """Rows are compared as they were understood, since two exports may spell one notification differently."""
    meaning = pd.concat([rows[["case", "source", "label", "unit", "date", "received"]], attributes], axis=1)
    keys = [meaning.iloc[:, place] for place in range(meaning.shape[1])]
    last = pd.Series(positions).groupby(keys, dropna=False, observed=True, sort=False).transform("max").to_numpy()
    # A faulty row is reported wherever it stands.
    return (positions < last) & usable(rows)
