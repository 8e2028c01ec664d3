from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom, t
from statsmodels.stats.proportion import proportion_confint

from estimation.checked import cases_to_check, join, wilson, with_sample
from estimation.errors import InputError
from estimation.result import Interval, verdict
from estimation.sample import Sample
from tests.estimation.average.tables import ANOPHTHALMIA, averaged, codes, table_of

OVERLAPS = Interval(0.85, 0.70, 0.91)


@pytest.mark.parametrize("given", ["83/100", " 83 / 100 ", (83, 100), [83, 100]])
def test_a_sample_is_read_as_people_write_it(given):
    assert Sample.read(given) == Sample(83, 100)
    assert Sample.read("1,083/1,200") == Sample(1083, 1200)


@pytest.mark.parametrize("given", ["101/100", "0/0", "-1/100", "83", "0.83", "83%", "8.3/10", "1/2/3", "", (0.8, 1)])
def test_anything_else_is_refused(given):
    with pytest.raises(InputError, match="checked sample"):
        Sample.read(given)


@pytest.mark.parametrize("count", [0, 1, 83, 100])
def test_wilson_matches_statsmodels(count):
    interval = wilson(Sample(count, 100), 0.9)
    assert (interval.lower, interval.upper) == pytest.approx(proportion_confint(count, 100, 0.1, "wilson"), abs=1e-12)


def test_joining_matches_bayes_rule_by_rejection_sampling():
    rng = np.random.default_rng(0)
    centre, lower, upper = np.arcsin(np.sqrt(astuple(OVERLAPS)))
    steps = rng.standard_t(3, 1_000_000) / t.ppf(0.975, 3)
    truths = np.sin((centre + steps * np.where(steps < 0, centre - lower, upper - centre)).clip(0, np.pi / 2)) ** 2
    expected = np.quantile(truths[rng.binomial(100, truths) == 78], [0.5, 0.025, 0.975])
    joined, checked = join(OVERLAPS, Sample(78, 100), 0.95)
    assert checked.agrees
    assert astuple(joined) == pytest.approx(expected, abs=0.003)


def test_a_sample_that_agrees_gives_a_narrower_interval_than_either():
    joined, checked = join(OVERLAPS, Sample(83, 100), 0.95)
    assert joined.upper - joined.lower < checked.completeness.upper - checked.completeness.lower < 0.21


@pytest.mark.parametrize("count", [0, 50, 100])
def test_a_sample_that_disagrees_wins(count):
    joined, checked = join(OVERLAPS, Sample(count, 100), 0.95)
    assert (joined, checked.agrees) == (wilson(Sample(count, 100), 0.95), False)


def test_the_total_follows_the_sample_and_a_warning_says_that_it_won():
    estimate = with_sample(averaged(ANOPHTHALMIA), Sample(95, 100), 0.95)
    assert (estimate.total.estimate, estimate.missing.estimate) == pytest.approx((382 / 0.95, 382 / 0.95 - 382))
    assert estimate.total.upper == pytest.approx(382 / estimate.completeness.lower)
    assert codes(estimate) == ["sample_disagrees"]


def test_a_sample_gives_a_figure_where_the_sources_never_overlap():
    estimate = with_sample(averaged(table_of(40, 30, 0)), Sample(80, 100), 0.95)
    assert (estimate.status, estimate.reason, estimate.total.estimate) == ("ok", None, pytest.approx(87.5))
    assert estimate.checked.agrees is None
    assert codes(estimate) == ["sample_exceeds_found"]


@given(st.lists(st.floats(0, 1), min_size=3, max_size=3), st.integers(1, 10**7), st.floats(0, 1))
def test_any_interval_and_sample_give_ordered_shares(shares, cases, share):
    lower, estimate, upper = sorted(shares)
    joined, _ = join(Interval(estimate, lower, upper), Sample(round(share * cases), cases), 0.95)
    assert 0 <= joined.lower <= joined.estimate <= joined.upper <= 1
    assert joined.estimate > 0


@pytest.mark.parametrize(("target", "wanted"), [(0.75, "met"), (0.9, "not met")])
def test_the_advised_sample_settles_the_verdict_four_times_in_five(target, wanted):
    def chance(size):
        verdicts = [verdict(join(OVERLAPS, Sample(count, size), 0.95)[0], target) for count in range(size + 1)]
        return binom.pmf(np.arange(size + 1), size, 0.85) @ np.equal(verdicts, wanted)

    size = cases_to_check(OVERLAPS, None, 0.85, target, 0.95)
    assert chance(size // 2) < 0.8 <= chance(size)


def test_cases_already_checked_count_towards_it():
    so_far = join(OVERLAPS, Sample(170, 200), 0.95)[1]
    assert cases_to_check(OVERLAPS, so_far, 0.85, 0.9, 0.95) < cases_to_check(OVERLAPS, None, 0.85, 0.9, 0.95)


def test_no_sample_settles_a_register_that_is_at_its_target():
    assert cases_to_check(OVERLAPS, None, 0.85, 0.85, 0.95) is None
