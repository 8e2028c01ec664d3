from dataclasses import astuple

import pytest
from statsmodels.stats.contingency_tables import Table2x2

from estimation.options import Options
from estimation.result import Interval
from estimation.sensitivity.pairs import pair_odds, two_source_rows, under_odds_ratios
from reports.sentences import worded
from tests.estimation.reference_tables import cases, expected_table, published, rounded


def test_each_source_against_the_rest_matches_eurocat_table_a2():
    _, rows = worded(two_source_rows(published("anophthalmia"), Options()))
    assert [rounded((*astuple(row.petersen.missed), row.petersen.total.estimate)) for row in rows] == [
        (150, 98, 230, 465),
        (168, 114, 248, 483),
        (131, 69, 251, 446),
        (163, 107, 248, 478),
        (172, 117, 253, 487),
    ]


def test_pairs_match_ramos():
    # The paper prints 575–866 and 5048–11941. These limits are its formula worked by hand on its counts.
    rows, _ = worded(two_source_rows(published("vision_braga"), Options()))
    assert {
        (row.first, row.second): rounded((row.petersen.total.estimate, *astuple(row.chapman.total))) for row in rows
    } == {
        ("primary_care", "hospital"): (2550, 2487, 1877, 3403),
        ("primary_care", "association"): (701, 693, 573, 871),
        ("hospital", "association"): (8062, 7633, 5018, 11860),
    }


def test_a_total_below_the_cases_found_is_marked_and_completeness_stops_at_one():
    rows, _ = worded(two_source_rows(published("vision_braga"), Options()))
    assert [row.below_found for row in rows] == [False, True, False]
    assert rows[1].petersen.completeness.estimate == 1


def test_the_interval_asked_for_is_used_and_matches_hook_and_regal():
    options = Options("chapman", level=0.9, interval="goodness-of-fit")
    [genealogy], against_rest = worded(two_source_rows(cases("ab", a=45, ab=53, b=119), options))
    assert rounded(astuple(genealogy.chapman.missed)) == (99, 67, 149)
    assert against_rest == ()


def test_sources_under_twenty_cases_are_marked():
    pairs, against_rest = worded(two_source_rows(cases("abc", a=15, b=14, c=50, ac=5, bc=5), Options()))
    assert [row.few for row in against_rest] == [False, True, False]
    assert [row.few for row in pairs] == [True, False, True]
    assert pairs[0].chapman.reason == "The two have no case in common."


def test_an_odds_ratio_multiplies_the_number_missed():
    rows = under_odds_ratios(cases("ab", a=30, b=20, ab=10), Options(), [2, 1, 0.5, 2])
    assert [(row.odds_ratio, row.figures.total.estimate, row.bias) for row in rows] == [
        (0.5, 90, "too low"),
        (1, 120, "none"),
        (2, 180, "too high"),
    ]


def test_the_true_odds_ratio_gives_the_true_total():
    [row] = under_odds_ratios(expected_table(100_000, [0.2, 0.3], ab=3), Options("chapman", odds_ratio=3), [3])
    assert row.figures.total.estimate == pytest.approx(100_000, rel=1e-3)


def test_pairwise_odds_ratios_match_statsmodels():
    first = pair_odds(cases("abc", a=99, b=99, ab=99, c=40, ac=10, bc=12, abc=15), 0.9)[0]
    reference = Table2x2([[15, 10], [12, 40]])
    assert astuple(first.odds_ratio) == pytest.approx((reference.oddsratio, *reference.oddsratio_confint(0.1)))
    assert (first.first, first.second, first.cases, first.dependence) == ("a", "b", 77, "positive")


def test_pairwise_odds_ratios_recover_those_of_the_population():
    rows = pair_odds(expected_table(10**6, [0.3] * 4, ab=0.25), 0.95)
    assert (rows[0].odds_ratio.estimate, rows[0].dependence) == (pytest.approx(0.25, rel=1e-2), "negative")
    assert (rows[-1].odds_ratio.estimate, rows[-1].dependence) == (pytest.approx(1, rel=1e-2), None)


def test_an_empty_cell_gets_a_half_and_an_empty_margin_no_odds_ratio():
    ab, ac, _ = pair_odds(cases("abc", a=5, b=5, c=9, ac=4, bc=2), 0.95)
    assert (ab.odds_ratio.estimate, ab.corrected) == (pytest.approx(0.5 * 9.5 / (4.5 * 2.5)), True)
    assert ac.odds_ratio == Interval()
