import numpy as np
import pytest

from estimation.delays.distribution import Receipts, delay_distribution, last_receipt


def receipts(dates, delays, today, counts=None):
    dates = np.asarray(dates)
    counts = np.ones(len(dates)) if counts is None else np.asarray(counts, float)
    return Receipts(dates, dates + np.asarray(delays), counts, today)


def test_a_triangle_gives_the_chain_ladders_shares():
    # Factors by hand: (10 + 20 + 20 + 30) / (10 + 20) = 8/3, then 40 / 30.
    triangle = receipts([0, 0, 0, 1, 1, 2], [0, 1, 2, 0, 1, 0], 2, [10, 20, 10, 20, 30, 99])
    assert delay_distribution(triangle).arrived([-1, 0, 1, 2, 9]) == pytest.approx([0, 9 / 32, 3 / 4, 1, 1])


def test_long_delays_that_cannot_have_been_seen_are_allowed_for():
    random = np.random.default_rng(0)
    cut = receipts(random.integers(0, 600, 40_000), random.exponential(100, 40_000).astype(int), 600)
    seen = cut.select(cut.received <= cut.today)
    assert np.quantile(seen.delays, 0.9) < 200
    distribution = delay_distribution(seen)
    assert distribution.quantile(0.5) == pytest.approx(100 * np.log(2), rel=0.04)
    assert distribution.quantile(0.9) == pytest.approx(100 * np.log(10), rel=0.06)


def test_since_forgets_the_delays_of_earlier_times():
    dates = np.repeat(np.arange(400), 5)
    changed = receipts(dates, np.where(dates < 300, 40, 5) + np.tile(np.arange(5), 400), 399)
    assert delay_distribution(changed).quantile(0.5) > 40
    assert delay_distribution(changed, since=350).quantile(0.5) == 7


def test_a_case_dated_a_century_early_changes_nothing():
    dates = np.append(np.repeat(np.arange(100), 10), -36_500)
    slipped = receipts(dates, np.append(np.tile(np.arange(10), 100), 36_550), 200)
    assert delay_distribution(slipped).arrived(9) == 1
    assert slipped.telling().tolist() == [True] * 1000 + [False]


def test_receipts_may_usually_come_before_the_date():
    distribution = delay_distribution(receipts(np.zeros(40, int), np.repeat([-100, -50, 10, 20], 10), 500))
    assert (distribution.quantile(0.5), distribution.arrived(0)) == (-50, pytest.approx(0.5))


def test_too_few_give_no_distribution():
    assert delay_distribution(receipts([0, 1], [1, 1], 9)) is None


def test_today_is_the_last_receipt_unless_that_is_a_slip():
    days = np.arange(1000)
    assert last_receipt(np.append(days, 1060)) == 1060
    assert last_receipt(np.append(days, 9000)) == 999
    assert last_receipt(np.array([0, 365, 730])) == 730
