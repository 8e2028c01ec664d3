import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.result import Interval
from reports.wording import fine_percent, number, percent, ratio, signed, with_limits


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (percent(0.996), "over 99%"),
        (fine_percent(0.996), "99.6%"),
        (fine_percent(0.9996), "over 99.9%"),
        (percent(1), "100%"),
        (percent(0.004), "under 1%"),
        (percent(0), "0%"),
        (number(-0.2), "0"),
        (number(12345.6), "12,346"),
        (signed(-6), "−6"),
        (signed(0.3), "0"),
        (ratio(0.001), "under 0.01"),
        (with_limits(Interval(577.4, 500.4, 686.3)), "577 (500 to 686)"),
        (with_limits(Interval(577.4, 500.4, None)), "577 (500 or more)"),
        (with_limits(Interval(0.5, None, 0.7), percent), "50% (up to 70%)"),
    ],
)
def test_figures_are_rounded_for_people(text, expected):
    assert text == expected


@given(st.floats(0, 1, exclude_min=True, exclude_max=True), st.integers(0, 1))
def test_only_all_reads_100_and_only_none_reads_0(share, digits):
    assert percent(share, digits) not in ("0%", "0.0%", "100%", "100.0%")
