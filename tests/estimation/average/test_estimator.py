import json
from dataclasses import asdict, astuple, replace
from math import exp, log, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.coverage_populations import Population, classes, independent
from benchmarks.coverage_trials import read_counts
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.result import verdict
from estimation.table import patterns
from tests.estimation.average.tables import ANOPHTHALMIA, averaged, codes, table_of

INDEPENDENCE = {
    "heterogeneity": (0,),
    "weak_dependence": (0,),
    "strong_partners": 0,
    "strong_triples": 0,
    "unseen_dependence": 0,
    "capture_spread": 100,
}
COUNT = st.one_of(st.just(0), st.integers(0, 5), st.integers(0, 500), st.integers(0, 10**8))
TABLES = st.integers(2, 5).flatmap(lambda k: st.tuples(*[COUNT] * (2**k - 1))).map(lambda counts: table_of(*counts))


def test_assuming_independence_gives_the_eurocat_reports_138_missed():
    total = averaged(ANOPHTHALMIA, **INDEPENDENCE).total
    assert total.estimate - 315 == pytest.approx(138, abs=0.5)
    # The report's 106 to 180 is for the expected number. The number itself varies around that as a Poisson count.
    spread = sqrt((log(180 / 106) / 2 / 1.96) ** 2 + 1 / 138)
    expected = (138 * exp(-1.96 * spread), 138 * exp(1.96 * spread))
    assert (total.lower - 315, total.upper - 315) == pytest.approx(expected, rel=0.025)


def test_anophthalmia_holds_the_eurocat_reports_interval_and_names_its_strongest_pair():
    estimate = averaged(ANOPHTHALMIA)
    assert estimate.total.lower < 500
    assert estimate.total.upper > 686
    assert estimate.model.terms[0] == "ped:genetics"
    assert "ped:genetics (positive" in estimate.model.description


def test_hepatitis_a_holds_the_545_cases_found_by_screening_every_student(peers):
    total = averaged(read_counts(peers / "hepatitis_a.csv")).total
    assert total.lower < 545 < total.upper


def test_planted_dependence_is_named_with_its_odds_ratio():
    seen = patterns(5)
    log_counts = 8 - seen.sum(axis=1) + log(3) * seen[:, 0] * seen[:, 3] + log(0.4) * seen[:, 1] * seen[:, 4]
    estimate = averaged(table_of(*np.exp(log_counts[1:]).round()))
    odds_ratios = {entry["term"]: entry["odds_ratio"] for entry in estimate.model.details["strong_terms"]}
    assert odds_ratios == pytest.approx({"a:d": 3, "b:e": 0.4}, rel=0.05)
    assert estimate.missing.estimate == pytest.approx(exp(8), rel=0.03)
    assert estimate.model.details["heterogeneity"][0] == {"size": 0, "weight": pytest.approx(1, abs=0.05)}


def test_cases_that_differ_put_the_weight_on_heterogeneity():
    chances = classes(np.array([[0.15] * 5, [0.45] * 5]))
    estimate = averaged(table_of(*(5000 * chances[1:]).round()))
    assert estimate.model.details["heterogeneity"][0]["weight"] < 0.01
    assert estimate.model.terms == ()
    assert estimate.total.lower < 5000 < estimate.total.upper


def test_huge_counts_leave_the_doubt_that_no_table_can_settle():
    missing = averaged(table_of(*[10**8] * 15), unseen_dependence=0.1).missing
    assert missing.estimate == pytest.approx(10**8, rel=0.01)
    assert missing.lower < 10**8 * exp(-0.196)
    assert missing.upper > 10**8 * exp(0.196)


def test_a_higher_level_gives_a_wider_interval_around_the_same_estimate():
    narrow, wide = (averaged(ANOPHTHALMIA, level).total for level in (0.8, 0.99))
    assert wide.lower < narrow.lower < narrow.estimate == wide.estimate < narrow.upper < wide.upper


def test_cases_found_without_a_capture_change_nothing_while_the_estimate_allows_for_them():
    assert averaged(replace(ANOPHTHALMIA, counts=(0, *ANOPHTHALMIA.counts[1:]))).total == averaged(ANOPHTHALMIA).total


def test_finding_more_than_the_upper_limit_does_not_prove_the_register_complete():
    estimate = averaged(replace(ANOPHTHALMIA, counts=(2000, *ANOPHTHALMIA.counts[1:])))
    assert (estimate.status, estimate.completeness.estimate) == ("not_estimable", None)
    assert verdict(estimate.completeness, 0.95) == "cannot tell"
    assert "total_below_found" in codes(estimate)


def test_the_seed_has_no_effect():
    assert estimate_table(ANOPHTHALMIA, Options(seed=1)) == estimate_table(ANOPHTHALMIA, Options(seed=2))


def test_fifteen_sources_hold_the_truth():
    rng = np.random.default_rng(3)
    trial = Population(5000, independent(rng, np.linspace(0.03, 0.15, 15))).draw(rng)
    total = averaged(trial.table).total
    assert 4000 < total.lower < 5000 < total.upper < 6500


def test_a_copied_source_is_no_evidence_of_completeness():
    # a and b are one source, which with c has 200 cases alone, 200 shared and 300 that only c has: Petersen's 1,000.
    estimate = averaged(table_of(300, 0, 0, 0, 0, 200, 200))
    assert estimate.total.lower < 1000 < estimate.total.upper
    assert codes(estimate) == ["too_wide", "source_within_source"]


@pytest.mark.parametrize("counts", [(40, 30, 0), (40, 30, 0, 20, 0, 0, 0)])
def test_no_overlap_is_not_estimable(counts):
    assert averaged(table_of(*counts)).status == "not_estimable"


def test_a_handful_of_cases_is_said_to_be_of_no_use():
    assert {"few_overlaps", "too_wide"} <= set(codes(averaged(table_of(3, 2, 1, 2, 0, 1, 0))))


def test_counts_that_no_model_explains_are_flagged():
    odd = patterns(5)[1:].sum(axis=1) % 2
    assert "poor_fit" in codes(averaged(table_of(*np.where(odd, 5000, 50))))
    assert codes(averaged(ANOPHTHALMIA)) == []


@given(TABLES, st.randoms())
def test_any_table_gives_finite_ordered_figures_whatever_the_order_of_its_sources(table, random):
    estimate = averaged(table)
    json.dumps(asdict(estimate), allow_nan=False)
    assert (estimate.status == "ok") == (table.seen_more_than_once > 0)
    if estimate.status == "ok":
        assert table.found <= estimate.total.lower <= estimate.total.estimate <= estimate.total.upper
        order = random.sample(range(len(table.sources)), len(table.sources))
        shuffled = averaged(table.grouped([[source] for source in order]))
        assert astuple(shuffled.total) == pytest.approx(astuple(estimate.total))
