"""Each stratum's completeness by the model of attributes and units, beside its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from estimation.result import Estimate
from estimation.units.missing import Missing
from estimation.units.strata import with_pooled_tables
from register.cases import alike
from register.settings import Settings
from register.strata import Stratum, subset_name
from results.units.attributes import RARE
from results.units.result import Combination, UnitModel
from results.units.scope import attributes_of_cases
from results.units.tabulation import Tabulation


def modelled_strata(table: Tabulation, missing: Missing, settings: Settings) -> Iterator[Combination]:
    """But for those of an attribute that was too large for the model, which would all seem alike."""
    scope = table.scope
    left_out = set(attributes_of_cases(scope)) - set(table.attributes)
    for strata in settings.strata:
        if left_out & {*strata.by, *strata.within}:
            continue
        kind, first = alike(*(scope.codes(name) for name in strata.by))
        found, parts = table.parts(kind, len(first), scope.cases.meeting(strata.within))
        # One found only in other ways has nothing for the model to scale up.
        kept = np.flatnonzero(parts.sum(axis=1))
        named = scope.cases.attributes[list(strata.by)].iloc[first[kept]].to_dict("records")
        for values, cases, figures in zip(
            named, found[kept].tolist(), missing.figures(found[kept], parts[kept]), strict=True
        ):
            stratum = subset_name(strata) | {str(name): str(value) for name, value in values.items()}
            yield Combination(stratum, int(cases), figures.total, figures.completeness, cases < RARE)


def with_pooled(
    estimates: Sequence[Estimate], strata: Sequence[Stratum], model: UnitModel | None, settings: Settings
) -> list[Estimate]:
    """There is one estimate for each stratum. Strata that the model left out are pooled from their tables."""
    figures = {frozenset(one.values.items()): one.completeness for one in (model.strata if model else ())}
    pooled = [replace(one, pooled=figures.get(frozenset(one.stratum.items()))) for one in estimates]
    for place, stratification in enumerate(settings.strata):
        members = [index for index, stratum in enumerate(strata) if stratum.stratification == place]
        if not stratification.within and not any(pooled[index].pooled for index in members):
            tables, own = [strata[index].table for index in members], [pooled[index] for index in members]
            for index, one in zip(members, with_pooled_tables(own, tables, pooled[0], settings.options), strict=True):
                pooled[index] = one
    return pooled
