from dataclasses import astuple

import pytest
from hypothesis import assume, given, settings

from estimation.loglinear.eurocat import choose
from estimation.loglinear.forward import forward_paths
from estimation.loglinear.scoring import lowest, score_models
from estimation.loglinear.terms import interactions, term_name
from tests.estimation.reference_tables import (
    captured_only,
    codes,
    expected_table,
    missed,
    published,
    rounded,
    run,
    tables,
)

# Table A3 of the EUROCAT report: term, deviance, df, AIC, Draper's BIC, missed and its limits.
PATH = [
    ("235", 42.5, 24, -5.5, -51.5, 158, 120, 208),
    ("125", 30.2, 23, -15.8, -59.9, 190, 142, 255),
    ("23", 24.7, 22, -19.3, -61.4, 203, 150, 274),
    ("245", 20.5, 21, -21.5, -61.7, 227, 165, 313),
    ("14", 16.9, 20, -23.1, -61.4, 253, 180, 354),
    ("124", 11.7, 19, -26.3, -62.7, 262, 185, 371),
    ("123", 9.8, 18, -26.2, -60.7, 265, 187, 374),
    ("15", 7.9, 17, -26.1, -58.7, 291, 200, 423),
    ("34", 6.1, 16, -25.9, -56.5, 307, 209, 451),
    ("35", 5.0, 15, -25.0, -53.7, 293, 198, 434),
    ("24", 4.3, 14, -23.7, -50.5, 315, 205, 483),
    ("12", 3.9, 13, -22.1, -47.0, 291, 178, 476),
    ("134", 3.8, 12, -20.2, -43.2, 291, 178, 476),
    ("13", 3.5, 11, -18.5, -39.5, 280, 167, 469),
    ("345", 3.4, 10, -16.6, -35.8, 287, 169, 486),
    ("135", 3.2, 9, -14.8, -32.0, 292, 170, 499),
    ("145", 3.1, 8, -12.9, -28.2, 292, 171, 500),
    ("234", 3.1, 7, -10.9, -24.3, 293, 170, 508),
    ("45", 3.1, 6, -8.9, -20.4, 291, 147, 575),
    ("25", 3.1, 5, -6.9, -16.5, 290, 39, 2146),
]
SINGLE_TERMS = [
    ("12", 55.5, 24, 7.5, -38.5, 136, 102, 181),
    ("13", 55.0, 24, 7.0, -38.9, 141, 108, 186),
    ("23", 43.8, 24, -4.2, -50.1, 156, 118, 205),
    ("14", 54.1, 24, 6.1, -39.9, 147, 110, 194),
    ("24", 55.5, 24, 7.5, -38.4, 137, 102, 182),
    ("34", 55.1, 24, 7.1, -38.8, 141, 107, 185),
    ("15", 51.9, 24, 3.9, -42.0, 154, 115, 205),
    ("25", 53.1, 24, 5.1, -40.8, 153, 114, 205),
    ("35", 55.5, 24, 7.5, -38.5, 140, 106, 184),
    ("45", 55.4, 24, 7.4, -38.6, 135, 101, 180),
]


def row(model):
    name = "".join(str(source + 1) for source in model.terms[-1])
    scores = (round(model.score(criterion), 1) for criterion in ("aic", "bic-draper"))
    return (name, round(model.deviance, 1), model.df, *scores, *rounded(astuple(model.missed(0.95))))


def test_forward_selection_matches_eurocat_table_a3():
    (path,) = forward_paths([published("anophthalmia")])
    assert [row(model) for model in path[1:]] == PATH


def test_models_of_one_term_match_eurocat_table_a3():
    terms = [[tuple(int(digit) - 1 for digit in name)] for name, *_ in SINGLE_TERMS]
    assert [row(model) for model in score_models(published("anophthalmia"), terms)] == SINGLE_TERMS


@pytest.mark.parametrize(
    ("order", "deviance", "df", "expected"),
    [(1, 55.6, 25, (138, 106, 180)), (2, 19.2, 15, (483, 276, 846)), (3, 3.1, 5, (290, 39, 2146))],
)
def test_fixed_models_match_eurocat_table_a3(order, deviance, df, expected):
    table = captured_only(published("anophthalmia"))
    estimate = run(table, "fixed", terms=tuple(term_name(term, table.sources) for term in interactions(5, order)))
    assert (round(estimate.model.deviance, 1), estimate.model.df) == (deviance, df)
    assert rounded(missed(estimate)) == expected


@pytest.mark.parametrize("criterion", [None, "aic"])
def test_chosen_model_matches_the_eurocat_report(criterion):
    estimate = run(published("anophthalmia"), "eurocat", criterion=criterion)
    assert estimate.model.terms == (
        "ped:genetics:other",
        "hosps:ped:other",
        "ped:genetics",
        "ped:distrs:other",
        "hosps:distrs",
        "hosps:ped:distrs",
    )
    assert (round(estimate.model.deviance, 1), estimate.model.df) == (11.7, 19)
    assert [round(total - 315, 1) for total in astuple(estimate.total)] == [262.4, 185.4, 371.3]
    assert [round(100 * share, 1) for share in astuple(estimate.completeness)] == [66.2, 55.7, 76.3]
    assert (estimate.found, estimate.modelled, estimate.warnings) == (382, 315, ())


@settings(max_examples=20)
@given(tables(3, 4))
def test_leaving_the_path_early_never_loses_the_best_model(table):
    assume(table.modelled)
    (path,), (choice,) = forward_paths([table]), choose([table])
    assert (choice and choice.model.terms) == (lowest(path, "bic-draper").terms if path else None)


def test_paths_walked_in_step_are_those_walked_alone():
    whole = published("anophthalmia")
    inside = [whole.within(source) for source in range(5)]
    together = [[model.terms for model in path] for path in forward_paths(inside)]
    assert together == [[model.terms for model in forward_paths([table])[0]] for table in inside]


@pytest.mark.parametrize("method", ["eurocat", "best"])
@pytest.mark.parametrize("sources", [6, 12])
def test_a_search_among_many_sources_finds_the_true_terms(method, sources):
    estimate = run(expected_table(10**6, [0.4] * sources, af=3, bc=0.5), method)
    assert set(estimate.model.terms) == {"a:f", "b:c"}
    assert estimate.total.estimate == pytest.approx(10**6, rel=1e-3)
    assert ("search_limited" in codes(estimate)) == (method == "best" or sources == 12)
