"""The capture tables of one file or data frame with a column for each source, or its one list.

These are what `estimate` reads.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from estimation.errors import InputError
from estimation.one_list import OneList
from estimation.result import Caveat
from estimation.table import CaptureTable, check_source_count, pattern_numbers
from intake.formats.any_file import read_sheet
from intake.formats.typed import sheet_of_frame
from intake.layouts.pattern_table import read_counted
from intake.layouts.source_columns import holds_marks
from intake.shapes.counts import LikelyCounts, against_rows_as_cases, find_count_column
from intake.shapes.rows import without_rules
from intake.shapes.unaided import Given, with_source_columns
from intake.sheets.limits import refuse_many_strata, refuse_many_values
from intake.sheets.problems import on_lines, withheld_note
from intake.sheets.sheet import Sheet
from intake.sheets.spreadsheet_errors import columns_with_errors, errors_set_aside, refuse_errors
from intake.sheets.stack import Stack
from intake.values.case_counts import COUNT, read_counts
from intake.values.marks import BLANK, UNTICKED, Marks
from intake.values.spellings import one_spelling
from register.file_options import FileOptions
from register.rare_values import withhold
from register.text import UNKNOWN, spelling_key


@dataclass(frozen=True)
class Tables:
    sources: tuple[str, ...]
    """The columns that were taken for sources."""
    count: str | None
    """The column that was taken for the counts. Without one each row is a case."""
    tables: tuple[tuple[dict[str, str], CaptureTable], ...]
    """The whole, whose stratum is empty, and then each stratum."""
    notes: tuple[Caveat, ...]
    rows: int = 0


@dataclass(frozen=True)
class Lists:
    """The same for one list, which has the column `times` in place of sources."""

    times: str
    count: str | None
    lists: tuple[tuple[dict[str, str], OneList], ...]
    notes: tuple[Caveat, ...]
    rows: int


def read_tables(
    data: Path | str | pd.DataFrame,
    sources: Sequence[str] | None = None,
    by: Sequence[str] = (),
    count: str | None = None,
    file_options: FileOptions | None = None,
    **told: Any,
) -> Tables:
    """Without `sources`, they are told from the columns. `told` are the other fields of `Given`."""
    given = Given(sources, by, count, **told)
    sheet = _sheet(data, file_options, [*(sources or ()), *given.named])
    # Sources that have no column at all may stand in a column of histories or of names.
    columns = sources if sources and (any(map(sheet.has, sources)) or not len(sheet)) else ()
    _require(sheet, dict.fromkeys(columns, "--sources") | given.named)
    by = list(dict.fromkeys(map(sheet.heading, by)))
    described = sheet.describe_headings()
    as_read = sheet
    with errors_set_aside(as_read) as plain:
        sheet, sources, count = with_source_columns(plain, given)
        _check_choice(sheet.name, described, sources, by, count)
    refuse_errors(
        as_read, [h for h in columns_with_errors(as_read) if _may_count(h, plain, sheet, sources, count, given)]
    )

    notes: list[Caveat] = []
    names = tuple(map(sheet.heading, sources))
    counted = read_counted(sheet, names, count, given.empty_is_no)
    if not counted.counts.any():
        raise InputError(f"{sheet.name}: the table is empty: every count is 0.")
    sheet, numbers = counted.sheet, pattern_numbers(counted.ticked)
    tables: list[tuple[dict[str, str], CaptureTable]] = [({}, CaptureTable.tally(names, numbers, counted.counts))]
    for heading in by:
        for value, rows in _strata(sheet, heading, counted.counts, notes):
            tables.append(({heading: value}, CaptureTable.tally(names, numbers[rows], counted.counts[rows])))
    refuse_many_strata(len(tables) - 1)
    notes += _blank_notes(sheet, names, count)
    return Tables(names, count and sheet.heading(count), tuple(tables), (*sheet.notes, *notes), sheet.file.rows)


def read_lists(
    data: Path | pd.DataFrame, times: str, adjust: Sequence[str], given: Given, file_options: FileOptions
) -> Lists:
    """Of `given`, only the strata, the counts and the columns to ignore apply."""
    named = given.named | dict.fromkeys(adjust, "--adjust") | {times: "--times"}
    sheet = without_rules(_sheet(data, file_options, [*named]))
    _require(sheet, named)
    if spelling_key(times) in map(spelling_key, [*given.named, *adjust]):
        raise InputError(f'The column "{times}" is named twice. It can be the times, an attribute or the count.')
    attributes = list(dict.fromkeys(map(sheet.heading, [*given.by, *adjust])))
    count, notes = (given.count_column, []) if given.count_column else find_count_column(sheet, [*named])
    if count is None:
        _require_cases(sheet, sheet.others(named), [times, *attributes])
    refuse_errors(sheet, [times, *attributes, *filter(None, [count])])

    seen, _ = read_counts(sheet, times, np.zeros(len(sheet), dtype=bool))
    counts, pointed = read_counts(sheet, count, seen == 0) if count else (np.ones_like(seen), [])
    if not counts.any():
        raise InputError(f"{sheet.name}: the table is empty: every count is 0.")
    strata = {heading: _strata(sheet, heading, counts, notes) for heading in attributes}
    codes = {name: np.argmax([rows for _, rows in strata[name]], axis=0) for name in map(sheet.heading, adjust)}
    whole = OneList(seen, counts, codes)
    lists: list[tuple[dict[str, str], OneList]] = [({}, whole)]
    for heading in dict.fromkeys(map(sheet.heading, given.by)):
        lists += [({heading: value}, whole.select(rows)) for value, rows in strata[heading]]
    refuse_many_strata(len(lists) - 1)
    count = count and sheet.heading(count)
    return Lists(sheet.heading(times), count, tuple(lists), (*sheet.notes, *notes, *pointed), sheet.file.rows)


def _require_cases(sheet: Sheet, free: Sequence[str], used: Sequence[str]) -> None:
    """A list's rows are taken for cases only if no column looks like counts, or like an identifier that repeats."""
    found = against_rows_as_cases(sheet, free, np.ones((len(sheet), 1), dtype=bool), used)
    if isinstance(found, LikelyCounts):
        raise InputError(found.doubt(sheet.name))
    if found:
        raise InputError(
            f'{sheet.name}: the column "{found.parts[0]}" looks like an identifier that repeats. If it is, keep one '
            "row for each case. If each row is one case already, name it with --ignore-columns."
        )


