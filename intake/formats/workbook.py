"""Excel workbooks, xlsx and xls."""

import zipfile
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from estimation.errors import InputError
from estimation.result import Caveat
from intake.formats.batches import BATCH_ROWS, Batch, Rows, is_empty, texts
from intake.formats.error_cells import ErrorCells, error_cells
from intake.formats.grid import sheet_of_grid
from intake.formats.margins import TOP_ROWS, filled
from intake.formats.workbook_size import check_workbook_size
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from register.file_options import FileOptions
from register.text import spelling_key


def read_workbook(
    path: Path, name: str, wanted: Collection[str] | None, file_options: FileOptions, hints: Collection[str]
) -> Sheet:
    if zipfile.is_zipfile(path):
        check_workbook_size(path, name)
    # From the open file the library tells the format by content, whatever the name's ending.
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
        worksheet, notes = _choose(workbook, name, wanted or hints, file_options.sheet)
        errors = error_cells(path, worksheet.name)
        notes += _leave_out_dragged_formulas(worksheet, errors, name)
        sheet = sheet_of_grid(name, _batches(worksheet, errors), wanted, file_options.header_line)
    return replace(sheet, notes=(*notes, *sheet.notes))


def _choose(
    workbook: CalamineWorkbook, name: str, wanted: Collection[str], given: str | None
) -> tuple[CalamineSheet, list[Caveat]]:
    """The worksheet named, or else the only one that holds the table."""
    about = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if given is not None:
        titles = [sheet.name for sheet in about]
        matches = [title for title in titles if spelling_key(title) == spelling_key(given)]
        matches += [title for number, title in enumerate(titles, 1) if str(number) == given.strip()]
        if not matches:
            raise InputError(f'{name}: there is no sheet "{given}". Set `sheet` to one of: {", ".join(titles)}.')
        return workbook.get_sheet_by_name(matches[0]), []
    titles = [sheet.name for sheet in about if sheet.visible == SheetVisibleEnum.Visible]
    keys = {spelling_key(heading) for heading in wanted}
    best: list[str] = []
    most, chosen = (-1, False), None
    for title in titles:
        worksheet = workbook.get_sheet_by_name(title)
        merit = _merit(worksheet, keys)
        if merit > most:
            best, most, chosen = [], merit, worksheet
        best += [title] if merit == most else []
    if chosen is None:
        raise InputError(f"{name}: the workbook shows no worksheet. Export it again, or name a hidden one as `sheet`.")
    if len(best) > 1 and any(most):
        raise InputError(
            f"{name}: more than one sheet could be the extract: {', '.join(best)}. Name one with the setting `sheet` "
            "(--sheet for `init` and `estimate`)."
        )
    message = f'{name}: of its {len(titles)} sheets, "{best[0]}" was read. To read another, set `sheet`.'
    return chosen, [Caveat("sheet_chosen", message)] if len(titles) > 1 else []


def _merit(worksheet: CalamineSheet, keys: set[str]) -> tuple[int, bool]:
    """How many of the wanted headings it has, and whether it holds a table at all."""
    rows = [texts(row) for row in islice(_rows(worksheet, {}), TOP_ROWS)]
    known = max((len(keys & set(map(spelling_key, row))) for row in rows), default=0)
    return known, sum(filled(row) > 1 for row in rows) > (1 if known else 2)


def _leave_out_dragged_formulas(worksheet: CalamineSheet, errors: ErrorCells, name: str) -> list[Caveat]:
    """Below the table, a lookup fails because there is no case to look up."""
    if not errors:
        return []
    last = max((number for number, row in enumerate(worksheet.iter_rows()) if not is_empty(row)), default=-1)
    below = {number + 1: errors.pop(number) for number in sorted(errors) if number > last}
    shown = ", ".join(sorted({error for row in below.values() for error in row.values()}))
    message = (
        f"{name}: below the table there is nothing but the error {shown} on {on_lines(list(below))}. That was left "
        "out. If cases should stand there, mend the formulas."
    )
    return [Caveat("spreadsheet_error", message)] if below else []


def _rows(worksheet: CalamineSheet, errors: ErrorCells) -> Iterator[list[Any]]:
    """From the worksheet's first row, so that they count as its row numbers do.

    A cell that is merged down over several rows stands for each of them, though only the first holds it.
    """
    if worksheet.start is None:
        return
    merged: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for (top, left), (bottom, right) in worksheet.merged_cell_ranges or ():
        if left == right:
            merged[top].append((left - worksheet.start[1], bottom))
    reaching: list[tuple[int, int, Any]] = []
    for number, row in enumerate(worksheet.iter_rows()):
        for column, error in errors[number].items() if number in errors else ():
            row[column - worksheet.start[1]] = error
        if reaching or number in merged:
            reaching = [(place, bottom, cell) for place, bottom, cell in reaching if number <= bottom]
            # A row that is empty apart from merged cells is only spacing.
            for place, _, cell in reaching if not is_empty(row) else ():
                row[place] = cell
            reaching += [(place, bottom, row[place]) for place, bottom in merged[number] if 0 <= place < len(row)]
        yield row


def _batches(worksheet: CalamineSheet, errors: ErrorCells) -> Iterator[Batch]:
    rows, first = _rows(worksheet, errors), 1
    while batch := list(islice(rows, BATCH_ROWS)):
        yield Rows(batch, np.arange(first, first + len(batch)))
        first += len(batch)
