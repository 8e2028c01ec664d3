"""From the settings to the notifications of an extract, in any layout."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from estimation.errors import InputError
from estimation.result import Caveat
from register.extract.counted import read_counted, without_bare_totals
from register.extract.counts import COUNT
from register.extract.details import read_details
from register.extract.files import extract_files, shown_name
from register.extract.formats import read_sheet
from register.extract.layouts import absent_sources, column_for_each_source, row_for_each_notification, source_headings
from register.extract.limits import check_size
from register.extract.problems import Problems
from register.extract.sheet import Sheet
from register.extract.stack import Stack
from register.notifications import Notifications
from register.settings import Settings
from register.settings.database import Database

_ROW_COLUMNS = (
    "file line case case_ruined count source label source_text label_text unit date received date_unreadable "
    "received_unreadable"
)


def read_extract(settings: Settings) -> Notifications:
    if settings.layout == "lists":
        from register.linkage.lists import read_lists

        return read_lists(settings)
    with Problems() as problems:
        sheets = _read_sheets(settings, problems)
        for sheet in sheets:
            problems.add(*sheet.problems(_needed(sheet, settings)))
    if not any(map(len, sheets)):
        raise InputError(f"{sheets[-1].name}: the extract is empty: it has headings but no rows. Export it again.")
    return notifications_of(sheets, settings, repeats_across_files=False)


def notifications_of(sheets: Sequence[Sheet], settings: Settings, repeats_across_files: bool = True) -> Notifications:
    """Sheets with the settings' headings as notifications. A column that a sheet lacks is empty there.

    Without `repeats_across_files`, a notification that several sheets hold is kept from the last of them only.
    """
    check_size("The extract", rows=sum(map(len, sheets)))
    counts = None
    if settings.layout == "table":
        tables = [
            read_counted(
                sheet, _source_columns(sheet, settings), settings.columns.count or (COUNT if sheet.has(COUNT) else None)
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


def _read_sheets(settings: Settings, problems: Problems) -> list[Sheet]:
    if isinstance(settings.extract, Database):
        from register.extract.database import read_database

        return [read_database(settings.extract, _wanted(settings))]
    sheets = []
    expected = [name for source in settings.all_sources for name in (source.name, *source.aliases)]
    expected += [*settings.labels.spontaneous, *settings.labels.solicited, *settings.units]
    for file in extract_files(settings):
        with problems.gathered():
            sheets.append(read_sheet(file, _wanted(settings), settings.reading, shown_name(file, settings), expected))
    return sheets


def _named_columns(settings: Settings) -> dict[str, str]:
    """Each heading that the settings name, and the setting that names it."""
    unused = {"notifications": {"count"}, "cases": {"source", "count"}, "table": {"source", "case"}}[settings.layout]
    columns = {heading: f"`columns.{key}`" for key, heading in settings.columns if heading and key not in unused}
    strata = {name for strata in settings.strata for name in strata.by}
    return {name: "`strata`" if name in strata else "a setting" for name in settings.attribute_names} | columns


def _wanted(settings: Settings) -> list[str]:
    wanted = list(_named_columns(settings))
    if settings.layout != "notifications":
        wanted += [heading for source in settings.all_sources for heading in source_headings(source, settings)]
    return [*wanted, COUNT] if settings.layout == "table" else wanted


def _needed(sheet: Sheet, settings: Settings) -> dict[str, str]:
    needed = _named_columns(settings)
    # Without counts each row is a case, but a column that no setting explains may be the counts by another name.
    if settings.layout == "table" and settings.columns.count is None and not all(map(sheet.has, sheet.headings)):
        needed[COUNT] = "`columns.count` by default"
    return needed if settings.layout == "notifications" else needed | absent_sources(sheet, settings)


def _source_columns(sheet: Sheet, settings: Settings) -> list[str]:
    return [
        heading
        for source in settings.all_sources
        for heading in source_headings(source, settings)
        if sheet.has(heading)
    ]


def _in_a_later_file(rows: pd.DataFrame, attributes: pd.DataFrame, positions: np.ndarray) -> np.ndarray:
    """Rows are compared as they were understood, since two exports may spell one notification differently."""
    meaning = pd.concat([rows[["case", "source", "label", "unit", "date", "received"]], attributes], axis=1)
    keys = [meaning.iloc[:, place] for place in range(meaning.shape[1])]
    last = pd.Series(positions).groupby(keys, dropna=False, observed=True, sort=False).transform("max").to_numpy()
    # A faulty row is reported wherever it stands.
    sound = (rows["case"] >= 0) & rows["source"].notna() & rows["label"].notna()
    return (positions < last) & (sound & ~rows["date_unreadable"] & ~rows["received_unreadable"]).to_numpy()
