"""A table of counts for each pattern of sources, as the `table` layout and `estimate` both read it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.result import Caveat
from register.extract.columns import where
from register.extract.counts import read_counts
from register.extract.limits import MAX_VALUES
from register.extract.lines import on_lines
from register.extract.marks import BLANK, OTHER, Marks
from register.extract.problems import Problems
from register.extract.sheet import Sheet
from register.text import spelling_key

_WHOLE = {"total", "totals", "all", "overall", "both"}


@dataclass(frozen=True, eq=False, repr=False)
class Counted:
    """A sheet without its row of totals, and for each row the sources ticked and the number of cases."""

    sheet: Sheet
    ticked: NDArray[np.bool_]
    counts: NDArray[np.int64]


def read_counted(sheet: Sheet, sources: Sequence[str], count: str | None) -> Counted:
    """Without a column of counts each row is one case."""
    sheet = without_bare_totals(sheet, sources, count)
    marks = [Marks.read(sheet, heading) for heading in sources]
    ticked = np.column_stack([column.ticked for column in marks])
    counts, notes = np.ones(len(sheet), dtype=np.int64), list[Caveat]()
    with Problems() as problems:
        problems.add(*(problem for column in marks for problem in column.problems(counted=count is not None)))
        if count is not None:
            counts, notes = read_counts(sheet, count, ticked.sum(axis=1) == 0)
    sheet = replace(sheet, notes=(*sheet.notes, *notes))
    sums = _stratum_of_sums(sheet, counts) if count else np.zeros(len(sheet), dtype=bool)
    return Counted(_without_totals(sheet, sums), ticked[~sums], counts[~sums])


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


def _stratum_of_sums(sheet: Sheet, counts: NDArray[np.int64]) -> NDArray[np.bool_]:
    """A published table may repeat all its strata under "Total", which would count each case twice."""
    for column in sheet.cells.values():
        if len(column.categories) <= MAX_VALUES:
            rows = where(column, lambda text: spelling_key(text) in _WHOLE)
            if counts[rows].sum() == counts[~rows].sum() > 0 and len(np.unique(column.codes[~rows])) > 1:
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