def _sheet(data: Path | str | pd.DataFrame, file_options: FileOptions | None, hints: Sequence[str]) -> Sheet:
    if isinstance(data, pd.DataFrame):
        return sheet_of_frame(data, "The data frame")
    return read_sheet(Path(data), file_options=file_options, hints=[*hints, COUNT])


def _require(sheet: Sheet, columns: dict[str, str]) -> None:
    if problems := sheet.problems(columns):
        raise InputError(*problems)
    if not len(sheet):
        raise InputError(f"{sheet.name}: the table is empty: it has headings but no rows.")


def _may_count(
    heading: str, plain: Sheet, shaped: Sheet, sources: Sequence[str], count: str | None, given: Given
) -> bool:
    """Whether the cases could depend on a column that has errors. `plain` has empty cells in their place."""
    used = {spelling_key(other) for other in (*sources, *filter(None, [count]))}
    if spelling_key(heading) in used or len(shaped) != len(plain) or not all(map(plain.has, sources)):
        return True
    if plain.is_repeated(heading) or spelling_key(heading) in map(spelling_key, given.by):
        return False
    values = set(plain.column(heading).categories) - {""}
    # So few rows may be a table, whose counts were not recognised because of their gaps.
    if count is None and len(plain) <= 8 * 2 ** len(sources) and all(map(str.isdigit, values)):
        return True
    return not given.sources and (not values or holds_marks(plain, heading))


def _check_choice(name: str, headings: str, sources: Sequence[str], by: Sequence[str], count: str | None) -> None:
    taken = [spelling_key(heading) for heading in (*sources, *by, *filter(None, [count]))]
    if twice := [heading for heading in sources if taken.count(spelling_key(heading)) > 1]:
        raise InputError(f'The column "{twice[0]}" is named twice. It can be one source, a stratum or the count.')
    if len(sources) < 2:
        found = f'only one source column, "{sources[0]}"' if sources else "no source column"
        raise InputError(
            f"{name}: there is {found}, and an estimate needs two or more, each holding 0/1, yes/no or x/blank. "
            "For a file with one row for each notification, use `ascertain init` and then `ascertain audit`.",
            f"  {headings}",
        )
    check_source_count(len(sources))


def _strata(sheet: Sheet, heading: str, counts: np.ndarray, notes: list[Caveat]) -> list[tuple[str, np.ndarray]]:
    spelled = one_spelling(sheet.as_written(heading))
    refuse_many_values(heading, spelled.column, int(counts.sum()))
    if spelled.respelled.any():
        notes.append(spelled.note(heading, Stack([sheet]).place))
    rows = pd.DataFrame({"file": sheet.name, "line": sheet.lines, "case": np.arange(len(sheet)), "count": counts})
    column, withheld = withhold(spelled.column, rows, [UNKNOWN], "attribute", heading)
    if withheld:
        notes.append(withheld_note(withheld, f"Its cases are in the whole, and in the stratum {UNKNOWN}."))
    strata = {value: column.codes == code for code, value in enumerate(column.categories.tolist())}
    unknown = column.codes < 0
    for value in [value for value in strata if spelling_key(value) == UNKNOWN]:
        unknown = unknown | strata.pop(value)
    return [*strata.items(), *([(UNKNOWN, unknown)] if unknown.any() else [])]


def _blank_notes(sheet: Sheet, sources: Sequence[str], count: str | None) -> list[Caveat]:
    """What empty cells may hide."""
    marks = [Marks.read(sheet, heading) for heading in sources]
    gaps = np.any([column.gaps for column in marks], axis=0)
    if gaps.any():
        message = (
            f"{sheet.name}: a source's column is empty, N/A or a dash on {on_lines(sheet.lines[gaps])}, which was "
            "taken as 0. "
            "If it means not known, the total is too high."
        )
        return [Caveat("source_cell_empty", message)]
    kinds = np.concatenate([column.kinds for column in marks])
    skipped = int(sheet.lines[-1] - sheet.lines[0]) + 1 - len(sheet)
    if skipped and count is None and len(sheet.headings) == len(sources) and BLANK in kinds and UNTICKED not in kinds:
        message = (
            f"{sheet.name}: {skipped:,} empty rows were left out. If they are cases that no source had, write 0 in "
            "their cells."
        )
        return [Caveat("empty_rows", message)]
    return []
