import numpy as np
import pytest
import statsmodels.api as sm

from estimation.errors import NotEstimable
from estimation.units.fit import fit_units
from estimation.units.funnel import between_units
from estimation.units.missing import mix_factors
from tests.estimation.units.tables import drawn_cells


def fitted(cells):
    return fit_units(cells, np.zeros((cells.units - 1, cells.captured.shape[1]), dtype=bool))


def test_with_many_cases_the_missed_match_a_statsmodels_poisson_fit():
    random = np.random.default_rng(0)
    cells = drawn_cells(random, random.normal(-0.5, 0.6, (3, 1, 3)), 200_000, pair=0.6)
    at_unit, captured = np.eye(3)[cells.cell], cells.captured.astype(float)
    by_source = (at_unit[:, :, None] * captured[:, None, :]).reshape(-1, 9)
    design = np.hstack([at_unit, by_source, captured[:, [0, 0, 1]] * captured[:, [1, 2, 2]]])
    missed = np.exp(sm.GLM(cells.count, design, sm.families.Poisson()).fit().params[:3])
    assert cells.modelled * np.exp(fitted(cells).chances.log_odds_missed) == pytest.approx(missed, rel=0.002)


@pytest.mark.parametrize(("common", "own"), [(0.5, 0.2), (0.2, 0.6), (0, 0)])
def test_the_spread_between_units_is_learnt(common, own):
    random = np.random.default_rng(1)
    effects = random.normal(0, common, (300, 1, 1)) + random.normal(0, own, (300, 1, 4))
    spread = fitted(drawn_cells(random, effects + np.array([[-0.5], [0]]), 60, pair=0.5)).priors.units
    assert (spread.common, spread.own) == pytest.approx((common, own), abs=0.09)


def test_an_effect_set_apart_is_not_shrunk_and_leaves_the_others_shrunk():
    log_odds = np.zeros((20, 1, 4))
    log_odds[0, 0, 0] = -2.5
    cells, apart = drawn_cells(np.random.default_rng(2), log_odds, 200), np.zeros((20, 4), dtype=bool)
    apart[0, 0] = True
    fit = fit_units(cells, apart)
    assert fit.at.units[0, 0] == pytest.approx(-2.5, abs=0.5)
    assert fit.priors.units.own < 0.12 < fitted(cells).priors.units.own


def test_luck_in_a_units_mix_is_shrunk_away():
    log_odds = np.tile([[[1.0], [-1.7]]], (400, 1, 3))
    cells = drawn_cells(np.random.default_rng(3), log_odds, 12)
    fit = fitted(cells)
    missed = cells.by_unit(cells.modelled * np.exp(fit.chances.log_odds_missed))[:-1]
    true = 24 - cells.by_unit(cells.modelled)[:-1]
    assert np.std(missed * mix_factors(fit)[:-1] - true) < 0.85 * np.std(missed - true)


def test_sources_that_never_overlap_are_not_estimable():
    with pytest.raises(NotEstimable, match="no_overlap_for_units"):
        fitted(drawn_cells(np.random.default_rng(0), np.zeros((2, 1, 2)), 50, pair=-50))


@pytest.mark.parametrize("between", [0, 0.3, 0.8])
def test_overdispersion_recovers_the_spread_in_spite_of_outliers(between):
    random = np.random.default_rng(0)
    errors = random.uniform(0.2, 0.4, 5000)
    differences = random.normal(0, np.hypot(errors, between))
    differences[:10] = 50
    assert between_units(differences, errors) == pytest.approx(between, abs=0.07)
