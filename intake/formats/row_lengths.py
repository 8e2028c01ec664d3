"""Rows with more or fewer cells than there are headings, whose cells may stand under the wrong ones."""

from dataclasses import dataclass, field
from math import inf

import pyarrow.compute as pc

from estimation.errors import InputError
from estimation.result import Caveat
from intake.formats.batches import Batch, Block, Rows, is_empty
from intake.sheets.problems import on_lines


@dataclass
class RowLengths:
    """Some programs leave out the empty cells at the end of a row, and some add them.

    That is believed only of a file in which no row ends in an empty cell of its own, or all rows are padded alike.
    """

    name: str
    cells: int
    """In the row of headings."""
    width: int
    """The same, up to the last heading."""
    short: list[int] = field(default_factory=list)
    padded: list[int] = field(default_factory=list)
    overfull: list[int] = field(default_factory=list)
    first_empty_end: float = inf
    """The first line that has all its cells, and the last of them empty."""

    def evened(self, batch: Batch) -> Batch:
        """Without its empty rows, and with a cell for each heading."""
        short: list[int] = []
        if not (isinstance(batch, Block) and batch.table.num_columns == self.cells):
            rows = batch.rows
            present = [number for number, row in enumerate(rows) if not is_empty(row)]
            batch = Rows([rows[number] for number in present], batch.lines[present])
            if set(map(len, batch.rows)) != {self.cells}:
                short = self._fill_up(batch)
        if self.first_empty_end == inf:
            empty = pc.equal(batch.cells(self.width - 1), "").to_numpy(zero_copy_only=False)
            self.first_empty_end = min(set(batch.lines[empty].tolist()) - set(short), default=inf)
        return batch

    def judge(self, rows: int, foot_line: float) -> list[Caveat]:
        """Of the table's `rows`, which end above `foot_line`."""
        short, padded, long = (
            [line for line in lines if line < foot_line] for lines in (self.short, self.padded, self.overfull)
        )
        ends_empty = self.first_empty_end < foot_line
        if ends_empty and len(padded) < rows:
            long = sorted(long + padded)
        problems = []
        if long:
            problems.append(
                f"{self.name}: there are more cells than headings on {on_lines(long)}. Put quotes around text that "
                "holds the delimiter, or set `delimiter` or `header_line` if the wrong one was taken."
            )
        fewer = f"{self.name}: there are fewer cells than headings on {on_lines(short)}."
        if short and ends_empty:
            problems.append(f"{fewer} Add the cells that are lacking, or export the file again if it was cut short.")
        if problems:
            raise InputError(*problems)
        advice = "The last cells were taken as empty. If one is lacking in the middle, export the file again."
        return [Caveat("short_rows", f"{fewer} {advice}")] if short else []

    def _fill_up(self, batch: Rows) -> list[int]:
        short = []
        for row, line in zip(batch.rows, batch.lines.tolist(), strict=True):
            if len(row) < self.width:
                short.append(line)
                row.extend([""] * (self.width - len(row)))
            elif len(row) > self.cells:
                (self.padded if is_empty(row[self.width :]) else self.overfull).append(line)
        self.short += short
        return short
