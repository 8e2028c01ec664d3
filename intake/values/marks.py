"""Columns of one source each, which mark the cases that the source had."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from intake.sheets.columns import Column, matching, where
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from intake.values.spellings import BLANKS, MARKS, NOT_APPLICABLE, meanings
from register.text import code_key

TICKED, UNTICKED, BLANK, OTHER = range(4)
KINDS = {text: TICKED if ticked else UNTICKED for text, ticked in MARKS.items()} | dict.fromkeys(BLANKS, BLANK)
_BLANK = rf"(?i)^\s*({'|'.join(map(re.escape, sorted(BLANKS)))})\s*$"


def blank(column: Column) -> NDArray[np.bool_]:
    return matching(column, _BLANK)


def ticks_column(ticked: NDArray[np.bool_]) -> Column:
    return pd.Categorical.from_codes(ticked.astype(np.int8), pd.Index(["0", "1"], dtype="str"))


@dataclass(frozen=True, eq=False)
class Marks:
    sheet: Sheet
    heading: str
    kinds: NDArray[np.int8]
    """TICKED, UNTICKED, BLANK or OTHER for each row."""

    @classmethod
    def read(cls, sheet: Sheet, heading: str) -> "Marks":
        column, found = meanings(sheet, heading, KINDS)
        return cls(sheet, heading, np.array([OTHER if kind is None else kind for kind in found], np.int8)[column.codes])

    @property
    def ticked(self) -> NDArray[np.bool_]:
        return self.kinds == TICKED

    @property
    def silent(self) -> NDArray[np.bool_]:
        return (self.kinds == UNTICKED) | (self.kinds == BLANK)

    @property
    def understood(self) -> bool:
        return not (self.kinds == OTHER).any()

    @property
    def gaps(self) -> NDArray[np.bool_]:
        """Empty cells in a column that otherwise says no in so many words. They may mean "not known"."""
        return (self.kinds == BLANK) & (self.kinds == UNTICKED).any()

    def problems(self, empty_is_no: bool) -> list[str]:
        """A dash or N/A was put there on purpose. An empty cell among 0s and 1s may have been forgotten."""
        problems = []
        start = f'{self.sheet.name}: the source column "{self.heading}"'
        if (other := self.kinds == OTHER).any():
            problems.append(
                f"{start} holds something other than 0/1, yes/no or x/blank on {on_lines(self.sheet.lines[other])}. "
                "Correct it, list the register's own codes under `marks` (--ticked and --unticked for `estimate`), or "
                "leave the column out of the sources."
            )
        empty = self.gaps & ~where(self.sheet.column(self.heading), lambda text: code_key(text) in NOT_APPLICABLE)
        if empty.any() and not empty_is_no:
            problems.append(
                f"{start} is empty or NA on {on_lines(self.sheet.lines[empty])}, and says no outright elsewhere. "
                "Write 0 or 1 there. If empty means no, set `marks: {empty_is_no: true}` (--empty-is-no for "
                "`estimate`)."
            )
        return problems
