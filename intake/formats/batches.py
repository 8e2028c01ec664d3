"""Some rows of a text file or a worksheet, and the line on which each starts."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import pyarrow as pa

from intake.sheets.columns import cell_text, trim
from intake.sheets.problems import Lines

BATCH_ROWS = 4096


@dataclass(frozen=True)
class Rows:
    """Of any length, with cells of any type. Some may be empty."""

    rows: list[list[Any]]
    lines: Lines

    def cells(self, position: int) -> pa.Array:
        cells = list(map(itemgetter(position), self.rows))
        return pa.array(cells if set(map(type, cells)) == {str} else list(map(cell_text, cells)), pa.string())

    def last(self, number: int) -> list[list[Any]]:
        return self.rows[-number:]


@dataclass(frozen=True)
class Block:
    """Rows of text, all as long and none empty, held by column. No cell need become a Python object."""

    table: pa.Table
    lines: Lines

    @property
    def rows(self) -> list[list[Any]]:
        return self.last(len(self.lines))

    def cells(self, position: int) -> pa.Array:
        return self.table.column(position).combine_chunks()

    def last(self, number: int) -> list[list[Any]]:
        return [list(row) for row in zip(*(column[-number:].to_pylist() for column in self.table.columns), strict=True)]


Batch = Rows | Block


def texts(row: Sequence[Any]) -> list[str]:
    return [trim(cell_text(cell)) for cell in row]


def is_empty(row: Sequence[Any]) -> bool:
    return not any(trim(cell_text(cell)) for cell in row)
