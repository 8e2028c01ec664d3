import pytest

from tests.estimation.average.tables import averaged, codes, table_of

GOLDMAN = table_of(310, 1296, 222)


def test_the_estimate_is_goldmans_and_says_that_independence_cannot_be_checked():
    estimate = averaged(GOLDMAN)
    assert estimate.total.estimate == pytest.approx(3630, abs=0.5)
    assert codes(estimate)[0] == "two_sources"
    assert "independence cannot be checked" in estimate.warnings[0].message
    assert "from 0.5 to 4" in estimate.warnings[0].message


@pytest.mark.parametrize(("lowest", "highest"), [(1, 1), (0.5, 4), (2, 3)])
def test_the_limits_are_goldmans_times_the_odds_ratios(lowest, highest):
    missing = averaged(GOLDMAN, two_source_odds_ratios=(lowest, highest), hidden_cases=0).missing
    assert (missing.lower, missing.upper) == pytest.approx((1501 * lowest, 2178 * highest), rel=0.015)


def test_a_range_that_leaves_out_independence_takes_the_estimate_with_it():
    assert averaged(GOLDMAN, two_source_odds_ratios=(2, 3)).missing.estimate == pytest.approx(2 * 1802, abs=1)


def test_a_source_inside_the_other_does_not_prove_completeness():
    estimate = averaged(table_of(0, 100, 50))
    assert estimate.completeness.lower < 0.9
    assert "source_within_source" in codes(estimate)
