from dataclasses import astuple

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chi2, chi2_contingency

from estimation.intervals import lognormal_interval
from estimation.two_sources.goodness_of_fit import accepted_range, g_squared, pearson_chi_squared
from estimation.two_sources.overlap import Overlap
from tests.estimation.reference_tables import (
    PUBLISHED,
    captured_only,
    cases,
    codes,
    missed,
    published,
    rounded,
    run,
    table_of,
)

# Hook and Regal (1992), Table 3. They print 68–307, 17–169 and 106–2113, which their own counts do not give.
HUNTINGTON = [
    (99, 67, 149),
    (35, 17, 68),
    (28, 12, 59),
    (0, 0, 7),
    (5, 1, 21),
    (85, 43, 174),
    (104, 50, 231),
    (136, 68, 306),
    (25, 6, 80),
    (13, 1, 54),
    (56, 18, 169),
    (17, 2, 78),
    (281, 106, 2110),
    (42, 5, 270),
]


def test_goodness_of_fit_intervals_match_hook_and_regal():
    tables = [table_of(rows) for _, rows in pd.read_csv(PUBLISHED / "huntington.csv").groupby("source", sort=False)]
    estimates = [run(table, "chapman", interval="goodness-of-fit", level=0.9) for table in tables]
    assert [rounded(missed(estimate)) for estimate in estimates] == HUNTINGTON


def test_pearson_interval_matches_goldman():
    estimate = run(published("goldman"), "chapman", interval="pearson")
    assert rounded(missed(estimate)) == (1802, 1501, 2178)
    assert (round(estimate.total.estimate), round(100 * estimate.completeness.estimate, 2)) == (3630, 50.36)


@pytest.mark.parametrize(
    ("pair", "petersen", "normal_limits", "chapman", "variance"),
    [
        ((0, 1), 2550, (1751, 3349), (2487, 1877, 3403), 146622),
        # The paper prints 5048–11941, which would follow from 6911 missed cases. There are 7633 − 772 = 6861.
        ((1, 2), 8062, (4305, 11819), (7633, 5018, 11860), 2909968),
        # The paper prints 575–866, from a variance of 5370. Its formula, 134·233·89·188 / (45·45·46), gives 5608.
        ((0, 2), 701, (549, 854), (693, 573, 871), 5608),
    ],
)
def test_pairs_match_ramos(pair, petersen, normal_limits, chapman, variance):
    table = captured_only(published("vision_braga").grouped([[source] for source in pair]))
    total = run(table, "petersen", interval="normal").total
    assert round(total.estimate) == petersen
    assert (total.lower, total.upper) == pytest.approx(normal_limits, abs=1)
    estimate = run(table, "chapman", interval="lognormal")
    assert rounded(astuple(estimate.total)) == chapman
    assert round(estimate.model.details["variance"]) == variance


def test_lognormal_interval_matches_ramos_given_their_two_slips():
    limits = astuple(lognormal_interval(6911, 2909968 * (6911 / 6861) ** 2, 0.95))[1:]
    assert limits == pytest.approx((5048 - 772, 11941 - 772), abs=1)
    assert rounded(astuple(lognormal_interval(693 - 321, 5370, 0.95))) == (693 - 321, 575 - 321, 866 - 321)


@pytest.mark.parametrize(
    ("source", "expected"),
    list(enumerate([(150, 98, 230), (168, 114, 248), (131, 69, 251), (163, 107, 248), (172, 117, 253)])),
)
def test_wald_interval_matches_eurocat_table_a2(source, expected):
    table = captured_only(published("anophthalmia")).grouped([[source], [s for s in range(5) if s != source]])
    assert rounded(missed(run(table, "petersen", interval="wald"))) == expected


def test_petersen_matches_eurocats_regional_analysis():
    assert rounded(missed(run(cases("ab", a=25, b=29, ab=23), "petersen"))) == (32, 16, 62)


@given(st.integers(1, 60), st.integers(1, 200), st.integers(1, 200), st.booleans())
def test_limits_are_where_scipys_test_of_independence_starts_to_reject(a, b, c, pearson):
    def accepts(d):
        test = chi2_contingency([[a, b], [c, d]], correction=False, lambda_=None if pearson else "log-likelihood")
        return test.statistic < chi2.ppf(0.95, 1)

    lower, upper = accepted_range(Overlap(a, b, c), pearson_chi_squared if pearson else g_squared, 0.95)
    assert accepts(lower)
    assert accepts(upper)
    assert not accepts(upper + 1)
    assert lower == 0 or not accepts(lower - 1)


@pytest.mark.parametrize(("both", "warned"), [(6, True), (7, False)])
def test_fewer_than_seven_overlaps_are_warned_of(both, warned):
    assert ("few_overlaps" in codes(run(cases("ab", a=30, b=20, ab=both), "chapman"))) == warned


@pytest.mark.parametrize(("odds_ratio", "bias"), [(2.5, "total too low"), (0.5, "total too high")])
def test_the_completed_table_has_the_odds_ratio_that_was_given(odds_ratio, bias):
    estimate = run(cases("ab", a=30, b=20, ab=10), "petersen", odds_ratio=odds_ratio)
    assert 10 * estimate.missing.estimate / (30 * 20) == pytest.approx(odds_ratio)
    assert bias in estimate.warnings[-1].message


@pytest.mark.parametrize("interval", ["wald", "lognormal", "normal"])
def test_an_estimate_of_none_missed_still_has_an_interval(interval):
    estimate = run(cases("ab", b=181, ab=36), "chapman", interval=interval, level=0.9)
    assert missed(estimate) == (0, 0, 7)
    assert estimate.model.details["interval"] == "goodness-of-fit"


def test_more_sources_are_pooled_against_the_one_with_the_widest_overlap():
    estimate = run(captured_only(published("anophthalmia")), "petersen")
    assert estimate.model.details["compared"] == ["ped", "hosps+genetics+distrs+other"]
    assert rounded(missed(estimate)) == (168, 114, 248)
    assert "sources_pooled" in codes(estimate)
