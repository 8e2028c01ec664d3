"""The approximations, against slower ways to the same posterior."""

from dataclasses import astuple
from itertools import product

import numpy as np
import pytest
from scipy import stats
from scipy.special import softmax

from estimation.assumptions import Assumptions
from estimation.average import models
from estimation.average.design import Design
from estimation.average.likelihood import PoissonFit
from estimation.average.prior import Normal, build_scenarios, pooled
from tests.estimation.average.tables import ANOPHTHALMIA, averaged, table_of

THREE = table_of(63, 55, 18, 69, 17, 21, 14)


def test_building_models_term_by_term_matches_solving_each_one(monkeypatch):
    monkeypatch.setattr(models, "MAX_MODELS", 10**5)
    design = Design.of(3)
    scenarios = build_scenarios(design, Assumptions(heterogeneity=(0, 0.4), weak_dependence=(0.1,)))
    likelihood = PoissonFit.of(THREE, design, pooled(scenarios), 0.001).likelihood(0.001)
    weighed = models.weigh_models(design, scenarios, [likelihood] * 2)

    expected, columns = {}, design.term_columns
    for (number, scenario), strength in product(enumerate(scenarios), product(range(3), repeat=4)):
        chosen = (strength, np.arange(4))
        mean, covariance = scenario.prior.mean.copy(), scenario.prior.covariance.copy()
        mean[columns] = scenario.strengths.mean[chosen]
        covariance[columns, columns] = scenario.strengths.variance[chosen]
        posterior, evidence = likelihood.update(Normal(mean, covariance))
        log_weight = evidence + scenario.log_weight + np.log(scenario.strengths.chance[chosen]).sum()
        expected[number, *strength] = (log_weight, posterior.mean[0], posterior.covariance[0, 0])
    log_weight, log_missed, variance = np.array(
        [expected[number, *strength] for number, strength in zip(weighed.scenario, weighed.strength, strict=True)]
    ).T
    assert len(weighed.weight) > 0.9 * len(expected)
    assert weighed.weight == pytest.approx(softmax(log_weight), abs=1e-6)
    assert weighed.log_missed == pytest.approx(log_missed)
    assert weighed.variance == pytest.approx(variance)


def test_the_interval_matches_importance_sampling_of_the_exact_poisson_posterior():
    rng, draws, design = np.random.default_rng(2), 40_000, Design.of(3)
    counts, matrix, free = np.array(THREE.counts[1:]), design.matrix(), slice(0, 4)
    weights, log_means = [], []
    for scenario in build_scenarios(design, Assumptions()):
        prior, strengths = scenario.prior, scenario.strengths
        beta = rng.multivariate_normal(prior.mean, prior.covariance, draws)
        for term, column in enumerate(design.term_columns):
            strength = rng.choice(3, draws, p=strengths.chance[:, term])
            beta[:, column] = rng.normal(strengths.mean[strength, term], strengths.variance[strength, term] ** 0.5)
        own = rng.normal(0, scenario.pattern_variance**0.5, (draws, 8))
        offset = beta[:, 4:] @ matrix[:, 4:].T + own[:, 1:]
        # The intercept and the sources are too loosely held to draw from their prior: draw them near the counts.
        covariance = np.linalg.inv(matrix[:, free].T * counts @ matrix[:, free])
        jitter = rng.multivariate_normal(np.zeros(4), 1.5 * covariance, draws)
        beta[:, free] = (np.log(counts) - offset) * counts @ matrix[:, free] @ covariance + jitter
        log_mean = beta[:, free] @ matrix[:, free].T + offset
        weights.append(
            scenario.log_weight
            + (log_mean @ counts - np.exp(log_mean).sum(axis=1))
            + stats.multivariate_normal(prior.mean[free], prior.covariance[free, free]).logpdf(beta[:, free])
            - stats.multivariate_normal(cov=1.5 * covariance).logpdf(jitter)
        )
        log_means.append(beta[:, 0] + own[:, 0] + rng.normal(0, Assumptions().unseen_dependence, draws))
    missed = rng.poisson(np.exp(np.minimum(np.ravel(log_means), 20)))
    exact = np.quantile(missed, [0.5, 0.025, 0.975], weights=softmax(np.ravel(weights)), method="inverted_cdf")
    assert astuple(averaged(THREE).missing) == pytest.approx(exact, rel=0.06)


def test_keeping_ten_times_the_models_moves_completeness_by_under_a_point(monkeypatch):
    usual = averaged(ANOPHTHALMIA).completeness
    monkeypatch.setattr(models, "MAX_MODELS", 10 * models.MAX_MODELS)
    assert astuple(usual) == pytest.approx(astuple(averaged(ANOPHTHALMIA).completeness), abs=0.01)


def test_thinning_keeps_the_heavy_models_and_the_weight_of_the_light_ones():
    weight = np.array([0.5, *[0.0002] * 1000, 0.3])
    kept, log_weight = models.thin(np.log(weight), 200)
    assert len(kept) <= 200
    assert (kept[0], kept[-1]) == (0, 1001)
    assert np.exp(log_weight[[0, -1]]) == pytest.approx([0.5, 0.3])
    assert np.exp(log_weight[1:-1]).sum() == pytest.approx(0.2, rel=0.01)
