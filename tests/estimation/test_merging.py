from itertools import permutations

import pytest

from tests.estimation.reference_tables import cases, codes, run

COUNTS = {"a": 40, "b": 30, "ab": 20, "c": 4, "ac": 2, "d": 3, "bd": 3, "e": 5, "ae": 1}


def test_a_source_without_captures_is_dropped():
    estimate = run(cases("azb", a=40, b=30, ab=20), "fixed")
    assert (estimate.sources, estimate.missing.estimate) == (("a", "b"), pytest.approx(60))
    assert estimate.warnings[0].code == "source_dropped"
    assert estimate.warnings[0].message.startswith("The source z captured none")


def test_a_small_source_is_merged_with_the_next_smallest():
    estimate = run(cases("cab", a=40, b=30, ab=20, c=5, ac=2, bc=2), "eurocat")
    assert estimate.sources == ("c+b", "a")
    assert estimate.missing.estimate == pytest.approx(40 * 37 / 22)
    assert "c (9) and b (52) are merged" in estimate.warnings[0].message
    assert estimate.seen_more_than_once == 24


def test_a_source_of_ten_cases_stays():
    assert run(cases("abc", a=40, b=30, ab=20, c=6, ac=2, bc=2), "eurocat").sources == ("a", "b", "c")


def test_a_merged_source_counts_a_shared_case_once():
    assert run(cases("abcd", a=40, b=30, ab=20, cd=5, acd=1), "eurocat").sources == ("a", "b+c+d")


def test_sources_of_equal_size_merge_alike_in_any_order_of_the_columns():
    for order in list(permutations("abcde"))[::13]:
        groups = {frozenset(name.split("+")) for name in run(cases(order, **COUNTS), "m0", min_source=7).sources}
        assert groups == {frozenset("a"), frozenset("b"), frozenset("cde")}
        groups = {frozenset(name.split("+")) for name in run(cases(order, **COUNTS, ce=1), "m0", min_source=7).sources}
        assert frozenset("cd") in groups


@pytest.mark.parametrize(("method", "merged"), [("eurocat", True), ("average", True), ("best", False), ("m0", False)])
def test_only_the_audits_methods_merge_by_default(method, merged):
    assert ("sources_merged" in codes(run(cases("abcde", **COUNTS), method))) == merged


def test_merging_down_to_one_source_is_not_estimable():
    table = cases("ab", a=40, b=4, ab=4)
    assert "only one source is left" in run(table, "eurocat").reason
    assert run(table, "eurocat", min_source=0).missing.estimate == pytest.approx(40)


def test_terms_follow_their_sources_through_dropping_and_merging():
    table = cases("abcdz", a=40, b=30, ab=20, c=4, ac=2, d=3, bd=3)
    assert run(table, "fixed", terms=("c:a", "a:d", "c:d", "b:z"), min_source=10).model.terms == ("a:c+d",)
