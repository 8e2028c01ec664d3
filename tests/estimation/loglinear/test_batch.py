import warnings

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from statsmodels.genmod.families import Poisson
from statsmodels.genmod.generalized_linear_model import GLM

from estimation.errors import NotEstimable
from estimation.loglinear import batch
from estimation.loglinear.batch import fit_models
from estimation.loglinear.glm import fit_glm
from estimation.loglinear.terms import design_matrix, interactions
from tests.estimation.reference_tables import published, run, tables


def random_models(sources, count, seed):
    design = design_matrix(sources, interactions(sources, 3))
    random = np.random.default_rng(seed)
    included = random.random((count, design.shape[1])) < random.random((count, 1))
    included[:, : 1 + sources] = True
    return design, included


@given(tables(3, 5), st.sampled_from([3, 60]), st.integers(0, 100))
def test_batched_fit_matches_statsmodels_from_its_own_start(table, count, seed):
    design, included = random_models(len(table.sources), count, seed)
    counts = table.observed + 1
    tested = np.array([np.flatnonzero(columns)[-1] for columns in included])
    fits, z = fit_models(design, counts, included), fit_models(design, counts, included, tested=tested).tested_z
    for row, columns in enumerate(included[:3]):
        with warnings.catch_warnings(action="ignore"):
            expected = GLM(counts, design[:, columns], family=Poisson()).fit(tol=1e-10)
        assert fits.estimable[row]
        assert fits.coefficients[row, columns] == pytest.approx(expected.params, abs=1e-6)
        assert fits.deviance[row] == pytest.approx(expected.deviance, abs=1e-6)
        assert fits.variance[row] == pytest.approx(expected.bse[0] ** 2, rel=1e-3)
        assert z[row] == pytest.approx(expected.tvalues[-1], rel=1e-3, abs=1e-5)


@given(tables(3, 5), st.integers(0, 100))
def test_batched_fit_finds_an_estimate_just_where_the_linear_programme_does(table, seed):
    assume(table.modelled)
    design, included = random_models(len(table.sources), 4, seed)
    fits = fit_models(design, table.observed, included)
    for row, columns in enumerate(included):
        try:
            expected = fit_glm(design[:, columns], table.observed)
        except NotEstimable:
            assert not fits.estimable[row]
        else:
            assert fits.estimable[row]
            assert fits.log_missed[row] == pytest.approx(expected.coefficients[0], abs=1e-5)
            assert fits.deviance[row] == pytest.approx(expected.deviance, abs=1e-5)


def test_each_model_can_have_its_own_counts_and_batch(monkeypatch):
    monkeypatch.setattr(batch, "BATCH_ELEMENTS", 40)
    fits = fit_models(design_matrix(2), [[6, 4, 2], [9, 10, 3], [5, 5, 0], [1, 1, 1], [8, 3, 4]])
    assert fits.estimable.tolist() == [True, True, False, True, True]
    assert np.exp(fits.log_missed[fits.estimable]) == pytest.approx([12, 30, 1, 6])
    assert fits.variance[0] == pytest.approx(1 / 6 + 1 / 4 + 1 / 2, rel=1e-3)


@pytest.mark.parametrize("method", ["fixed", "best", "eurocat", "m0"])
def test_a_fit_that_does_not_converge_gives_no_number(monkeypatch, method):
    monkeypatch.setattr(batch, "MAX_ITERATIONS", 1)
    estimate = run(published("anophthalmia"), method)
    assert (estimate.status, estimate.total.estimate) == ("not_estimable", None)
