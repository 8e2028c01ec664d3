"""From the settings to the notifications of an extract, in any layout."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from estimation.errors import InputError
from intake.exclusion import without_excluded
from intake.files import extract_files
from intake.formats.any_file import read_sheet
from intake.layouts.assembly import notifications_of
from intake.layouts.sources import absent_sources, source_headings
from intake.population import read_population
from intake.requests import case_identifiers, with_requests
from intake.shapes.settled import in_layout, with_shape_columns
from intake.sheets.paths import shown_name
from intake.sheets.problems import Problems
from intake.sheets.sheet import Sheet
from intake.sheets.spreadsheet_errors import refuse_errors
from intake.values.case_counts import COUNT
from intake.withholding import without_rare_values
from register.notifications import Notifications
from register.settings import Settings, load_settings
from register.settings.database import Database
from register.settings.extract import EARLIEST, SOURCE_DATES
from register.settings.load import SettingsError
from register.settings.strata import Attribute
from register.text import spelling_key


def read_extract(settings: Settings) -> Notifications:
    if not (settings.population and settings.population.file):
        return _read_any_layout(settings)
    population, file = read_population(settings.population.file, settings)
    notifications, named = None, {spelling_key(name) for name in _named_columns(settings)}
    if more := {name: Attribute() for name in population.subdivisions if spelling_key(name) not in named}:
        # The extract need not have them. The report then says that units are compared without.
        with suppress(InputError):
            notifications = _read_any_layout(settings.model_copy(update={"attributes": settings.attributes | more}))
    notifications = notifications or _read_any_layout(settings)
    return replace(notifications, population=population, files=(*notifications.files, file))


def _read_any_layout(settings: Settings) -> Notifications:
    if settings.layout == "lists":
        from intake.linkage.linking import read_lists

        return read_lists(settings)
    return read_with_identifiers(settings)[0] if settings.requests.log else _admitted(_read(settings)[0], settings)


def read_with_identifiers(settings: Settings) -> tuple[Notifications, pd.DataFrame]:
    """Also what identifies each case number. Only the log of requests and `chase` have a use for that."""
    notifications, sheets = _read(settings)
    identifiers = case_identifiers(notifications, sheets, settings)
    if settings.requests.log:
        notifications = with_requests(notifications, identifiers, settings)
    return _admitted(notifications, settings), identifiers


def _admitted(notifications: Notifications, settings: Settings) -> Notifications:
    """All that leaves the reader passes through here, or for separate lists through the same two steps."""
    return without_rare_values(without_excluded(notifications, settings), settings)


def _read(settings: Settings) -> tuple[Notifications, list[Sheet]]:
    with Problems() as problems:
        sheets = _read_sheets(settings, problems)
        for sheet in sheets:
            problems.add(*sheet.problems(_needed(sheet, settings)))
            with problems.gathered():
                # No quality check would notice that a failed lookup has ruled a case in or out.
                refuse_errors(sheet, settings.status_columns)
    if not any(map(len, sheets)):
        raise InputError(f"{sheets[-1].name}: the extract is empty: it has headings but no rows. Export it again.")
    sheets = [in_layout(sheet, settings) for sheet in sheets]
    return notifications_of(sheets, settings, repeats_across_files=False), sheets


def _read_sheets(settings: Settings, problems: Problems) -> list[Sheet]:
    if isinstance(settings.extract, Database):
        from intake.database.answer import read_database

        return [read_database(settings.extract, _wanted(settings))]
    sheets = []
    expected = [name for listed in (*settings.all_sources, *settings.units) for name in listed.names]
    expected += [*settings.labels.spontaneous, *settings.labels.solicited]
    expected += [value for values in (*settings.exclude.values(), *settings.include.values()) for value in values]
    for file in extract_files(settings):
        with problems.gathered():
            sheets.append(
                read_sheet(file, _wanted(settings), settings.file_options, shown_name(file, settings), expected)
            )
    return sheets


def _named_columns(settings: Settings) -> dict[str, str]:
    """Each heading that the settings name, and the setting that names it."""
    unused = {"notifications": {"count"}, "cases": {"source", "count"}, "table": {"source", "case"}}[settings.layout]
    columns = {heading: f"`columns.{key}`" for key, heading in settings.columns.headings if key not in unused}
    columns.pop(EARLIEST, None)
    columns.pop(SOURCE_DATES, None)
    columns |= {heading: "`further_slots`" for slot in settings.further_slots for _, heading in slot if heading}
    strata = {name for strata in settings.strata for name in strata.by}
    attributes = {name: "`strata`" if name in strata else "a setting" for name in settings.attribute_names}
    statuses = dict.fromkeys(settings.include, "`include`") | dict.fromkeys(settings.exclude, "`exclude`")
    return statuses | attributes | columns


def _wanted(settings: Settings) -> list[str]:
    wanted = list(_named_columns(settings))
    if settings.layout != "notifications":
        wanted += [heading for source in settings.all_sources for heading in source_headings(source, settings)]
    return with_shape_columns([*wanted, COUNT] if settings.layout == "table" else wanted, settings)


def _needed(sheet: Sheet, settings: Settings) -> dict[str, str]:
    needed = _named_columns(settings)
    # Without counts each row is a case, but a column that no setting explains may be the counts by another name.
    if settings.layout == "table" and settings.columns.count is None and not all(map(sheet.has, sheet.headings)):
        needed[COUNT] = "`columns.count` by default"
    one_column = settings.layout == "notifications" or sheet.has(settings.columns.source or "")
    return needed if one_column else needed | absent_sources(sheet, settings)


# With one of these wrong, what the reader says of the extract would only be an echo.
_OF_READING = {
    *("extract", "extract_mode", "layout", "columns", "sources", "supplementary", "labels", "attributes", "link"),
    *("sheet", "encoding", "delimiter", "header_line", "date_format", "exclude", "include"),
    *("further_slots", "source_separator", "detail_rows", "marks", "ignore_columns"),
}


def settings_or_all_problems(
    file: Path | str, extract: Path | str | None = None, output: Path | str | None = None
) -> Settings:
    """As `load_settings`. If they have mistakes, the error also tells of a missing file or column."""
    try:
        return load_settings(file, extract, output)
    except SettingsError as error:
        if error.wrong & _OF_READING or isinstance(error.rest.extract, Database):
            raise
        try:
            read_extract(error.rest)
        except InputError as more:
            raise InputError(*error.problems, *more.problems) from None
        raise
