import numpy as np
import pytest

from estimation.expected import counts as expected
from estimation.result import Interval

ALL_IN, NO_LATER, NO_PEOPLE, EQUAL_PEOPLE = np.ones(10), np.full(10, np.nan), np.zeros(10), np.ones(10)


def fell(found, earlier=100, arrived=ALL_IN, later=NO_LATER, people=NO_PEOPLE):
    earlier = np.broadcast_to(earlier, (10, 3)).astype(float)
    return expected.by_history(np.array(found, float), arrived, earlier, np.ones((10, 3), bool), later, people)


def test_a_unit_is_held_to_its_own_past_times_the_others_trend():
    cases, low = fell([60] + [120] * 9)
    assert cases.cases[0] == pytest.approx(120, rel=0.001)
    assert low.tolist() == [True] + [False] * 9


@pytest.mark.parametrize("found", [[50] * 10, [300] + [100] * 9], ids=["all fall", "one trebles"])
def test_neither_a_common_fall_nor_anothers_rise_is_a_units_fault(found):
    assert not fell(found)[1].any()


def test_cases_still_to_come_are_no_fall():
    assert not fell([50] + [100] * 9, arrived=np.array([0.5] + [1] * 9))[1].any()


def test_units_that_have_always_wandered_are_given_more_room():
    wandering = [np.roll([60, 100, 140], unit) for unit in range(10)]
    found = [55, 130, 70, 100, 140, 65, 100, 135, 75, 100]
    assert fell([55] + [100] * 9)[1][0]
    assert not fell(found, np.array(wandering))[1].any()


def test_a_fall_that_goes_on_is_the_easier_to_prove():
    found = [77] + [100] * 9
    assert not fell(found)[1][0]
    assert fell(found, later=np.array([65.0] + [100] * 9))[1][0]


def usually(cases):
    return np.array([cases] + [100] * 9)[:, None]


def test_a_population_that_bears_out_the_earlier_years_helps_to_prove_a_fall():
    # 2 × (√92 - √67) is 2.8 errors of a count, but only 2.4 with the doubt in three years' mean. Ten units need 2.3,
    # which the doubt in the trend puts out of reach.
    found = [67] + [100] * 9
    (alone, unproved), (helped, proved) = fell(found, usually(92)), fell(found, usually(92), people=EQUAL_PEOPLE)
    assert not unproved.any() and proved.tolist() == [True] + [False] * 9
    assert helped.cases[0] == alone.cases[0] == pytest.approx(92, rel=0.001)


def test_earlier_years_that_were_high_by_luck_make_no_fall():
    found = [79] + [100] * 9
    assert fell(found, usually(110))[1][0]
    assert not fell(found, usually(110), people=EQUAL_PEOPLE)[1].any()


def test_a_unit_unlike_its_population_is_held_to_its_own_past():
    assert fell([130] + [100] * 9, usually(200), people=EQUAL_PEOPLE)[1][0]
    assert not fell([38] + [100] * 9, usually(50), people=EQUAL_PEOPLE)[1].any()


def test_a_unit_with_no_population_is_still_held_to_its_own_past():
    assert fell([60] + [100] * 9, people=np.array([0.0] + [1] * 9))[1].tolist() == [True] + [False] * 9


def test_a_small_shortfall_needs_no_alert_however_clear():
    assert not fell([85_000] + [100_000] * 9, 100_000)[1].any()


def test_indirect_standardisation_by_hand():
    # The common rates are 30 / 3,000 and 50 / 1,000.
    cases, people = np.array([[25.0, 5], [5, 45]]), np.array([[2500.0, 200], [500, 800]])
    assert expected.standardised(cases, people) == pytest.approx([35, 45])


def test_a_ratio_to_a_known_number_has_garwoods_limits():
    # The tabled limits of a count of 10 are 4.795 and 18.390.
    ratio = expected.observed_to_expected(10, Interval(), 8, 0, 0.95)
    assert (ratio.estimate, ratio.lower, ratio.upper) == pytest.approx((1.25, 0.5994, 2.2988), abs=1e-4)
    late = expected.observed_to_expected(6, Interval(4, 1, 12), 8, 0, 0.95)
    assert late.estimate == 1.25 and late.lower < ratio.lower and late.upper > ratio.upper
