"""Sparse tables, with the answers of the R package SparseMSE 2.0.1."""

from itertools import combinations

import pytest

from tests.estimation.reference_tables import cases, codes, reference, run

UK_PAIRS = " ".join(":".join(pair) for pair in combinations(["LA", "NG", "PFNCA", "GO", "GP"], 2))


@pytest.mark.parametrize(
    ("name", "terms", "total"),
    [
        ("uk_5", "LA:NG NG:GP PFNCA:GP LA:PFNCA GO:GP NG:GO", 11312.99),
        ("uk_5", UK_PAIRS, 11232.53),
        ("uk_6", "PF:NCA LA:NG NG:GP LA:PF PF:GP GO:GP NG:GO", 11417.99),
        ("new_orleans_8", "D:E", 1183.69),
        ("artificial_3", "", 539.09),
    ],
)
def test_fixed_models_match_sparsemse(request, name, terms, total):
    estimate = run(reference(request, name), "fixed", terms=tuple(terms.split()))
    assert estimate.total.estimate == pytest.approx(total, abs=0.005)
    assert ("no_overlap" in codes(estimate)) == (terms == UK_PAIRS)


@pytest.mark.parametrize(
    ("terms", "reason"),
    [("A:B", "not exist"), ("A:B A:C", "not exist"), ("A:B B:C", "not exist"), ("A:B A:C B:C", "not identifiable")],
)
def test_models_without_an_estimate_match_sparsemse(request, terms, reason):
    estimate = run(reference(request, "artificial_3"), "fixed", terms=tuple(terms.split()))
    assert estimate.status == "not_estimable"
    assert reason in estimate.reason


def test_a_pair_that_never_overlaps_leaves_the_fit():
    # With a and c each kept apart from b, the cases without b are two independent sources: 20 × 30 / 10 missed.
    estimate = run(cases("abc", a=20, c=30, ac=10, b=50), "fixed", terms=("a:b", "b:c"))
    assert estimate.missing.estimate == pytest.approx(60)
    assert "a:b, nor of b:c" in estimate.warnings[codes(estimate).index("no_overlap")].message


def test_a_source_inside_another_still_gives_an_estimate():
    # All of b's cases are in a, so b adds nothing to a against c: (30 + 10) × 24 / (9 + 3) missed.
    estimate = run(cases("abc", a=30, ab=10, ac=9, abc=3, c=24), "fixed", terms=("a:b",))
    assert estimate.missing.estimate == pytest.approx(80)
    assert "empty_patterns" in codes(estimate)


@pytest.mark.parametrize("method", ["eurocat", "best"])
def test_a_search_skips_the_model_that_fits_best_but_has_no_estimate(method):
    table = cases("abc", a=50, b=40, c=30, ab=25)
    assert "not exist" in run(table, "fixed", terms=("a:b",)).reason
    estimate = run(table, method)
    assert estimate.status == "ok"
    assert "a:b" not in estimate.model.terms


def test_the_term_of_both_of_two_sources_is_not_identifiable():
    assert "not identifiable" in run(cases("ab", a=5, b=6, ab=7), "fixed", terms=("a:b",)).reason


@pytest.mark.parametrize("method", ["eurocat", "best", "fixed"])
def test_a_source_with_every_case_means_none_missed_but_with_an_upper_limit(method):
    estimate = run(cases("abc", a=30, ab=12, ac=11, abc=2), method)
    assert (estimate.missing.estimate, estimate.missing.lower) == (0, 0)
    assert 0 < estimate.missing.upper < 10
    assert codes(estimate) == ["none_missed"]
