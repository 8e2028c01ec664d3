"""The quick version of `python -m benchmarks.coverage`."""

from dataclasses import astuple

import numpy as np
import pytest

from benchmarks import coverage_trials
from benchmarks.coverage import METHODS, missed_targets
from benchmarks.coverage_calibration import Calibration
from benchmarks.coverage_populations import HELD_OUT, TUNING, invent
from benchmarks.coverage_score import Score, score_trials
from estimation.result import Interval


@pytest.mark.parametrize(
    ("interval", "expected"),
    [
        (Interval(0.7, 0.6, 0.8), (1, 0, 0, 20, 20)),
        (Interval(0.8, 0.75, 0.85), (0, 1, 0, 10, 10 + 40 * 5)),
        (Interval(0.5, None, 0.68), (0, 0, 0, 68, 68 + 40 * 2)),
        (Interval(), (0, 0, 1, 100, 100)),
    ],
)
def test_the_score_is_the_width_plus_forty_times_the_miss(interval, expected):
    assert astuple(Score.of(interval, truth=0.7)) == pytest.approx(expected)


@pytest.mark.parametrize("family", [*TUNING, *HELD_OUT])
def test_a_family_gives_a_probability_for_every_pattern(family):
    probabilities = invent(np.random.default_rng(0), family, sources=4, cases=100).probabilities
    assert len(probabilities) == 16
    assert probabilities.min() > 0
    assert probabilities.sum() == pytest.approx(1)


def test_average_meets_its_targets_on_the_fixed_populations():
    trials = coverage_trials.fixed(replicates=40, seed=0)
    assert list(missed_targets({name: score_trials(row, METHODS["average"]) for name, row in trials.items()})) == []


def test_best_by_bic_misses_them():
    trials = coverage_trials.fixed(replicates=20, seed=0)["graded_4"]
    assert len(list(missed_targets({"graded_4": score_trials(trials, METHODS["best"])}))) == 3


def test_average_passes_brenners_test_on_anophthalmia():
    trials = coverage_trials.real()["anophthalmia"]
    assert [trial.total for trial in trials] == [96, 119, 43, 98, 118]
    assert score_trials(trials, METHODS["average"]).coverage == 1


def test_leaving_sources_out_keeps_the_truth_and_hides_their_cases(monkeypatch):
    monkeypatch.delenv("ASCERTAIN_PEERS", raising=False)
    trials = coverage_trials.real_fewer(seed=0)
    assert list(trials) == ["2 sources", "3 sources"]
    for trial in trials["3 sources"]:
        assert (len(trial.table.sources), trial.table.counts[0]) == (3, 0)
        assert trial.total in (96, 119, 43, 98, 118)


@pytest.mark.usefixtures("peers")
def test_average_holds_on_the_real_tables():
    trials = [trial for row in coverage_trials.real().values() for trial in row]
    assert len(trials) == 58
    score = score_trials(trials, METHODS["average"])
    assert score.coverage >= 0.88
    assert score.declined == 0


def test_a_study_has_no_say_in_the_value_at_which_it_is_scored():
    def scores(**by_study):
        return {study: Score(1, 0, 0, score, score) for study, score in by_study.items()}

    candidates = {0.0: scores(a=500, b=10, c=10), 0.25: scores(a=40, b=20, c=20)}
    calibration = Calibration({"a": 1, "b": 50, "c": 50}, candidates, earlier=candidates[0.0])
    assert calibration.chosen() == 0.25
    assert {study: score.score for study, score in calibration.left_out.items()} == {"a": 500, "b": 20, "c": 20}
    assert len(list(calibration.missed_targets())) == 1
