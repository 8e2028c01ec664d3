"""Which cases each source could have known. No unit is ever judged on the others."""

from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from estimation.units.cells import Flags, Floats, Ints, summing
from estimation.units.zeros import unreported_values
from register.cases import Cases
from register.period import NO_QUARTER, Period, first_day, quarter_of
from register.settings.sources import Listed, Source
from register.text import UNKNOWN, spelling_key
from results.units.result import StructuralZero

QUARTER_ENDS = ((3, 31), (6, 30), (9, 30), (12, 31))
WITHIN_UNITS = 0.1
"""An attribute goes with the unit when less than this share of its variation lies within units."""


@dataclass(frozen=True, eq=False)
class Scope:
    """Groups of cases, with what the primary sources could know of them.

    `knowable` has for each attribute a table of values × sources. `in_time` is groups × sources.
    """

    cases: Cases
    knowable: dict[str, Flags]
    in_time: Flags
    zeros: tuple[StructuralZero, ...]

    def select(self, rows: Flags) -> "Scope":
        return Scope(self.cases.select(rows), self.knowable, self.in_time[rows], self.zeros)

    def during(self, period: Period) -> "Scope":
        return self if period.quarters is None else self.in_quarters(period.quarters)

    def in_quarters(self, quarters: range) -> "Scope":
        return self.select((self.quarter >= quarters.start) & (self.quarter < quarters.stop))

    @cached_property
    def units(self) -> list[str]:
        return list(self.cases.groups["unit"].cat.categories)

    @cached_property
    def unit(self) -> Ints:
        """Each group's place in `units`. The cases with no unit come after them all."""
        codes = self.cases.groups["unit"].cat.codes.to_numpy(np.int64)
        return np.where(codes < 0, len(self.units), codes)

    @property
    def quarter(self) -> Ints:
        return self.cases.groups["quarter"].to_numpy(np.int64)

    @property
    def count(self) -> Floats:
        return self.cases.groups["count"].to_numpy(float)

    def codes(self, attribute: str) -> Ints:
        return self.cases.attributes[attribute].cat.codes.to_numpy(np.int64)

    def values(self, attribute: str) -> list[str]:
        return list(self.cases.attributes[attribute].cat.categories)

    def possible(self, but_for: tuple[str, ...] = ()) -> Flags:
        """Groups × sources, leaving aside what the attributes `but_for` rule out."""
        possible = self.in_time.copy()
        for attribute, knowable in self.knowable.items():
            if attribute not in but_for and not knowable.all():
                possible &= knowable[self.codes(attribute)]
        return possible

    def captured(self) -> Flags:
        """Groups × sources, without the captures that a source could not have made."""
        return marks(self.cases, "captured") & self.possible()

    def by_unit(self, flags: Flags) -> Floats:
        """Units × columns: the cases for which each column is true. The last row is of the cases with no unit."""
        return summing(self.unit, len(self.units) + 1) @ (flags * self.count[:, None])


def marks(cases: Cases, column: str) -> Flags:
    """A column of pattern numbers as groups × sources."""
    sources = cases.sources if column in ("captured", "notified") else cases.supplementary
    return (cases.groups[column].to_numpy()[:, None] >> np.arange(len(sources))[::-1]) & 1 > 0


def covers(listed: Listed, quarter: Ints, wholly: bool = False) -> Flags:
    """Whether a source or unit was running in any part of each quarter, or `wholly`. Undated cases are covered."""
    inside = np.ones(len(quarter), dtype=bool)
    if start := listed.start:
        inside &= quarter >= quarter_of(start) + (wholly and start != first_day(quarter_of(start)))
    if until := listed.until:
        inside &= quarter <= quarter_of(until) - (wholly and (until.month, until.day) not in QUARTER_ENDS)
    return inside | (quarter == NO_QUARTER)


def find_scope(cases: Cases, sources: tuple[Source, ...]) -> Scope:
    """The structural zeros of the settings, and then those that the whole extract shows."""
    in_time = np.column_stack([covers(source, cases.groups["quarter"].to_numpy()) for source in sources])
    captured = marks(cases, "captured")
    declared = {
        str(name): np.column_stack(
            [_declared(source, str(name), column, captured[:, place]) for place, source in enumerate(sources)]
        )
        for name, column in cases.attributes.items()
    }
    scope = Scope(cases, declared, in_time, ())
    seen = _seen_in_data(scope)
    zeros = [*_listed(scope, declared, "settings"), *_listed(scope, seen, "data")]
    zeros.sort(key=lambda zero: cases.sources.index(zero.source))
    return Scope(cases, {name: declared[name] & seen[name] for name in declared}, in_time, tuple(zeros))


def _listed(scope: Scope, knowable: dict[str, Flags], origin: Literal["settings", "data"]) -> list[StructuralZero]:
    return [
        StructuralZero(source, name, tuple(compress(scope.values(name), ~known)), origin)
        for name, table in knowable.items()
        for source, known in zip(scope.cases.sources, table.T, strict=True)
        if not known.all()
    ]


def _declared(source: Source, attribute: str, column: pd.Series, captured: Flags) -> Flags:
    values = column.cat.categories
    if attribute not in source.only:
        return np.ones(len(values), dtype=bool)
    allowed = {spelling_key(value) for value in source.only[attribute]}
    # A case with no value may be of the kind that the source knows.
    if (column[captured] == UNKNOWN).any():
        allowed.add(UNKNOWN)
    return np.array([spelling_key(value) in allowed for value in values], dtype=bool)


def _seen_in_data(scope: Scope) -> dict[str, Flags]:
    names = attributes_of_cases(scope)
    seen = {name: np.ones_like(table) for name, table in scope.knowable.items()}
    if not names:
        return seen
    values, starts = numbered_values(scope, names)
    candidates = np.array([value != UNKNOWN for name in names for value in scope.values(name)])
    table = np.ones((len(candidates), len(scope.cases.sources)), dtype=bool)
    for source, (possible, captured) in enumerate(zip(scope.possible().T, scope.captured().T, strict=True)):
        table[unreported_values(values, candidates, captured, scope.count * possible), source] = False
    return seen | dict(zip(names, np.split(table, starts[1:]), strict=True))


def attributes_of_cases(scope: Scope) -> tuple[str, ...]:
    """The attributes that vary within units. To allow for one that goes with the unit, like its region, excuses it."""
    count = scope.count * (scope.unit < len(scope.units)) if scope.units else scope.count

    def varies(name: str) -> bool:
        table = sparse.csr_array((count, (scope.unit, scope.codes(name))))
        unusual_in_unit, unusual = count.sum() - table.max(axis=1).sum(), count.sum() - table.sum(axis=0).max()
        return bool(unusual_in_unit > WITHIN_UNITS * unusual)

    return tuple(filter(varies, scope.knowable)) if count.any() else ()


def numbered_values(scope: Scope, attributes: tuple[str, ...]) -> tuple[Ints, Ints]:
    """Groups × attributes, with all their values numbered in one run; and where each attribute's numbers start."""
    starts = np.cumsum([0, *(len(scope.values(name)) for name in attributes)])[:-1]
    codes = np.array([scope.codes(name) for name in attributes], dtype=np.int64)
    return codes.reshape(len(attributes), len(scope.count)).T + starts, starts
