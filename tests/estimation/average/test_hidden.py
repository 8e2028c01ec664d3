from math import exp, log

import numpy as np
import pytest

from benchmarks.coverage_trials import brenner, read_counts
from estimation.average.design import Design
from estimation.average.hidden import dependence_assumed, dependence_seen, with_hidden_cases
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.result import Interval
from estimation.table import patterns
from tests.estimation.average.tables import ANOPHTHALMIA, averaged, table_of


def with_odds_ratio(odds_ratio):
    seen = patterns(4)
    log_counts = 9 - seen.sum(axis=1) + log(odds_ratio) * (seen[:, 0] * seen[:, 1] + seen[:, 2] * seen[:, 3])
    return table_of(*np.exp(log_counts[1:]).round())


def test_the_spreads_add_as_variances_on_the_log_of_the_total():
    missed = Interval(200, 100, 1000 * exp(0.3) - 800)
    leaning = with_hidden_cases(missed, modelled=800, spread=0.4 / 1.959964, level=0.95)
    assert (leaning.estimate, leaning.lower, leaning.upper) == pytest.approx((200, 100, 1000 * exp(0.5) - 800))


def test_dependence_is_twice_yules_q_whatever_its_sign():
    design = Design.of(3)
    coefficients = np.zeros(design.size)
    coefficients[design.term_columns[:3]] = log(3), -log(3), log(3)
    assert dependence_seen(design, coefficients) == pytest.approx(2 * (3 - 1) / (3 + 1))


def test_two_sources_cannot_prove_completeness_unless_they_are_vouched_independent():
    close = table_of(500, 500, 9000)
    assert dependence_assumed(3, 3) == pytest.approx(2 * (3 - 1) / (3 + 1))
    assert averaged(close).completeness.lower < 0.9
    assert averaged(close, two_source_odds_ratios=(1, 1)).completeness.lower > 0.99


def test_only_the_lower_limit_of_completeness_moves():
    now, before = averaged(ANOPHTHALMIA).completeness, averaged(ANOPHTHALMIA, hidden_cases=0).completeness
    assert (now.estimate, now.upper) == (before.estimate, before.upper)
    assert now.lower < before.lower


def test_an_independent_table_stays_sharp_and_a_dependent_one_gets_more_doubt():
    def lost(table):
        return averaged(table, hidden_cases=0).completeness.lower - averaged(table).completeness.lower

    independent, mild, strong = (lost(with_odds_ratio(odds_ratio)) for odds_ratio in (1, 2, 6))
    assert independent < 0.002
    assert 0.02 < mild < strong


def test_massachusetts_births_are_not_called_nearly_complete(peers):
    table = read_counts(peers / "massachusetts_2014.csv")
    births = brenner(table)[table.sources.index("births")]
    assert births.table.found / births.total == pytest.approx(0.74, abs=0.005)
    assert averaged(births.table, hidden_cases=0).completeness.lower > 0.95
    assert averaged(births.table).completeness.lower < 0.8


def test_an_overlap_that_merging_would_hide_still_gives_an_answer():
    table = table_of(3, 2, 1, 2, 0, 1, 0)
    assert estimate_table(table, Options()) == estimate_table(table, Options(min_source=0))
    assert estimate_table(table, Options()).status == "ok"
    assert estimate_table(table, Options(min_source=10)).status == "not_estimable"
    assert estimate_table(table, Options("eurocat")).status == "not_estimable"
