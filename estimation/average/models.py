"""The models in the average and their weights. A model is a scenario and a strength for every term.

There are far too many to list, so they are built term by term. Each model so far splits in three, one for each
strength of the next term, which is a rank-one change to its normal posterior. The heavy ones all go on, and an evenly
spaced sample of the light ones carries the weight of the rest, so nothing is random.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimation.average.design import Design, Floats
from estimation.average.likelihood import Likelihood
from estimation.average.prior import Scenario

MAX_MODELS = 1000
MAX_NUMBERS = 1_500_000
"""In all the models' covariances together. It bounds time and memory when the terms are many."""
_CACHED_NUMBERS = 30_000


@dataclass(frozen=True)
class Models:
    """A row for each model."""

    weight: Floats
    scenario: NDArray[np.int64]
    strength: NDArray[np.int8]
    """For each term, 0 if it is weak, 1 if strong and 2 if extreme."""
    log_missed: Floats
    variance: Floats
    """Of `log_missed`."""


def weigh_models(design: Design, scenarios: list[Scenario], likelihoods: list[Likelihood]) -> Models:
    """`likelihoods` has one for each scenario."""
    updates = [likelihood.update(scenario.prior) for scenario, likelihood in zip(scenarios, likelihoods, strict=True)]
    log_weight = np.array([evidence for _, evidence in updates]) + [scenario.log_weight for scenario in scenarios]
    mean = np.array([posterior.mean for posterior, _ in updates])
    covariance = np.array([posterior.covariance for posterior, _ in updates])

    # The clearest terms come first, so that no model is dropped before what matters most is settled.
    clarity = np.abs(mean[log_weight.argmax()]) / np.sqrt(covariance[log_weight.argmax()].diagonal())
    order = np.argsort(-clarity[design.term_columns].round(6), kind="stable")
    columns = np.append(design.term_columns[order], 0)
    mean, covariance = mean[:, columns], covariance[:, columns][:, :, columns]

    choices = np.array([(each.strengths.chance, each.strengths.mean, each.strengths.variance) for each in scenarios])
    undecided = np.array([each.strengths.overall() for each in scenarios])
    scenario = np.arange(len(scenarios))
    strength = np.zeros((len(scenarios), len(design.terms)), dtype=np.int8)
    for term in order:
        term_mean, term_variance = mean[:, 0], covariance[:, 0, 0]
        gain, new_mean, new_variance = _split(
            term_mean, term_variance, undecided[scenario, :, term].T, choices[scenario, :, :, term].transpose(1, 2, 0)
        )
        kept, log_weight = thin((log_weight + gain).ravel(), min(MAX_MODELS, MAX_NUMBERS // covariance[0].size))
        choice, parent = np.divmod(kept, len(scenario))
        scenario, strength = scenario[parent], strength[parent]
        strength[:, term] = choice
        # The term is settled and leaves the posterior. The other coefficients follow it by their regression on it.
        slopes = covariance[parent, 0, 1:] / term_variance[parent, None]
        mean = mean[parent, 1:] + slopes * (new_mean - term_mean)[choice, parent, None]
        covariance = _followed(covariance, parent, slopes, (new_variance - term_variance)[choice, parent])

    weight = np.exp(log_weight - log_weight.max())
    return Models(weight / weight.sum(), scenario, strength, mean[:, 0], covariance[:, 0, 0])


def _followed(covariance: Floats, parent: NDArray[np.int64], slopes: Floats, change: Floats) -> Floats:
    """The parents' covariances without their first term, once the variance of that has changed."""
    result, scaled = covariance[parent, 1:, 1:], slopes * change[:, None]
    # A few models at a time, so that their products stay in the processor's cache.
    size = max(1, _CACHED_NUMBERS // result[0].size)
    for first in range(0, len(parent), size):
        some = slice(first, first + size)
        result[some] += np.einsum("mi,mj->mij", scaled[some], slopes[some])
    return result


def thin(log_weight: Floats, most: int) -> tuple[NDArray[np.int64], Floats]:
    """The positions of at most `most` models, and their log weights once they stand in for those left out."""
    # Going by the root of the weight spares light models, which a later term may yet make heavy.
    root = np.exp((log_weight - log_weight.max()) / 2)
    chance = np.minimum(1, most * root / root.sum())
    kept = np.flatnonzero(np.diff(np.floor(chance.cumsum() + 0.5), prepend=0))
    return kept, log_weight[kept] - np.log(chance[kept])


def _split(mean: Floats, variance: Floats, undecided: Floats, choices: Floats) -> tuple[Floats, Floats, Floats]:
    """Swap one term's undecided prior for that of each strength: the gain in log weight, and its new posterior."""
    old_mean, old_variance = undecided
    chance, prior_mean, prior_variance = choices
    new_variance = 1 / (np.maximum(1 / variance - 1 / old_variance, 0) + 1 / prior_variance)
    new_mean = mean + new_variance * ((prior_mean - mean) / prior_variance - (old_mean - mean) / old_variance)
    # Bayes' rule holds at any value of the term, and is steadiest at the new mean.
    gain = (
        _log_density(new_mean, mean, variance)
        - _log_density(new_mean, old_mean, old_variance)
        + _log_density(new_mean, prior_mean, prior_variance)
        - _log_density(new_mean, new_mean, new_variance)
    )
    with np.errstate(divide="ignore"):
        return gain + np.log(chance), new_mean, new_variance


def _log_density(value: Floats, mean: Floats, variance: Floats) -> Floats:
    return -((value - mean) ** 2 / variance + np.log(variance)) / 2
