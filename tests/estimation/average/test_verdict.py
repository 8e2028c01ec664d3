import pytest

from estimation.result import Interval, verdict


@pytest.mark.parametrize(
    ("completeness", "expected"),
    [
        (Interval(0.97, 0.96, 0.99), "met"),
        (Interval(0.97, 0.95, 0.99), "met"),
        (Interval(0.97, 0.94, 0.99), "cannot tell"),
        (Interval(0.90, 0.85, 0.95), "cannot tell"),
        (Interval(0.90, 0.85, 0.94), "not met"),
        (Interval(0.90, None, 0.94), "not met"),
        (Interval(0.99, None, 1.00), "cannot tell"),
        (Interval(), "cannot tell"),
        (Interval(1, 1, 1), "cannot tell"),
    ],
)
def test_the_verdict_comes_from_the_limits_alone(completeness, expected):
    assert verdict(completeness, 0.95) == expected
