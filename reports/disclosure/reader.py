"""What someone who holds all of a unit's reports can work out, by linear programming.

The reader is taken to know which quarters a revision left alone, and in which direction it moved the others.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

Cell = tuple[str, int]
"""A quarter and its true count. Reports that had the same count for a quarter speak of the same unknown."""
Cells = frozenset[Cell]

# More room than any small count needs, which keeps every programme bounded.
_ROOM = 1000
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Statement:
    """The cases of these cells number from `low` to `high`."""

    cells: Cells
    low: int
    high: int


def total_of(cells: Iterable[Cell]) -> int:
    return sum(count for _, count in cells)


class Reader:
    """`secrets` are the small counts. Each must keep as many possible values as there are small ones."""

    def __init__(self, known: Iterable[Statement], secrets: Iterable[Cells], threshold: int) -> None:
        self._earlier = frozenset(known)
        self._known = set(self._earlier)
        self._secrets = sorted(set(secrets), key=sorted)
        self._wanted = threshold - 2

    def has_heard_of(self, cell: Cell) -> bool:
        return any(cell in statement.cells for statement in self._earlier)

    def may_learn(self, statements: Sequence[Statement]) -> bool:
        """Whether they leave every secret its due. If so, the reader knows them from now on."""
        known = self._known.union(statements)
        if known != self._known:
            for place, spread in enumerate(self._spreads(known)):
                if spread < self._wanted and spread < self._spreads_before[place]:
                    return False
        self._known = known
        return True

    @cached_property
    def _spreads_before(self) -> list[int]:
        """What earlier reports gave away cannot be taken back, and must not stop every later one."""
        return list(self._spreads(self._earlier))

    def _spreads(self, known: Iterable[Statement]) -> Iterator[int]:
        """Each secret's highest possible value less its lowest. The search stops once that is enough."""
        # It is slow to import, and most audits never come here.
        from scipy.optimize import Bounds, LinearConstraint, milp

        statements = list(known)
        cells = sorted({cell for each in (*self._secrets, *(said.cells for said in statements)) for cell in each})
        truth = np.array([count for _, count in cells], dtype=float)
        rows = [[float(cell in said.cells) for cell in cells] for said in statements]
        lows, highs = [float(said.low) for said in statements], [float(said.high) for said in statements]
        for lesser, greater in pairwise(cells):
            if lesser[0] == greater[0]:
                rows.append([float(cell == greater) - float(cell == lesser) for cell in cells])
                lows.append(0)
                highs.append(np.inf)
        constraints = [LinearConstraint(rows, lows, highs)] if rows else []
        # Each solution is a set of counts that fits every report, and serves for the later secrets too.
        worlds = [truth]
        for secret in self._secrets:
            weights = np.array([float(cell in secret) for cell in cells])
            for direction in (-1, 1):
                if _spread(np.dot(worlds, weights)) < self._wanted:
                    worlds.append(milp(direction * weights, constraints=constraints, bounds=Bounds(0, truth + _ROOM)).x)
            yield _spread(np.dot(worlds, weights))


def _spread(values: np.ndarray) -> int:
    return int(np.floor(values.max() + _TOLERANCE) - np.ceil(values.min() - _TOLERANCE))
