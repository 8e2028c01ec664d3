"""The likelihood of each case's capture pattern, given that it was captured (after Tilling and Sterne 1999)."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from estimation.units.arrow import Arrow
from estimation.units.capture import Chances, Dependence
from estimation.units.cells import Cells, Floats, Ints, Kinds, summing


@dataclass(frozen=True, eq=False)
class Coefficients:
    """Log odds of capture with a column for each source, and the pairs' log odds ratios.

    The first row of `kinds` is the register's. Each of the others is what one value of an attribute adds to it.
    """

    kinds: Floats
    pairs: Floats
    units: Floats

    @property
    def vector(self) -> Floats:
        return np.concatenate([self.kinds.ravel(), self.pairs, self.units.ravel()])

    def moved(self, step: Floats) -> "Coefficients":
        kinds, pairs, units = np.split(self.vector + step, np.cumsum([self.kinds.size, self.pairs.size]))
        return Coefficients(kinds.reshape(self.kinds.shape), pairs, units.reshape(self.units.shape))


class Likelihood:
    """It keeps of the cases only each cell's count of each term, so its cost does not grow with their number."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.dependence = Dependence.among(cells.count @ cells.captured)
        self._sources = cells.captured.shape[1]
        self._rows = len(cells.kinds.knowable) + 1
        self._modelled = cells.modelled
        self._seen = cells.tally(self.dependence.design(cells.captured) * cells.count[:, None])
        terms, rows = cells.kinds.terms, self._rows
        self._by_row = summing(terms, rows)
        self._by_two_rows = summing((terms[:, :, None] * rows + terms[:, None, :]).reshape(len(terms), -1), rows**2)
        self._by_unit_and_row = summing(cells.unit[:, None] * rows + terms, cells.units * rows)

    @property
    def start(self) -> Coefficients:
        pairs = np.zeros(len(self.dependence.pairs))
        return Coefficients(np.zeros((self._rows, self._sources)), pairs, np.zeros((self.cells.units, self._sources)))

    def chances(self, at: Coefficients, kinds: Kinds, unit_effects: Floats) -> Chances:
        """For any kinds of case, each with any unit's effects."""
        return Chances(self.dependence, at.kinds[kinds.terms].sum(axis=1) + unit_effects, kinds.possible, at.pairs)

    def fitted(self, at: Coefficients) -> Chances:
        return self.chances(at, self.cells.kinds, at.units[self.cells.unit])

    def value(self, at: Coefficients, fitted: Chances) -> float:
        return float(self._to_coefficients(self._seen).vector @ at.vector + self._modelled @ fitted.log_odds_missed)

    def score(self, fitted: Chances) -> Coefficients:
        return self._to_coefficients(self._seen - self._modelled[:, None] * fitted.given_capture)

    def _to_coefficients(self, by_term: Floats) -> Coefficients:
        sources, pairs = np.hsplit(by_term, [self._sources])
        return Coefficients(self._by_row @ sources, pairs.sum(axis=0), self.cells.by_unit(sources))

    def information(self, fitted: Chances) -> Arrow:
        sources, rows, units = self._sources, self._rows, self.cells.units
        by_cell, among_pairs = fitted.information(self._modelled)
        mains = by_cell[:, :, :sources].reshape(len(by_cell), -1)
        mixed = by_cell[:, :, sources:].reshape(len(by_cell), -1)

        def unfold(summed: Floats, first: int) -> Floats:
            return summed.reshape(first, rows, sources, sources).transpose(0, 2, 1, 3).reshape(first * sources, -1)

        with_pairs = (self._by_row @ mixed).reshape(rows * sources, -1)
        corner = np.block([[unfold(self._by_two_rows @ mains, rows), with_pairs], [with_pairs.T, among_pairs]])
        units_with_pairs = self.cells.by_unit(mixed).reshape(units * sources, -1)
        border = np.hstack([unfold(self._by_unit_and_row @ mains, units), units_with_pairs])
        blocks = self.cells.by_unit(mains).reshape(units, sources, sources)
        return Arrow(corner, border.reshape(units, sources, -1), blocks)

    def slopes(self, kinds: Kinds, unit: Ints, chances: Chances) -> sparse.csr_array:
        """How each kind's log odds of being missed change with the vector of coefficients."""
        sources, pairs = np.arange(self._sources), np.arange(len(self.dependence.pairs))
        first_pair = self._rows * self._sources
        first_unit = first_pair + len(pairs)
        starts = np.column_stack([kinds.terms * self._sources, first_unit + unit * self._sources])
        columns = np.hstack(
            [(starts[:, :, None] + sources).reshape(len(unit), -1), np.tile(first_pair + pairs, (len(unit), 1))]
        )
        terms = np.concatenate([np.tile(sources, starts.shape[1]), self._sources + pairs])
        return sparse.csr_array(
            (-chances.given_capture[:, terms].ravel(), columns.ravel(), np.arange(len(unit) + 1) * len(terms)),
            shape=(len(unit), first_unit + self.cells.units * self._sources),
        )
