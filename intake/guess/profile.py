"""What the cells of a column look like."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from intake.layouts.source_columns import holds_marks
from intake.sheets.columns import Column
from intake.sheets.sheet import Sheet
from intake.values.dates import sample_days
from intake.values.spellings import one_spelling
from register.rare_values import shared

FEW = 60
"""The most values that a column of sources, labels or strata is taken to have."""
_SAMPLE = 300
_YEAR_FIRST = re.compile(r"(?:19|20)[0-9]{2}(0[0-9]|1[0-2]|99)([0-3][0-9]|99)?")


@dataclass(eq=False, repr=False)
class Profile:
    sheet: Sheet
    heading: str

    @cached_property
    def column(self) -> Column:
        """Missing where empty. Where the values are few, each has one spelling."""
        column = self.sheet.column(self.heading)
        if len(column.categories) <= 20 * FEW:
            return one_spelling(column).column
        return column.remove_categories([""]) if "" in column.categories else column

    @property
    def size(self) -> int:
        return len(self.column.categories)

    @cached_property
    def sample(self) -> list[str]:
        return list(self.column.categories[:: self.size // _SAMPLE + 1].tolist())

    @cached_property
    def rows(self) -> dict[str, int]:
        """For each value, from the most frequent."""
        counts = self.column.value_counts().sort_values(ascending=False, kind="stable")
        return {str(value): int(count) for value, count in counts.items()}

    def shown(self, case: NDArray[np.integer]) -> list[str]:
        """The values that may be written into the settings or a message, in the order of the categories."""
        return list(self.column.categories[shared(self.column, case)].tolist())

    @property
    def filled(self) -> float:
        return float((self.column.codes >= 0).mean())

    @cached_property
    def marks(self) -> bool:
        return holds_marks(self.sheet, self.heading)

    @cached_property
    def years(self) -> list[int]:
        """Of a sample of the cells, if most are dates."""
        days = sample_days(self.sample)
        return sorted(day.year for day in days) if len(days) > 0.7 * len(self.sample) else []

    @property
    def numeric(self) -> bool:
        return all(re.fullmatch(r"-?[0-9]+([.,][0-9]+)?", value) for value in self.sample)

    @property
    def plain_dates(self) -> bool:
        """Dates that could be nothing else, as numbers could."""
        if not self.years or not self.numeric:
            return bool(self.years)
        found = [_YEAR_FIRST.fullmatch(value) for value in self.sample]
        return all(found) and len({match[1] for match in found if match and match[2]}) > 3

    def varies(self, case: NDArray[np.integer]) -> float:
        """Among the cases with several rows, the share that have several values here."""
        known = (case >= 0) & (self.column.codes >= 0)
        cases = case[known].astype(np.int64)
        pairs = np.unique(cases * self.size + self.column.codes[known])
        several_rows = (np.bincount(cases) > 1).sum()
        return float((np.bincount(pairs // self.size) > 1).sum() / several_rows) if several_rows else 0.0
