"""The register's cases, reduced to counts."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from estimation.table import CaptureTable
from register.period import Period
from register.settings.section import Condition
from register.text import spelling_key


@dataclass(frozen=True, eq=False, repr=False)
class Cases:
    """One row for each group of cases that are alike in every column. Nothing here tells one case from another.

    The columns of `groups`:

    - `count` (int): the cases in the group
    - `unit` (category): missing where none is known. The categories are all units, the settings' included
    - `quarter` (int): of the case's date, as `period.quarter_of` numbers them; NO_QUARTER where it has none
    - `captured` (int): the pattern number of its captures, over `sources`
    - `notified` (int): the same with solicited notifications counted
    - `supplemented` (int): the pattern number of spontaneous notifications over `supplementary`
    - `supplementary_notified` (int): the same with solicited notifications counted
    - `only_solicited` (bool): no source of any kind told of it unasked

    `attributes` has the same index and a category column for each attribute, with UNKNOWN for no value.
    """

    sources: tuple[str, ...]
    supplementary: tuple[str, ...]
    groups: pd.DataFrame
    attributes: pd.DataFrame

    @property
    def found(self) -> int:
        return int(self.groups["count"].sum())

    def table(self, pattern: str = "captured") -> CaptureTable:
        return CaptureTable.tally(self.sources, self.groups[pattern], self.groups["count"])

    def select(self, rows: NDArray[np.bool_]) -> "Cases":
        return replace(self, groups=self.groups[rows], attributes=self.attributes[rows])

    def during(self, period: Period) -> "Cases":
        quarters = period.quarters
        return self if quarters is None else self.select(self.groups["quarter"].isin(quarters).to_numpy())

    def meeting(self, condition: Condition) -> NDArray[np.bool_]:
        """Which groups have, for each attribute named, one of the values listed."""
        rows = np.ones(len(self.groups), dtype=bool)
        for attribute, values in condition.items():
            column, wanted = self.attributes[attribute], {spelling_key(value) for value in values}
            rows &= column.isin([value for value in column.cat.categories if spelling_key(value) in wanted]).to_numpy()
        return rows


def alike(*columns: ArrayLike) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """A number for each row, shared by the rows that agree in every column; and the first row with each number."""
    labels = pd.DataFrame(dict(enumerate(columns))).groupby(list(range(len(columns)))).ngroup().to_numpy()
    return np.asarray(labels, dtype=np.int64), np.unique(labels, return_index=True)[1]
