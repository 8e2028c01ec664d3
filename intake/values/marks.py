"""Columns of one source each, which mark the cases that the source had."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from intake.values.spellings import BLANKS, MARKS, meanings

TICKED, UNTICKED, BLANK, OTHER = range(4)
KINDS = {text: TICKED if ticked else UNTICKED for text, ticked in MARKS.items()} | dict.fromkeys(BLANKS, BLANK)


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
    def gaps(self) -> NDArray[np.bool_]:
        """Empty cells in a column that otherwise says no in so many words. They may mean "not known"."""
        return (self.kinds == BLANK) & (self.kinds == UNTICKED).any()

    def problems(self, counted: bool) -> list[str]:
        """In a table of counts a gap would move many cases at once, so there it is a problem too."""
        problems = []
        start = f'{self.sheet.name}: the source column "{self.heading}"'
        if (other := self.kinds == OTHER).any():
            problems.append(
                f"{start} holds something other than 0/1, yes/no or x/blank on {on_lines(self.sheet.lines[other])}. "
                "Correct it, or leave the column out of the sources."
            )
        if counted and self.gaps.any():
            problems.append(f"{start} is empty on {on_lines(self.sheet.lines[self.gaps])}. Write 0 or 1 there.")
        return problems
