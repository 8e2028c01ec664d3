import numpy as np
import pytest

from estimation.latent_class import estimator
from estimation.latent_class.sampler import r_hat
from tests.estimation.reference_tables import codes, expected_table, published, reference, run


@pytest.mark.parametrize(("name", "lcmcr"), [("down_syndrome", (630, 590, 720)), ("diabetes", (2410, 2260, 3170))])
def test_posterior_matches_lcmcr(request, name, lcmcr):
    total = run(reference(request, name), "latent-class").total
    assert (total.estimate, total.lower) == pytest.approx(lcmcr[:2], rel=0.05)
    assert total.upper == pytest.approx(lcmcr[2], rel=0.1)


@pytest.fixture
def sweeps(monkeypatch):
    def limit(count):
        monkeypatch.setattr(estimator, "FIRST_SWEEPS", count)
        monkeypatch.setattr(estimator, "MAX_SWEEPS", count)

    return limit


def test_independent_sources_give_about_the_true_total(sweeps):
    sweeps(1000)
    total = run(expected_table(400, [0.5, 0.4, 0.3, 0.5]), "latent-class").total
    assert total.lower < 400 < total.upper
    assert total.estimate == pytest.approx(400, rel=0.03)


def test_the_seed_decides_the_result_and_a_short_run_is_warned_of(sweeps):
    sweeps(300)
    first, again, other = (run(published("anophthalmia"), "latent-class", seed=seed) for seed in (1, 1, 2))
    assert first == again
    assert first.total != other.total
    assert "not_converged" in codes(first)


def test_chains_that_disagree_give_no_figure(sweeps):
    sweeps(40)
    estimate = run(expected_table(10**6, [0.1] * 4), "latent-class")
    assert (estimate.status, estimate.total.estimate) == ("not_estimable", None)
    assert "did not converge" in estimate.reason


def test_r_hat_sees_a_chain_apart_and_a_common_drift():
    draws = np.random.default_rng(0).poisson(100, (1000, 4))
    assert r_hat(draws) == pytest.approx(1, abs=0.005)
    assert r_hat(draws + np.array([0, 0, 0, 20])) > 1.2
    assert r_hat(draws + np.arange(1000)[:, None] // 25) > 1.2
    assert r_hat(np.zeros((10, 4), dtype=int)) == 1
