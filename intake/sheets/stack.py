"""The sheets of an extract, one below the other."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from intake.sheets.columns import Column, joined
from intake.sheets.problems import Lines, on_lines
from intake.sheets.sheet import Sheet


@dataclass(frozen=True, eq=False, repr=False)
class Stack:
    """A column that a sheet lacks is empty there."""

    sheets: Sequence[Sheet]

    @cached_property
    def positions(self) -> NDArray[np.int32]:
        """For each row, the place of its sheet."""
        return np.repeat(np.arange(len(self.sheets), dtype=np.int32), [len(sheet) for sheet in self.sheets])

    @cached_property
    def lines(self) -> Lines:
        return np.concatenate([sheet.lines for sheet in self.sheets])

    @property
    def files(self) -> Column:
        codes, names = pd.factorize(pd.Index([sheet.name for sheet in self.sheets], dtype="str"))
        return pd.Categorical.from_codes(codes[self.positions], names)

    def column(self, heading: str | None) -> Column:
        return joined([sheet.column(heading) for sheet in self.sheets])

    def as_written(self, heading: str | None) -> Column:
        return joined([sheet.as_written(heading) for sheet in self.sheets])

    def codes_of(self, heading: str | None) -> dict[str, str]:
        return {word: code for sheet in self.sheets for word, code in sheet.codes_of(heading).items()}

    def place(self, rows: NDArray[np.bool_]) -> str:
        """Such as `lines 4, 9 of a.csv and line 2 of b.csv`."""
        positions = np.unique(self.positions[rows]).tolist()
        places = [
            f"{on_lines(self.lines[rows & (self.positions == position)])} of {self.sheets[position].name}"
            for position in positions[:3]
        ]
        return " and ".join(places + ([f"in {len(positions) - 3} more files"] if len(positions) > 3 else []))
