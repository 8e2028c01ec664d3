"""What carried the weight in the average, for an epidemiologist."""

from dataclasses import replace
from math import exp
from typing import Any

import numpy as np

from estimation.average.design import Design, Floats
from estimation.average.likelihood import Likelihood
from estimation.average.models import Models
from estimation.average.prior import Scenario
from estimation.coded import Coded
from estimation.result import Model

LISTED = 0.25
"""A term is listed in the details if it is at least this likely to be strong."""
NAMED_IN_WORDS = 5


def explain(names: list[str], design: Design, scenarios: list[Scenario], typical: Floats, models: Models) -> Model:
    """`names` are those of the design's terms. The model's `terms` are those more likely strong than not."""
    strong = models.weight @ (models.strength > 0)
    weights = np.bincount(models.scenario, models.weight, len(scenarios)).astype(float)
    coefficients = typical[weights.argmax()]
    listed: list[dict[str, Any]] = [
        {"term": names[term], "weight": min(float(strong[term]), 1.0), "odds_ratio": exp(coefficients[column])}
        for term, column in sorted(enumerate(design.term_columns), key=lambda pair: -strong[pair[0]].round(6))
        # No table can show a term of all its sources, so the weight of one is no finding.
        if strong[term] >= LISTED and len(design.terms[term]) < design.sources
    ]
    leading = [entry for entry in listed if entry["weight"] > 0.5]
    details = {
        "strong_terms": listed,
        "heterogeneity": _weights_by_size([scenario.heterogeneity for scenario in scenarios], weights),
        "weak_dependence": _weights_by_size([scenario.weak_dependence for scenario in scenarios], weights),
    }
    differing = sum(entry["weight"] for entry in details["heterogeneity"] if entry["size"] > 0)
    description = _description(differing, leading)
    return Model(terms=tuple(entry["term"] for entry in leading), coded_description=description, details=details)


def typical_coefficients(
    design: Design, scenarios: list[Scenario], likelihoods: list[Likelihood], models: Models
) -> Floats:
    """A row for each scenario, with each term's prior that of its strengths mixed by their weight in the average."""
    columns, rows = design.term_columns, []
    chance = np.array([models.weight @ (models.strength == row) for row in range(len(scenarios[0].strengths.chance))])
    for scenario, likelihood in zip(scenarios, likelihoods, strict=True):
        mean, covariance = scenario.prior.mean.copy(), scenario.prior.covariance.copy()
        mean[columns], covariance[columns, columns] = replace(scenario.strengths, chance=chance).overall()
        rows.append(likelihood.update(replace(scenario.prior, mean=mean, covariance=covariance))[0].mean)
    return np.array(rows)


def _weights_by_size(sizes: list[float], weights: Floats) -> list[dict[str, float]]:
    return [{"size": float(size), "weight": float(weights[np.equal(sizes, size)].sum())} for size in sorted(set(sizes))]


def _description(differing: float, leading: list[dict[str, Any]]) -> Coded:
    named = [
        Coded.of("term.positive" if one["odds_ratio"] > 1 else "term.negative", term=one["term"], weight=one["weight"])
        for one in leading[:NAMED_IN_WORDS]
    ]
    more = len(leading) - len(named)
    return Coded.of(
        "average.many_strong" if more else "average.strong" if named else "average",
        differing=differing,
        terms=named,
        more=more,
    )
