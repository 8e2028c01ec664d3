from math import log, pi

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from estimation.loglinear import exhaustive, stepwise
from estimation.loglinear.hierarchy import addable, hierarchical_models, removable
from estimation.loglinear.scoring import penalty, score_models
from estimation.loglinear.terms import interactions
from tests.estimation.reference_tables import expected_table, published, run, tables


@pytest.mark.parametrize(("sources", "order", "count"), [(2, 1, 1), (3, 2, 8), (4, 3, 113), (5, 2, 1024), (5, 4, 6893)])
def test_hierarchical_models_are_as_many_as_there_should_be(sources, order, count):
    assert len(np.unique(hierarchical_models(sources, order), axis=0)) == count


def test_steps_keep_a_model_hierarchical():
    triangle = [(0, 1), (0, 2), (1, 2)]
    assert addable(triangle, 4, 3) == [(0, 1, 2), (0, 3), (1, 3), (2, 3)]
    assert addable(triangle, 4, 2) == [(0, 3), (1, 3), (2, 3)]
    assert addable(triangle, 3, 3) == []
    assert removable([*triangle, (0, 3), (0, 1, 2)]) == [(0, 3), (0, 1, 2)]


def test_penalties_are_those_of_the_three_criteria():
    assert [penalty(name, 315) for name in ("aic", "bic", "bic-draper")] == [2, log(315), log(315 / (2 * pi))]
    assert penalty("bic-draper", 5) == 0


@settings(max_examples=20)
@given(tables(4, 4), st.sampled_from(["aic", "bic", "bic-draper"]))
def test_the_pruned_search_scores_as_well_as_fitting_every_model(table, criterion):
    assume(table.modelled)
    terms = interactions(4, 3)
    models = score_models(table, [[terms[c] for c in np.flatnonzero(row)] for row in hierarchical_models(4, 3)])
    scores = [model.score(criterion) for model in models if model]
    choice = exhaustive.choose(table, criterion, 3)
    assert (choice and choice.model.score(criterion)) == (pytest.approx(min(scores), abs=1e-5) if scores else None)


@pytest.mark.parametrize("criterion", ["aic", "bic"])
def test_stepwise_search_finds_the_best_pairwise_model_of_anophthalmia(criterion):
    table = published("anophthalmia")
    found, best = (search.choose(table, criterion, 2).model for search in (stepwise, exhaustive))
    assert set(found.terms) == set(best.terms)


@pytest.mark.parametrize("sources", [4, 6])
def test_max_order_limits_the_terms(sources):
    table = expected_table(10**5, [0.3] * sources, abc=4)
    assert run(table, "best").model.terms == ("a:b", "a:c", "b:c", "a:b:c")
    assert {term.count(":") for term in run(table, "best", max_order=2).model.terms} == {1}
    assert run(table, "best", max_order=1).model.terms == ()
