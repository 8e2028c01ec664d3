"""The assumptions as distributions over the coefficients of the design."""

from dataclasses import dataclass
from itertools import product
from math import comb, log

import numpy as np

from estimation.assumptions import Assumptions
from estimation.average.design import Design, Floats

LEAST_SPREAD = 1e-3
"""Stands for a spread of zero, whose variance would have no inverse."""
INTERCEPT_SPREAD = 1e3
"""As good as flat, so that the size of the register is not prejudged."""
MOST_STRONG = 0.9
"""The highest chance of a term being strong, however many strong terms are expected."""


@dataclass(frozen=True)
class Normal:
    mean: Floats
    covariance: Floats


@dataclass(frozen=True)
class Strengths:
    """Each term (a column) is weak, strong or extreme (the rows), and has a normal distribution given which."""

    chance: Floats
    mean: Floats
    variance: Floats

    def overall(self) -> tuple[Floats, Floats]:
        """Each term's mean and variance while its strength is not known."""
        mean = (self.chance * self.mean).sum(axis=0)
        return mean, (self.chance * (self.variance + (self.mean - mean) ** 2)).sum(axis=0)


@dataclass(frozen=True)
class Scenario:
    """One size of heterogeneity and one of weak dependence, with the prior that follows from them."""

    heterogeneity: float
    weak_dependence: float
    log_weight: float
    """Before the counts are seen, up to a constant."""
    pattern_variance: float
    """Of each pattern's own departure from the model, the empty one included: all interactions left unnamed."""
    strengths: Strengths
    prior: Normal
    """Of all coefficients, while no term's strength is known."""


def build_scenarios(design: Design, assumptions: Assumptions) -> list[Scenario]:
    made = []
    for heterogeneity, weak in product(assumptions.heterogeneity, assumptions.weak_dependence):
        strengths = _strengths(design, assumptions, weak)
        prior = _prior(design, assumptions, heterogeneity, strengths)
        log_weight = -heterogeneity / assumptions.heterogeneity_scale
        pattern_variance = max(weak * assumptions.higher_order_ratio**2, LEAST_SPREAD) ** 2
        made.append(Scenario(heterogeneity, weak, log_weight, pattern_variance, strengths, prior))
    return made


def pooled(scenarios: list[Scenario]) -> Normal:
    """The normal distribution with the mean and covariance of all the scenarios' priors, mixed by their weights."""
    weights = np.exp([scenario.log_weight for scenario in scenarios])
    means = np.array([scenario.prior.mean for scenario in scenarios])
    within = np.average([scenario.prior.covariance for scenario in scenarios], axis=0, weights=weights)
    between = np.cov(means, rowvar=False, bias=True, aweights=weights)
    return Normal(np.average(means, axis=0, weights=weights), within + between)


def _strengths(design: Design, assumptions: Assumptions, weak: float) -> Strengths:
    pair, others = design.is_pair, design.sources - 1
    # Three sources have a single triple, which would be far too likely without the added one.
    strong = np.where(pair, assumptions.strong_partners / others, assumptions.strong_triples / (comb(others, 2) + 1))
    strong = np.minimum(strong, MOST_STRONG)
    weak_variance = np.maximum(np.where(pair, weak, weak * assumptions.higher_order_ratio), LEAST_SPREAD) ** 2
    return Strengths(
        chance=np.array([1 - strong, strong * (1 - assumptions.extreme_share), strong * assumptions.extreme_share]),
        mean=np.outer([0, assumptions.strong_mean, 0], pair).astype(float),
        variance=weak_variance + np.square([0, assumptions.strong_spread, assumptions.extreme_spread])[:, None],
    )


def _prior(design: Design, assumptions: Assumptions, heterogeneity: float, strengths: Strengths) -> Normal:
    mean, variance = np.zeros(design.size), np.zeros(design.size)
    variance[0] = INTERCEPT_SPREAD**2
    mean[design.source_columns], variance[design.source_columns] = -log(design.sources), assumptions.capture_spread**2
    mean[design.term_columns], variance[design.term_columns] = strengths.overall()
    covariance = np.diag(variance)

    steps = np.arange(design.sources - 1)
    sizes = heterogeneity * assumptions.heterogeneity_decay**steps
    spreads = np.maximum(sizes * assumptions.heterogeneity_doubt, LEAST_SPREAD)
    correlation = assumptions.heterogeneity_correlation ** np.abs(steps[:, None] - steps)
    mean[design.step_columns] = sizes
    covariance[np.ix_(design.step_columns, design.step_columns)] = correlation * np.outer(spreads, spreads)
    return Normal(mean, covariance)
