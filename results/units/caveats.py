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
            yield Caveat(
                "impossible_captures",
                f"{zero.source} reported {cases} of the period's cases whose {zero.attribute} its `only` setting rules "
                "out. The model of attributes and units leaves those captures out. Correct the cases or the setting.",
            )


def weak_spots(table: Tabulation, missing: Missing) -> Iterator[Caveat]:
    scope, cells, unfound = table.scope, table.cells, missing.cases[:, 0]
    found = scope.count.sum()
    no_unit = scope.count @ (scope.unit == len(scope.units)) / found
    if scope.units and no_unit > NOTABLE_SHARE:
        yield Caveat(
            "many_without_unit",
            f"{no_unit:.0%} of the cases have no unit. They are taken to be as complete as the rest. If they come "
            "mostly from a few units, those units' figures will be off. Fill in the unit where you can.",
        )
    one_source = cells.modelled @ (cells.kinds.possible.sum(axis=1) == 1) / found
    if one_source > NOTABLE_SHARE:
        yield Caveat(
            "one_source_only",
            f"{one_source:.0%} of the cases are of a kind that only one source can know, so no overlap shows how "
            "complete they are. That source is taken to find them about as often as it finds other cases. Only a "
            "second source for them can check this.",
        )
    for name in table.attributes:
        without, parts = table.parts((scope.cases.attributes[name] == UNKNOWN).to_numpy().astype(int), 2)
        if (parts @ unfound)[1] > max(2 * without[1] / found, 2 * NOTABLE_SHARE) * unfound.sum():
            yield Caveat(
                "unknown_values_matter",
                f"The cases with no {name} were seldom reported twice, so the model puts many of the missing cases "
                f"among them. If {name} is empty because few sources reported the case, its known values look more "
                "complete than they are. Fill it in where you can.",
            )


def disagreement(own: Interval, whole: Estimate) -> Iterator[Caveat]:
    """When the model's `own` interval for the total does not even overlap the register's."""
    total = whole.total
    if own.lower is None or own.upper is None or total.lower is None or total.upper is None:
        return
    if own.lower > total.upper or total.lower > own.upper:
        yield Caveat(
            "totals_disagree",
            f"Allowing for attributes and units gives a total of {own.estimate:,.0f} ({own.lower:,.0f} to "
            f"{own.upper:,.0f}), against the register's estimate of {total.estimate:,.0f}. Units are scaled to the "
            f"register's, so their completeness may all be too {'high' if own.lower > total.upper else 'low'}; how "
            "they compare hardly changes. Look at the sums of the strata before quoting either.",
        )
