import numpy as np
import pytest

from estimation.table import patterns
from estimation.units.arrow import Arrow
from estimation.units.likelihood import Likelihood
from tests.estimation.units.tables import drawn_cells


@pytest.fixture(params=[2, 4, 9])
def point(request):
    """A likelihood with a structural zero, and any coefficients. Nine sources make two blocks."""
    random, sources = np.random.default_rng(request.param), request.param
    knowable = np.ones((2, sources), dtype=bool)
    knowable[0, 1] = False
    likelihood = Likelihood(drawn_cells(random, random.normal(-1, 0.5, (3, 2, sources)), 40, knowable=knowable))
    return likelihood, likelihood.start.moved(random.normal(0, 0.4, likelihood.start.vector.size))


def slopes(function, at):
    steps = 1e-5 * np.eye(at.vector.size)
    return np.array([(function(at.moved(step)) - function(at.moved(-step))) / 2e-5 for step in steps])


def dense(arrow):
    return np.array([arrow @ column for column in np.eye(len(arrow.corner) + arrow.border[:, :, 0].size)])


def test_value_matches_a_sum_over_every_pattern(point):
    likelihood, at = point
    cells, pairs = likelihood.cells, likelihood.dependence.pairs
    expected = 0
    for cell, captured, count in zip(cells.cell, cells.captured, cells.count, strict=True):
        value = cells.kinds.values[cell, 0]
        every = patterns(len(captured))[1:]
        every = every[every @ ~cells.kinds.knowable[value] == 0]
        log_odds = at.kinds[0] + at.kinds[1 + value] + at.units[cells.unit[cell]]
        weights = np.exp(every @ log_odds + (every[:, pairs[:, 0]] * every[:, pairs[:, 1]]) @ at.pairs)
        expected += count * np.log(weights[(every == captured).all(axis=1)].item() / weights.sum())
    assert likelihood.value(at, likelihood.fitted(at)) == pytest.approx(expected)


def test_derivatives_match_finite_differences(point):
    likelihood, at = point
    fitted, cells = likelihood.fitted(at), likelihood.cells
    score = slopes(lambda there: likelihood.value(there, likelihood.fitted(there)), at)
    curvature = slopes(lambda there: likelihood.score(likelihood.fitted(there)).vector, at)
    of_missed = slopes(lambda there: likelihood.fitted(there).log_odds_missed, at)
    assert likelihood.score(fitted).vector == pytest.approx(score, abs=1e-5)
    assert dense(likelihood.information(fitted)) == pytest.approx(-curvature, abs=1e-5)
    assert likelihood.slopes(cells.kinds, cells.unit, fitted).toarray() == pytest.approx(of_missed.T, abs=1e-6)


def test_block_algebra_matches_the_dense_inverse():
    random = np.random.default_rng(0)
    arrow = Arrow(6 * np.eye(3) + 1, random.normal(0, 0.7, (4, 2, 3)), np.tile([[2.0, 0.5], [0.5, 3]], (4, 1, 1)))
    inverse, vector = np.linalg.inv(dense(arrow)), random.normal(size=11)
    assert arrow.solve(vector) == pytest.approx(inverse @ vector)
    assert arrow.shared_covariance == pytest.approx(inverse[:3, :3])
    assert arrow.unit_covariances[2] == pytest.approx(inverse[7:9, 7:9])
    assert np.cov(arrow.draw(100_000, random)) == pytest.approx(inverse, abs=0.015)
