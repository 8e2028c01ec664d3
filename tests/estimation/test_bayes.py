from dataclasses import astuple

import numpy as np
import pytest

from estimation.bayes import posterior as posterior_module
from estimation.bayes.graphs import decomposable_graphs
from estimation.bayes.posterior import posterior
from tests.estimation.reference_tables import cases, codes, expected_table, reference, run


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("anophthalmia", (481, 428, 585)),
        ("down_syndrome", (618, 590, 656)),
        ("diabetes", (2471, 2376, 2589)),
        ("spina_bifida", (725, 686, 784)),
    ],
)
def test_posterior_matches_dga(request, name, expected):
    assert astuple(run(reference(request, name), "bayes").total) == expected


def test_decomposable_graphs_are_as_many_as_in_dga():
    assert [len(decomposable_graphs(sources).edges) for sources in (3, 4, 5)] == [8, 61, 822]


def test_the_refined_grid_agrees_with_summing_over_every_number(monkeypatch):
    table = expected_table(3000, [0.2, 0.15, 0.1], ab=1.5)
    refined = posterior(table, 10_000)
    monkeypatch.setattr(posterior_module, "FIRST_GRID", 200_000)
    whole = posterior(table, 10_000)
    assert len(refined.missed) < len(whole.missed) / 3
    assert np.array_equal(whole.missed, np.arange(10_001))
    for probability in (0.025, 0.5, 0.975):
        assert refined.quantile(probability) == pytest.approx(whole.quantile(probability), rel=1e-3)


def test_the_narrow_peak_of_a_large_register_is_found():
    estimate = run(expected_table(10**9, [0.3, 0.4, 0.2, 0.3], ab=2), "bayes")
    assert estimate.total.lower < 10**9 < estimate.total.upper < 1.001 * estimate.total.lower
    assert estimate.model.details["graphs"][0]["terms"] == ["a:b"]


def test_a_posterior_that_the_prior_decides_is_warned_of():
    assert "prior_decides" in codes(run(expected_table(10**4, [0.2] * 3, ab=4, ac=4, bc=4), "bayes"))
    assert "prior_limit" in codes(run(cases("abc", a=200, b=200, c=200, ab=3, ac=3, bc=3), "bayes"))


@pytest.mark.parametrize("sources", [2, 6])
def test_it_needs_three_to_five_sources(sources):
    assert "three to five" in run(expected_table(1000, [0.4] * sources), "bayes").reason
