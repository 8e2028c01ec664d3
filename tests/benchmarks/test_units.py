"""Quick, seeded versions of the benchmarks, held to the same targets."""

import pytest

from benchmarks import units, units_alerts


@pytest.mark.parametrize(
    ("scenario", "ratio"), [("units differ, 800 cases", 0.85), ("units differ, 3,200 cases", 0.55)]
)
def test_intervals_hold_the_truth_and_beat_the_registers_figure(scenario, ratio):
    score = units.score(units.SCENARIOS[scenario], range(6))
    assert score.coverage >= 0.9
    assert score.error_ratio <= ratio


def test_units_that_are_alike_are_seldom_flagged():
    score = units.score(units.SCENARIOS["units alike, 800"], range(6))
    assert max(score.flagged, score.outside_funnel) <= 0.05


def test_a_steady_register_seldom_has_a_false_drop():
    assert units_alerts.rates(units_alerts.SCENARIOS["steady, newest quarters incomplete"], range(30)).false_drop <= 0.1


def test_a_real_stop_is_mostly_caught():
    assert units_alerts.rates(units_alerts.SCENARIOS["delivery downloads stop for a year"], range(10)).caught >= 0.8
