"""The steps that turn a sheet into the layout that the settings name, and the guard on taking a row for a case."""

import numpy as np

from estimation.errors import InputError
from intake.layouts.sources import absent_sources, receipt_heading, source_headings
from intake.shapes.counts import LikelyCounts, against_rows_as_cases, named_counts
from intake.shapes.identifiers import Repeating, case_numbers, joined_identifier, without_rows_of_patients
from intake.shapes.names import one_name_a_row, one_slot_a_row, ticks_of_names, without_codes
from intake.shapes.rows import (
    FORMS,
    rows_of_details,
    with_details_shared,
    without_a_mark,
    without_rows_of_details,
    without_rules,
)
from intake.shapes.ticks import (
    dates_alone,
    earliest_date,
    history_columns,
    ticks_by_codes,
    ticks_by_dates,
    ticks_by_words,
)
from intake.sheets.problems import on_lines
from intake.sheets.sheet import AndTheRest, Sheet
from intake.values.marks import Marks, blank, ticks_column
from register.settings import Settings
from register.settings.extract import EARLIEST, SOURCE_DATES
from register.text import code_key, spelling_key


def with_shape_columns(wanted: list[str], settings: Settings) -> list[str]:
    """The columns that the steps look at, beside those `wanted` for the layout."""
    if settings.layout == "notifications":
        return [*wanted, *FORMS]
    wanted = [*wanted, *filter(None, [settings.columns.source])]
    return AndTheRest(wanted) if settings.layout == "cases" and not settings.columns.case else wanted


def in_layout(sheet: Sheet, settings: Settings) -> Sheet:
    if not len(sheet):
        return sheet
    sheet = without_rules(sheet)
    if slots := [slot.source for slot in settings.further_slots]:
        sheet = without_codes(sheet, [settings.columns.source or "", *slots], settings.marks.unticked)
    sheet = _as_notifications(sheet, settings) if settings.layout == "notifications" else _as_columns(sheet, settings)
    if len(parts := settings.columns.case_parts) > 1:
        sheet = sheet.with_columns({settings.columns.case_heading: joined_identifier(sheet, parts)})
    return sheet


def _as_notifications(sheet: Sheet, settings: Settings) -> Sheet:
    columns, source, known = settings.columns, settings.columns.source or "", _known_names(settings)
    if settings.further_slots:
        first = {role: heading for role in ("source", "label", "received") if (heading := getattr(columns, role))}
        further = [slot.model_dump(exclude_none=True) for slot in settings.further_slots]
        sheet = one_slot_a_row(sheet, [first, *further], known)
    if blank(sheet.column(source)).any():
        sheet = without_rows_of_patients(sheet, columns.case_parts, blank(sheet.column(source)))
        case = case_numbers(sheet, columns.case_parts)
        if (silent := rows_of_details(sheet, case, source, columns.label, settings.detail_rows)).any():
            sheet = without_rows_of_details(sheet, case, silent, source, columns.label, _details(settings))
    return one_name_a_row(sheet, source, known, settings.source_separator)


def _as_columns(sheet: Sheet, settings: Settings) -> Sheet:
    if len(absent_sources(sheet, settings)) == len(settings.all_sources) and sheet.has(settings.columns.source or ""):
        sheet = _spread(sheet, settings.columns.source or "", settings)
    if problems := sheet.problems(absent_sources(sheet, settings)):
        raise InputError(*problems)
    sources = [h for source in settings.all_sources for h in source_headings(source, settings) if sheet.has(h)]
    codes = (*settings.labels.spontaneous, *settings.labels.solicited)
    sheet = ticks_by_codes(sheet, sources, settings.marks.ticked, settings.marks.unticked)
    if settings.columns.date == EARLIEST:
        sheet = sheet.with_columns({EARLIEST: earliest_date(sheet, sources, settings.date_format)})
    if settings.columns.received == SOURCE_DATES:
        sheet = sheet.with_columns({receipt_heading(heading): dates_alone(sheet, heading) for heading in sources})
    sheet = ticks_by_words(ticks_by_dates(sheet, sources), sources, set(map(code_key, codes)))
    if settings.layout == "table":
        return sheet
    if not (parts := settings.columns.case_parts):
        _refuse_other_than_cases(sheet, sources, settings)
        return sheet
    sheet = without_rows_of_patients(sheet, parts, without_a_mark(sheet, sources, codes))
    silent = without_a_mark(sheet, sources, codes)
    return with_details_shared(sheet, case_numbers(sheet, parts), silent, _details(settings)) if silent.any() else sheet


def _spread(sheet: Sheet, heading: str, settings: Settings) -> Sheet:
    """A column for each source, from one column of histories or of names."""
    if columns := history_columns(sheet, heading):
        spread = sheet.with_columns(columns)
        if len(absent_sources(spread, settings)) < len(settings.all_sources) or settings.supplementary:
            return spread
        return sheet.with_columns(history_columns(sheet, heading, settings.source_names))
    known, slots = _known_names(settings), [heading, *(slot.source for slot in settings.further_slots)]
    ticks = {
        code_key(name): rows for name, rows in ticks_of_names(sheet, slots, known, settings.source_separator).items()
    }
    if strange := [rows for name, rows in ticks.items() if name not in known]:
        raise InputError(
            f'{sheet.name}: the column "{heading}" names a source that the settings do not list, on '
            f"{on_lines(sheet.lines[np.any(strange, axis=0)])}. Correct it, or list the source under `sources`, "
            "`supplementary` or another source's `aliases`."
        )
    nowhere = np.zeros(len(sheet), dtype=bool)
    return sheet.with_columns(
        {
            f"{heading}___{source.name}": ticks_column(
                np.any([ticks.get(code_key(n), nowhere) for n in source.names], 0)
            )
            for source in settings.all_sources
        }
    )


def _refuse_other_than_cases(sheet: Sheet, sources: list[str], settings: Settings) -> None:
    """A row is taken for a case only if no unused column looks like counts, or like an identifier that repeats."""
    roles = [heading for _, heading in settings.columns.headings]
    slots = [slot.source for slot in settings.further_slots]
    free = sheet.others([*sources, *roles, *slots, *_details(settings), *settings.ignore_columns])
    if not free:
        return
    ticked = np.column_stack([~Marks.read(sheet, heading).silent for heading in sources])
    found = against_rows_as_cases(
        sheet, free, ticked, [heading for heading in _details(settings) if sheet.has(heading)]
    )
    if counts := named_counts(sheet, free) or (isinstance(found, LikelyCounts) and found.headings[0]):
        raise InputError(
            f'{sheet.name}: the column "{counts}" may hold counts. If it does, set `layout: table` and name it as '
            "`columns.count`. If each row is one case, list it under `ignore_columns`."
        )
    if isinstance(found, Repeating):
        raise InputError(
            f'{sheet.name}: the column "{found.parts[0]}" looks like an identifier, but is not different on each '
            "row. If rows that share it are one case, name it as `columns.case`, which may be a list of columns. If "
            "each row is one case, list it under `ignore_columns`."
        )


def _known_names(settings: Settings) -> set[str]:
    return {code_key(name) for source in settings.all_sources for name in source.names}


def _details(settings: Settings) -> list[str]:
    """The columns that describe the case."""
    headings = [settings.columns.unit, settings.columns.date, *settings.attribute_names, *settings.status_columns]
    return list({spelling_key(heading): heading for heading in headings if heading}.values())
