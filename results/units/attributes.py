"""What the model says of attributes: the effect of each, and the completeness of their combinations."""

import numpy as np
from scipy.special import logit

from estimation.result import Interval
from estimation.units.effects import chance_of_being_found
from estimation.units.fit import UnitFit
from estimation.units.missing import Missing
from register.cases import alike
from register.text import UNKNOWN
from results.units.result import AttributeEffect, Combination
from results.units.scope import numbered_values
from results.units.tabulation import Tabulation

RARE = 50
"""A combination with fewer cases seldom supports a model of its own."""
MOST_COMBINATIONS = 200
NEARLY_NONE = 1e-6


def attribute_effects(table: Tabulation, fit: UnitFit, missing: Missing) -> tuple[AttributeEffect, ...]:
    scope, effects = table.scope, []
    _, starts = numbered_values(scope, table.attributes)
    for place, name in enumerate(table.attributes):
        values = scope.values(name)
        found, parts = table.parts(scope.codes(name), len(values))
        figures, reference = missing.figures(found, parts), int((found * (np.array(values) != UNKNOWN)).argmax())
        usual = chance_of_being_found(fit, missing, place, starts[place] + reference)
        for value in np.flatnonzero(found):
            if value == reference:
                continue
            chance = chance_of_being_found(fit, missing, place, starts[place] + value)
            log_odds = logit(np.clip([chance, usual], NEARLY_NONE, 1 - NEARLY_NONE))
            difference, odds_ratio = missing.intervals(np.array([chance - usual, np.exp(log_odds[0] - log_odds[1])]))
            # Where nothing may be missing, both odds are infinite in some draws, and they have no ratio.
            if not missing.unfound.all() or not missing.scale.all():
                odds_ratio = Interval(odds_ratio.estimate if missing.cases[:, 0].any() else None)
            completeness = figures[value].completeness
            effects.append(
                AttributeEffect(
                    name, values[value], values[reference], int(found[value]), completeness, difference, odds_ratio
                )
            )
    return tuple(effects)


def combinations(table: Tabulation, missing: Missing) -> tuple[Combination, ...]:
    """Of the attributes' values, as they occur; where they are very many, the commonest."""
    scope = table.scope
    if len(table.attributes) < 2:
        return ()
    kind, first = alike(*(scope.codes(name) for name in table.attributes))
    found, parts = table.parts(kind, len(first))
    # One found only in other ways has nothing for the model to scale up.
    kept = np.flatnonzero(parts.sum(axis=1))
    kept = kept[np.argsort(-found[kept], kind="stable")[:MOST_COMBINATIONS]]
    named = scope.cases.attributes[list(table.attributes)].iloc[first[kept]].to_dict("records")
    listed = [
        Combination(
            {str(name): value for name, value in values.items()},
            int(cases),
            figures.total,
            figures.completeness,
            cases < RARE,
        )
        for values, cases, figures in zip(
            named, found[kept].tolist(), missing.figures(found[kept], parts[kept]), strict=True
        )
    ]
    return tuple(sorted(listed, key=lambda combination: combination.completeness.estimate or 0))
