from dataclasses import astuple

import pytest
from scipy.stats import binomtest
from statsmodels.stats.rates import confint_poisson

from estimation.indices.rates import mortality_ratio, prevalence, share
from estimation.result import Estimate, Interval
from tests.estimation.reference_tables import captured_only, published, run

BRAGA = 181_494


def with_total(found, *total):
    return Estimate({}, "ok" if total else "not_estimable", None, found, found, Interval(*total))


def percentages(estimate):
    return tuple(round(rate, 2) for rate in astuple(prevalence(estimate, BRAGA, 100, 0.95, "prevalence").corrected))


@pytest.mark.parametrize(
    ("pair", "expected"), [((0, 1), (1.37, 1.03, 1.87)), ((0, 2), (0.38, 0.32, 0.48)), ((1, 2), (4.21, 2.76, 6.53))]
)
def test_prevalence_from_each_pair_matches_ramos_table_1(pair, expected):
    # The paper's last limits, 2.78 and 6.58, are from a total of 5048–11941, where its formula gives 5018–11860.
    table = captured_only(published("vision_braga").grouped([[source] for source in pair]))
    assert percentages(run(table, "chapman")) == pytest.approx(expected, abs=0.0051)


def test_prevalence_from_log_linear_models_matches_ramos_table_1():
    table, terms = published("vision_braga"), ("primary_care:association", "hospital:association")
    assert percentages(run(table, "fixed", interval="profile")) == (1.59, 1.33, 1.93)
    # The paper's 1.51 is from the multinomial maximum, 2741. The Poisson fit gives 2761.
    assert percentages(run(table, "fixed", terms=terms, interval="profile")) == (1.52, 1.10, 2.26)
    assert percentages(with_total(842, 2741, 1997, 4110)) == (1.51, 1.10, 2.26)


def test_prevalence_as_found_matches_statsmodels_and_needs_no_estimate():
    rate = prevalence(with_total(12), 4000, 1000, 0.9, "incidence")
    assert astuple(rate.found) == pytest.approx((3, *confint_poisson(12, 4, method="exact-c", alpha=0.1)))
    assert rate.corrected == rate.corrected_with_chance == Interval()


def test_chance_widens_the_corrected_interval():
    certain = prevalence(with_total(50, 50, 50, 50), 1000, 1000, 0.95, "prevalence")
    assert astuple(certain.corrected_with_chance) == pytest.approx(astuple(certain.found))
    doubtful = prevalence(with_total(50, 80, 60, None), 1000, 1000, 0.95, "prevalence")
    assert doubtful.corrected_with_chance.lower < doubtful.corrected.lower == 60
    assert doubtful.corrected_with_chance.upper is None


@pytest.mark.parametrize("part", [0, 8, 100])
def test_a_share_matches_scipy(part):
    assert astuple(share(part, 100, 0.95)) == pytest.approx((part / 100, *binomtest(part, 100).proportion_ci()))


def test_the_mortality_ratio_falls_when_missing_cases_are_added():
    ratio = mortality_ratio(with_total(200, 250, 220, 400), 100, 0.95)
    odds = [limit / (1 - limit) for limit in binomtest(100, 300).proportion_ci()]
    assert astuple(ratio.found) == pytest.approx((0.5, *odds))
    assert ratio.corrected.lower < 100 / 400 < ratio.corrected.estimate == 0.4 < 100 / 220 < ratio.corrected.upper


def test_no_deaths_still_leave_an_upper_limit():
    corrected = mortality_ratio(with_total(200, 250, 220, None), 0, 0.95).corrected
    assert (corrected.estimate, corrected.lower) == (0, 0)
    assert corrected.upper == pytest.approx(0.025 ** (-1 / 250) - 1)
