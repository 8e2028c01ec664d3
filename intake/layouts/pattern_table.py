"""A table of counts for each pattern of sources, as the `table` layout and `estimate` both read it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.result import Caveat
from intake.sheets.columns import where
from intake.sheets.limits import MAX_VALUES
from intake.sheets.problems import Problems, on_lines
from intake.sheets.sheet import Sheet
from intake.sheets.spreadsheet_errors import refuse_errors
from intake.values.case_counts import read_counts
from intake.values.marks import BLANK, OTHER, Marks
from register.text import spelling_key

_SUMS = re.compile(r"\b(sub)?totals?\b|^(all|overall|both)$")


@dataclass(frozen=True, eq=False, repr=False)
class Counted:
    """A sheet without its row of totals, and for each row the sources ticked and the number of cases."""

    sheet: Sheet
    ticked: NDArray[np.bool_]
    counts: NDArray[np.int64]


def read_counted(sheet: Sheet, sources: Sequence[str], count: str | None, empty_is_no: bool = False) -> Counted:
    """Without a column of counts each row is one case."""
    refuse_errors(sheet, [*sources, *filter(None, [count])])
    sheet = without_bare_totals(sheet, sources, count)
    ticked = np.column_stack([Marks.read(sheet, heading).ticked for heading in sources])
    counts, sums = np.ones(len(sheet), dtype=np.int64), np.zeros(len(sheet), dtype=bool)
    with Problems() as problems:
        if count is not None:
            with problems.gathered():
                captured = ticked.sum(axis=1) > 0
                counts, notes = read_counts(sheet, count, ~captured)
                sums = _rows_of_sums(sheet, counts, captured)
                sheet = _without_totals(replace(sheet, notes=(*sheet.notes, *notes)), sums)
        for heading in sources:
            problems.add(*Marks.read(sheet, heading).problems(empty_is_no))
    return Counted(sheet, ticked[~sums], counts[~sums])


def without_bare_totals(sheet: Sheet, sources: Sequence[str], count: str | None) -> Sheet:
    """A last row with no pattern is left out if it holds the sums of the rows above, though no word says so."""
    if len(sheet) < 3:
        return sheet
    marks = [Marks.read(sheet, heading) for heading in sources]
    last = {int(column.kinds[-1]) for column in marks}
    if count is None:
        sums = OTHER in last and all(sheet.column(c.heading)[-1] == str(c.ticked[:-1].sum()) for c in marks)
    else:
        sums = (OTHER in last or last == {BLANK}) and _ends_in_sum(sheet, count)
    return _without_totals(sheet, sheet.lines == sheet.lines[-1]) if sums else sheet


def _rows_of_sums(sheet: Sheet, counts: NDArray[np.int64], captured: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Subtotals, a total above the table, or all strata again under "Total": each counts every case once more."""
    for column in sheet.cells.values():
        if len(column.categories) <= 2 * MAX_VALUES:
            rows = where(column, lambda text: _SUMS.search(spelling_key(text)))
            cases = counts[~rows].sum()
            # Two strata with patterns of their own, such as "total" and "partial", can be as large by chance.
            summing = len(np.unique(column.codes[~rows])) > 1 or not captured[rows].any()
            times = (1,) if captured[rows].any() else (1, 2)
            if summing and cases and counts[rows].sum() / cases in times:
                return rows
    return np.zeros(len(sheet), dtype=bool)


def _without_totals(sheet: Sheet, rows: NDArray[np.bool_]) -> Sheet:
    if not rows.any():
        return sheet
    note = Caveat(
        "totals_row", f"{sheet.name}: totals of the other rows were left out, on {on_lines(sheet.lines[rows])}."
    )
    cells = {key: column[~rows].remove_unused_categories() for key, column in sheet.cells.items()}
    return replace(sheet, cells=cells, lines=sheet.lines[~rows], notes=(*sheet.notes, note))


def _ends_in_sum(sheet: Sheet, count: str) -> bool:
    try:
        counts, _ = read_counts(sheet, count, np.ones(len(sheet), dtype=bool))
    except InputError:
        return False
    return bool(counts[-1] == counts[:-1].sum() > 0)
