import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.delays.distribution import Receipts
from estimation.delays.nowcast import still_to_come
from estimation.result import Interval


def steady(days, by_delay=(500, 300, 200)):
    """Each of `days` has the same cases, which come on it and on the days that follow it."""
    rows = [(day, later, n) for at, day in enumerate(days) for later, n in zip(days[at:], by_delay, strict=False)]
    dates, received, counts = np.array(rows).T
    return Receipts(dates, received, counts.astype(float), int(received.max()))


def months(step):
    return (np.datetime64("2000-01") + step * np.arange(40)).astype("datetime64[D]").astype(int)


@pytest.mark.parametrize("days", [np.arange(40), 7 * np.arange(40), months(1), months(3) + 14, months(3) - 1])
def test_a_steady_list_gives_the_arithmetic_in_any_unit_of_time(days):
    receipts = steady(days)
    for first, last, due in [(None, None, 700), (days[-1], days[-1], 500), (days[0], days[-1] - 1, 200)]:
        answer = still_to_come(receipts, first, last, 0.95)
        assert answer.estimate == pytest.approx(due, rel=0.01)
        assert due / 2 < answer.lower < due < answer.upper < 2 * due
    assert still_to_come(receipts, None, days[-3], 0.95).upper <= 2


def test_dates_with_nothing_in_yet_lean_on_those_before():
    answer = still_to_come(steady(np.arange(40), (0, 0, 0, 100)), None, None, 0.95)
    assert answer.estimate == pytest.approx(300, rel=0.01)


def test_days_after_today_count_whole():
    assert still_to_come(steady(np.arange(40)), 40, 41, 0.95).estimate == pytest.approx(2000, rel=0.01)


def test_a_list_that_ends_before_its_last_receipt_expects_no_later_cases():
    whole = steady(np.arange(40), (100,) * 6)
    ended = whole.select(whole.dates <= 35)
    assert still_to_come(ended, None, None, 0.95).estimate == pytest.approx(100, rel=0.05)


def test_a_list_that_has_surprised_before_gets_wider_limits():
    calm = steady(np.arange(60))
    swings = np.exp(np.random.default_rng(0).normal(0, 0.8, 60))
    rough = Receipts(calm.dates, calm.received, np.rint(calm.counts * swings[calm.received]), calm.today)
    narrow, wide = (still_to_come(each, None, None, 0.95) for each in (calm, rough))
    assert wide.upper / wide.lower > 3 * narrow.upper / narrow.lower


def test_one_day_of_receipt_tells_nothing():
    assert still_to_come(Receipts(np.arange(100), np.full(100, 100), np.ones(100), 100), None, None, 0.95) == Interval()


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 900), st.integers(-30, 400), st.integers(0, 10**6)), min_size=1, max_size=60))
def test_any_list_gives_ordered_figures_or_none(rows):
    dates, delays, counts = np.array(rows).T
    answer = still_to_come(Receipts(dates, dates + delays, counts.astype(float), max(dates + delays)), None, None, 0.95)
    assert answer == Interval() or 0 <= answer.lower <= answer.estimate <= answer.upper < np.inf


@pytest.mark.parametrize("today", range(70, 75))
def test_an_office_that_shuts_at_weekends_is_allowed_for_on_each_working_day(today):
    dates, delays = np.repeat(np.arange(today + 1), 4), np.tile(np.arange(4), today + 1)
    received = dates + delays
    received += np.select([received % 7 == 5, received % 7 == 6], [2, 1])
    whole = Receipts(dates, received, np.where(dates % 7 < 5, 100.0, 40.0), today)
    answer = still_to_come(whole.select(received <= today), None, None, 0.95)
    assert answer.estimate == pytest.approx(whole.counts[received > today].sum(), rel=0.03)


def test_receipts_that_have_just_stalled_raise_the_upper_limit():
    calm = steady(np.arange(60), (100,) * 10)
    stalled = Receipts(calm.dates, calm.received, calm.counts * np.where(calm.received >= 58, 0.1, 1), calm.today)
    assert still_to_come(stalled, None, None, 0.95).upper > 4500 + 2 * 900


def test_a_backlog_just_cleared_is_not_taken_for_the_usual_delay():
    calm = steady(np.arange(200), (100,) * 10)
    held = (calm.received >= 190) & (calm.received < 199)
    cleared = Receipts(calm.dates, np.where(held, 199, calm.received), calm.counts, calm.today)
    assert still_to_come(cleared, None, None, 0.95).estimate == pytest.approx(4500, rel=0.25)


def test_the_cases_that_waited_for_reporting_to_begin_say_nothing_of_later_delays():
    calm = steady(np.arange(16), (100,) * 6)
    late = Receipts(calm.dates, calm.received.clip(10), calm.counts, calm.today)
    assert still_to_come(late, None, None, 0.95).estimate == pytest.approx(1500, rel=0.05)
