"""From the settings to the notifications of an extract, in any layout."""

from estimation.errors import InputError
from register.extract.assembly import notifications_of
from register.extract.counts import COUNT
from register.extract.files import extract_files
from register.extract.formats import read_sheet
from register.extract.layouts import absent_sources, source_headings
from register.extract.paths import shown_name
from register.extract.problems import Problems
from register.extract.sheet import Sheet
from register.notifications import Notifications
from register.settings import Settings
from register.settings.database import Database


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
