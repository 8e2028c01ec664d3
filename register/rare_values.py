"""The one rule on what may leave an extract: a value that the settings list, or that several different cases share.

Any cell may hold a patient's name, as when a row has slipped by one column. Such a value belongs to one case, or to
two with twins. Every other value that a message, page or result shows has passed `shared` first.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date
from difflib import get_close_matches
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from register.text import code_key

FEWEST_CASES = 3
_STRAY_DAYS = 5 * 365
_MOST_MATCHED = 200
"""Looking for the nearest name is slow, and nobody reads as many."""

Role = Literal["source", "label", "unit", "attribute"]


@dataclass(frozen=True, eq=False, repr=False)
class Withheld:
    """What is left of one column's rare values. `cells` has their `file` and `line`, and the `nearest` name or ""."""

    role: Role
    heading: str
    cells: pd.DataFrame

    def among(self, rows: pd.DataFrame) -> NDArray[np.bool_]:
        """Which of these rows stand on its lines."""
        return _on_lines_of(rows, self.cells)

    def beside(self, faulty: pd.DataFrame) -> "Withheld | None":
        """Without the lines of these rows. A row that has slipped is told of once, and not for each of its cells."""
        cells = self.cells[~_on_lines_of(self.cells, faulty)]
        return replace(self, cells=cells) if len(cells) else None


def _on_lines_of(rows: pd.DataFrame, others: pd.DataFrame) -> NDArray[np.bool_]:
    own, other = (pd.MultiIndex.from_frame(frame[["file", "line"]]) for frame in (rows, others))
    return own.isin(other)


def shared(
    column: "pd.Categorical[Any]", case: NDArray[np.integer], count: NDArray[np.integer] | None = None
) -> NDArray[np.bool_]:
    """For each category, whether enough different cases have it. A row whose `case` is -1 proves nothing.

    In a table of counts, a row's case stands for `count` of them.
    """
    count = np.ones(len(case), dtype=np.int64) if count is None else count
    rows = np.flatnonzero((column.codes >= 0) & (case >= 0) & (count > 0))
    cases = np.zeros(len(column.categories), dtype=np.int64)
    # Taking one case off each value, a few times over, is much quicker than sorting a million rows.
    for _ in range(FEWEST_CASES):
        codes, one = column.codes[rows], np.full(len(cases), -1)
        one[codes] = rows
        cases[one >= 0] += count[one[one >= 0]]
        rows = rows[case[rows] != case[one[codes]]]
    return cases >= FEWEST_CASES


def withhold(
    column: "pd.Categorical[Any]", rows: pd.DataFrame, listed: Collection[str], role: Role, heading: str
) -> tuple["pd.Categorical[Any]", Withheld | None]:
    """The column with its rare values missing, and where they stood. `rows` has `file`, `line`, `case` and `count`."""
    keys, values = {"", *map(code_key, listed)}, column.categories.tolist()
    shown = shared(column, rows["case"].to_numpy(), rows["count"].to_numpy())
    rare = [code for code in np.flatnonzero(~shown).tolist() if code_key(values[code]) not in keys]
    if not rare:
        return column, None
    # A unit or an attribute's value is as good as listed once it is shared. An unknown source or label is not.
    names = [*listed, *(column.categories[shown] if role in ("unit", "attribute") else ())]
    nearest = {code: nearest_name(values[code], names) for code in rare[:_MOST_MATCHED]}
    there = np.isin(column.codes, rare)
    cells = rows.loc[there, ["file", "line"]].assign(nearest=[nearest.get(code) or "" for code in column.codes[there]])
    kept = column.remove_categories(column.categories[rare])
    return kept, Withheld(role, heading, cells.drop_duplicates(ignore_index=True)) if there.any() else None


def first_and_last(dates: pd.Series, case: pd.Series) -> tuple[date, date]:
    """A date far from all other cases' could be a date of birth in the wrong cell, so only its year is given."""
    by_case = dates.groupby(case.to_numpy())
    earliest, latest = by_case.min().nsmallest(FEWEST_CASES), by_case.max().nlargest(FEWEST_CASES)
    first, last = earliest.iloc[0].date(), latest.iloc[0].date()
    if (earliest.iloc[-1].date() - first).days > _STRAY_DAYS:
        first = first.replace(month=1, day=1)
    if (last - latest.iloc[-1].date()).days > _STRAY_DAYS:
        last = last.replace(month=12, day=31)
    return first, last


def nearest_name(text: str, names: Iterable[str]) -> str | None:
    """The name that the text may be a slip or an abbreviation for."""
    key, spelt = code_key(text), {code_key(name): name for name in reversed(list(names)) if name}
    stem = key.rstrip(".")
    begun = [name for name in spelt if len(stem) > 2 and name.startswith(stem)]
    # Hospital 3 looks more like Hospital 013 than like Hospital 003.
    numbered = [name for name in spelt if _numbers(name) == _numbers(key)]
    found = get_close_matches(key, numbered, 1, 0.7) or get_close_matches(key, begun, 1, 0)
    found = found or get_close_matches(key, spelt, 1, 0.7)
    return spelt[found[0]] if found else None


def _numbers(name: str) -> list[str]:
    return re.findall(r"0*([0-9]+)", name)
