import json
from dataclasses import asdict, replace

import pytest
from hypothesis import given, settings

from estimation.methods import estimate_table
from estimation.options import METHODS, Options
from estimation.result import Estimate, Interval
from estimation.sensitivity.analysis import analyse, rank_correlation
from estimation.sensitivity.result import Sensitivity
from estimation.sensitivity.side_by_side import COMPARED
from register.json_form import from_plain, to_plain
from reports.sentences import worded
from tests.estimation.reference_tables import cases, expected_table, published, tables


def analysed(table, method="eurocat", **options):
    chosen = Options(method, **options)
    return worded(analyse([table], [estimate_table(table, chosen)], chosen))


def test_every_method_is_compared_or_said_to_be_left_out():
    result = analysed(published("anophthalmia"))
    totals = {row.method: row.figures.total.estimate for row in result.methods}
    assert set(COMPARED) == set(METHODS) == {*totals, "latent-class"}
    assert "latent-class" in result.left_out[0].message
    assert [row.method for row in result.methods if row.headline] == ["eurocat"]
    # The EUROCAT report's totals, then Rcapture's.
    expected = {"eurocat": 577, "fixed": 453, "best": 471, "m0": 460, "mth-chao": 538, "mth-darroch": 751, "mb": 491}
    assert {method: round(totals[method]) for method in expected} == expected


def test_the_terms_of_a_fixed_headline_do_not_reach_the_other_methods():
    result = analysed(published("vision_braga"), "fixed", terms=("primary_care:association", "hospital:association"))
    [row] = [row for row in result.methods if row.headline]
    assert (row.label, round(row.figures.total.estimate)) == ("The terms given", 2761)
    assert round(result.models[0].figures.total.estimate) == 2884


def test_small_sources_are_merged_for_models_and_marked_in_pairs():
    result = analysed(cases("abcd", a=50, b=40, ab=20, c=12, ac=5, bc=4, d=3, ad=2))
    assert [row.label for row in result.models if row.kind == "single"] == ["a:b", "a:c+d", "b:c+d"]
    assert [row.first for row in result.against_rest if row.few] == ["d"]


def test_two_sources_say_what_cannot_be_done():
    result = analysed(published("goldman"), "chapman")
    assert {caveat.code for caveat in result.left_out} == {
        "methods",
        "models",
        "groupings",
        "rank_correlation",
        "inside",
    }
    assert [round(row.figures.missed.estimate) for row in result.under_odds_ratios if row.bias == "none"] == [1802]


def test_without_overlap_there_is_only_the_reason():
    result = analysed(cases("abc", a=20, b=20, c=20))
    assert replace(result, left_out=()) == Sensitivity()
    assert "more than one source" in result.left_out[0].message


def test_thirteen_sources_are_bounded_and_say_how():
    result = analysed(expected_table(50_000, [0.2] * 13), "chapman")
    assert (len(result.pairs), len(result.against_rest), len(result.inside)) == (78, 13, 13)
    assert {caveat.code for caveat in result.left_out} >= {"methods", "models", "groupings", "inside"}


@settings(max_examples=12)
@given(tables(most_sources=4))
def test_any_table_gives_a_result_that_survives_json(table):
    result = analysed(table, "chapman")
    json.dumps(asdict(result), allow_nan=False)
    assert from_plain(Sensitivity, to_plain(result)) == result
    for row in (*result.methods, *result.models, *result.under_odds_ratios):
        assert row.figures.reason or 0 < row.figures.completeness.estimate <= 1


def strata(*figures):
    return [
        Estimate({}, "ok", None, 100, 100, completeness=Interval(completeness), seen_more_than_once=twice)
        for completeness, twice in figures
    ]


def test_rank_correlation_is_spearmans_and_skips_strata_without_an_estimate():
    ranks, _ = rank_correlation(strata((0.5, 10), (0.6, 30), (0.7, 20), (0.99, 40), (None, 90)))
    # Two neighbours change places: 1 − 6 × 2 / (4 × 15).
    assert (ranks.correlation, ranks.estimates) == (pytest.approx(0.8), 4)


@pytest.mark.parametrize("figures", [[], [(0.5, 10), (0.6, 20)], [(1.0, twice) for twice in (10, 20, 30, 40)]])
def test_no_rank_correlation_from_too_few_or_equal_strata(figures):
    ranks, [left_out] = rank_correlation(strata(*figures))
    assert (ranks, left_out.code) == (None, "rank_correlation")
