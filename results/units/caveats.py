"""Warnings of what weakens the model of attributes and units, for the register's own report."""

from collections.abc import Iterator

from estimation.result import Caveat, Estimate, Interval
from estimation.units.missing import Missing
from register.text import UNKNOWN
from results.units.scope import Scope, marks
from results.units.tabulation import Tabulation

NOTABLE_SHARE = 0.1


def contradictions(scope: Scope) -> Iterator[Caveat]:
    """Captures that the settings' `only` says cannot be."""
    captured = marks(scope.cases, "captured")
    for zero in scope.zeros:
        ruled_out = scope.cases.attributes[zero.attribute].isin(zero.values).to_numpy()
        cases = int(scope.count @ (ruled_out & captured[:, scope.cases.sources.index(zero.source)]))
        if cases and zero.origin == "settings":
            yield Caveat.of("impossible_captures", source=zero.source, count=cases, attribute=zero.attribute)


def weak_spots(table: Tabulation, missing: Missing) -> Iterator[Caveat]:
    scope, cells, unfound = table.scope, table.cells, missing.cases[:, 0]
    found = scope.count.sum()
    no_unit = scope.count @ (scope.unit == len(scope.units)) / found
    if scope.units and no_unit > NOTABLE_SHARE:
        yield Caveat.of("many_without_unit", share=no_unit)
    one_source = cells.modelled @ (cells.kinds.possible.sum(axis=1) == 1) / found
    if one_source > NOTABLE_SHARE:
        yield Caveat.of("one_source_only", share=one_source)
    for name in table.attributes:
        without, parts = table.parts((scope.cases.attributes[name] == UNKNOWN).to_numpy().astype(int), 2)
        if (parts @ unfound)[1] > max(2 * without[1] / found, 2 * NOTABLE_SHARE) * unfound.sum():
            yield Caveat.of("unknown_values_matter", attribute=name)


def disagreement(own: Interval, whole: Estimate) -> Iterator[Caveat]:
    """When the model's `own` interval for the total does not even overlap the register's."""
    total = whole.total
    if own.lower is None or own.upper is None or total.lower is None or total.upper is None:
        return
    if own.lower > total.upper or total.lower > own.upper:
        yield Caveat.of(
            "totals_disagree.too_high" if own.lower > total.upper else "totals_disagree.too_low",
            total=own.estimate,
            lower=own.lower,
            upper=own.upper,
            register=total.estimate,
        )
