"""A period's cases as the cells that the model is fitted to."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from estimation.result import Caveat
from estimation.table import pattern_numbers
from estimation.units.cells import Cells, Flags, Floats, Ints, Kinds, ratio, summing
from register.cases import alike
from results.units.scope import Scope, attributes_of_cases, numbered_values

MOST_COEFFICIENTS = 600
MOST_CELLS_TIMES_SOURCES_SQUARED = 1_500_000
"""Time and memory go with these two. Past them, the attributes with most values are left out."""


@dataclass(frozen=True, eq=False)
class Tabulation:
    """`cells` has the `attributes` named, and of the primary sources those that are `active` in the period."""

    scope: Scope
    cells: Cells
    attributes: tuple[str, ...]
    active: Flags
    warnings: tuple[Caveat, ...]

    def parts(self, labels: Ints, size: int, rows: Flags | bool = True) -> tuple[Floats, sparse.csr_array]:
        """For the groups in `rows`, by label: the cases found, and labels × cells, their share of each cell."""
        cells = self.cells
        share = ratio(cells.count * cells.captured.any(axis=1), cells.modelled[cells.cell]) * rows
        parts = sparse.csr_array((share, (labels, cells.cell)), shape=(size, len(cells.unit)))
        return summing(labels, size) @ (cells.count * rows), parts


def tabulate(scope: Scope) -> Tabulation:
    captured = scope.captured()
    active = captured.sum(axis=0) > 0
    attributes = list(attributes_of_cases(scope))
    warnings: list[Caveat] = []
    while True:
        cells = _cells(scope, tuple(attributes), captured, active)
        sources, values = active.sum(), len(cells.kinds.knowable)
        small = (
            values * sources <= MOST_COEFFICIENTS and len(cells.unit) * sources**2 <= MOST_CELLS_TIMES_SOURCES_SQUARED
        )
        if small or not attributes:
            return Tabulation(scope, cells, tuple(attributes), active, tuple(warnings))
        largest = max(reversed(attributes), key=lambda name: len(scope.values(name)))
        attributes.remove(largest)
        warnings.append(Caveat.of("attribute_left_out", attribute=largest))


def _cells(scope: Scope, attributes: tuple[str, ...], captured: Flags, active: Flags) -> Cells:
    values, _ = numbered_values(scope, attributes)
    covered = scope.possible(but_for=attributes)[:, active]
    cell, first = alike(scope.unit, pattern_numbers(covered), *values.T)
    knowable = np.vstack([np.ones((0, len(active)), dtype=bool), *(scope.knowable[name] for name in attributes)])
    kinds = Kinds(values[first], covered[first], knowable[:, active])
    return Cells(kinds, scope.unit[first], len(scope.units) + 1, cell, captured[:, active], scope.count)
