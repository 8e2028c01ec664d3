import numpy as np
import pytest
from scipy import stats

from estimation.average.missed import Missed


@pytest.mark.parametrize("mean", [0.3, 4, 57, 12_345])
@pytest.mark.parametrize("level", [0.8, 0.95, 0.999])
def test_a_known_mean_gives_scipys_poisson_limits(mean, level):
    interval = Missed.mixture(np.ones(1), np.log([mean]), np.array([1e-8])).interval(level)
    assert interval.estimate == pytest.approx(mean)
    assert (interval.lower, interval.upper) == pytest.approx(stats.poisson.interval(level, mean), rel=1e-3, abs=0.5)


def test_a_mixture_matches_draws_from_it():
    weights, log_means, spreads = np.array([0.7, 0.25, 0.05]), np.log([100, 180, 500]), np.array([0.06, 0.2, 0.5])
    rng = np.random.default_rng(1)
    model = rng.choice(3, 400_000, p=weights)
    means = rng.lognormal(log_means[model], spreads[model])
    interval = Missed.mixture(weights, log_means, spreads**2).interval(0.95)
    assert interval.estimate == pytest.approx(np.median(means), rel=0.01)
    assert (interval.lower, interval.upper) == pytest.approx(np.quantile(rng.poisson(means), [0.025, 0.975]), rel=0.02)
