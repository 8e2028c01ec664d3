"""What the model is fitted to: cases counted by unit, kind and capture pattern."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Kinds:
    """Kinds of case, one in each row.

    `values` has a column for each attribute, and numbers the values of all attributes in one run from 0. `knowable`
    says for each such value which sources can know it, and `covered` which can know the kind on all other grounds.
    """

    values: Ints
    covered: Flags
    knowable: Flags

    @property
    def possible(self) -> Flags:
        """Kinds × sources: false at a structural zero."""
        return self.covered & self.knowable[self.values].all(axis=1)

    @property
    def terms(self) -> Ints:
        """Which rows of the coefficients add up to each kind's: the register's own, then one for each value."""
        return np.column_stack([np.zeros(len(self.values), dtype=np.int64), self.values + 1])

    def take(self, rows: Ints) -> "Kinds":
        return replace(self, values=self.values[rows], covered=self.covered[rows])

    def having(self, attribute: int, value: int) -> "Kinds":
        """The same kinds with one attribute set to one value."""
        values = self.values.copy()
        values[:, attribute] = value
        return replace(self, values=values)


@dataclass(frozen=True, eq=False)
class Cells:
    """A cell holds the cases of one kind at one unit; `kinds` and `unit` have a row for each.

    The last of the `units` stands for the cases that have none.

    `cell`, `captured` (one column for each source) and `count` have a row for each pattern seen in a cell. A row
    with no capture counts cases found in another way.
    """

    kinds: Kinds
    unit: Ints
    units: int
    cell: Ints
    captured: Flags
    count: Floats

    def tally(self, counts: Floats) -> Floats:
        """Add up, by cell, a figure or a row of figures for each pattern."""
        return summing(self.cell, len(self.unit)) @ counts

    def by_unit(self, figures: Floats) -> Floats:
        """Add up, by unit, a figure or a row of figures for each cell."""
        return summing(self.unit, self.units) @ figures

    @property
    def found(self) -> Floats:
        return self.tally(self.count)

    @property
    def modelled(self) -> Floats:
        return self.tally(self.count * self.captured.any(axis=1))


def summing(labels: Ints, size: int) -> sparse.csr_array:
    """The matrix that adds up rows by their label. With several columns of labels, a row counts towards each."""
    labels = labels[:, None] if labels.ndim == 1 else labels
    rows = np.repeat(np.arange(len(labels)), labels.shape[1])
    return sparse.csr_array((np.ones(labels.size), (labels.ravel(), rows)), shape=(size, len(labels)))


def ratio(above: Floats, below: Floats) -> Floats:
    """Zero where there is nothing to divide by."""
    above, below = np.broadcast_arrays(above, below)
    return np.divide(above, below, out=np.zeros(above.shape), where=below > 0)
