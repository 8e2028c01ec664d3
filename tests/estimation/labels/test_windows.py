import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import nbinom

from estimation.labels.timings import NEVER, Timings
from estimation.labels.unprompted import Unprompted
from estimation.labels.wait import wait_from_labels
from estimation.labels.windows import Windows, chance_of_so_few


def timings(notifications, ages=None, modelled=3):
    """From (case, source, delay)."""
    case, source, delay = np.array(notifications, dtype=np.int32).T
    age = np.full(len(case), 10_000) if ages is None else np.array(ages)[case]
    return Timings.of(case, source, 0 * case, 0 * case, delay, age, modelled)


def test_a_source_counts_once_and_a_supplementary_one_only_makes_a_case_known():
    told = timings([(0, 0, 9), (0, 0, 5), (0, 1, 7), (1, 2, 1), (1, 0, 4), (2, 1, 3)], modelled=2)
    assert list(zip(told.source, told.delay, told.other, told.first, strict=True)) == [
        (0, 5, 7, True),
        (1, 7, 5, False),
        (0, 4, 1, True),
        (1, 3, NEVER, True),
    ]


@given(
    st.lists(st.tuples(st.integers(0, 5), st.integers(0, 2), st.integers(0, 12)), min_size=1),
    st.lists(st.integers(12, 20), min_size=6, max_size=6),
)
def test_windows_match_counting_one_notification_at_a_time(notifications, ages):
    told, starts = timings(notifications, ages), np.array([2, 5, 6, 10, 15])
    windows = Windows.count(told, told.unit, 3, starts, (2, 1000))
    for step, start in enumerate(starts):
        for source in range(3):
            own, unknown = told.source == source, told.other >= start
            early = own & (told.delay < start) & (told.age >= start)
            assert windows.alone[0, source, 0, step] == (early & unknown).sum()
            assert windows.shared[0, source, 0, step] == (early & ~unknown).sum()
            for width, end in enumerate([starts[step + 2] if step < 3 else NEVER, NEVER]):
                late = own & (told.delay >= start) & (told.delay < end)
                assert windows.repeats[0, source, width, step] == (late & ~unknown).sum()
                assert windows.fresh[0, source, width, step] == (late & unknown).sum()
                assert windows.firsts[0, source, width, step] == (late & unknown & told.first).sum()


def test_the_tail_matches_scipys_negative_binomial():
    assert chance_of_so_few(3, 12.0, 0.1) == pytest.approx(nbinom.cdf(3, 10, 10 / 22))


def test_the_wait_is_just_before_the_first_answers_whatever_one_wrong_date():
    assert 140 <= wait_from_labels(np.array([-300, *range(150, 210), *range(150, 210)])) <= 150
    assert wait_from_labels(np.arange(150, 155)) is None


def test_delays_cut_short_by_requests_are_learnt_from_the_cases_that_were_unknown():
    # A quarter of the source's notifications take 200 days. Of cases known on day 1, those are lost to requests.
    unknown = [(case, 0, 200 if case < 10 else 20) for case in range(40)]
    known = [(case, source, delay) for case in range(40, 130) for source, delay in ((0, 20), (1, 1))]
    told = timings([*unknown, *known, (41, 2, 160)])
    delays = Unprompted.of(told.select(told.source == 0), wait=150)
    assert (delays.to_come, delays.due) == (pytest.approx(0.25), 200)
