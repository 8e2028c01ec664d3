import json
import warnings
from dataclasses import asdict, astuple
from importlib import import_module
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.errors import InputError
from estimation.methods import estimate_table
from estimation.options import METHODS, MethodName, Options
from estimation.result import Interval
from estimation.table import CaptureTable
from tests.estimation.reference_tables import cases, codes, run, tables

QUICK = [name for name in METHODS if name not in ("average", "latent-class")]


def test_every_method_has_an_estimator():
    assert list(METHODS) == list(get_args(MethodName))
    assert all(callable(import_module(method.module, "estimation").estimate) for method in METHODS.values())


def test_cases_found_otherwise_reduce_the_missing_but_not_the_total():
    estimate = estimate_table(cases("ab", a=40, b=30, ab=20, other=15), Options(method="petersen"), {"sex": "f"})
    assert (estimate.stratum, estimate.found, estimate.modelled) == ({"sex": "f"}, 105, 90)
    assert (estimate.total.estimate, estimate.missing.estimate, estimate.completeness.estimate) == (150, 45, 0.7)
    assert estimate.completeness.lower == 105 / estimate.total.upper
    assert "total_below_found" not in codes(estimate)


def test_the_total_is_never_less_than_the_cases_found():
    estimate = run(cases("ab", a=40, b=30, ab=20, other=70), "petersen")
    assert (estimate.total.estimate, estimate.total.lower, estimate.missing.lower) == (160, 160, 0)
    assert estimate.completeness.lower < estimate.completeness.estimate == estimate.completeness.upper == 1
    assert "total_below_found" in codes(estimate)
    assert estimate.at_found


@pytest.mark.parametrize("method", ["best", "fixed", "petersen", "chapman"])
def test_no_interval_rules_out_that_one_case_was_missed(method):
    assert run(cases("abc", abc=4), method).completeness == Interval(1, 4 / 5, 1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (cases("abc"), "no cases"),
        (cases("abc", other=5), "No case was captured by a primary source"),
        (cases("a", a=50), "Only one source (a)"),
        (cases("abc", b=50), "Only one source (b)"),
        (cases("abc", a=50, b=40, c=30), "without any overlap"),
    ],
)
def test_a_table_that_supports_no_estimate_says_why(method, table, reason):
    estimate = run(table, method)
    assert (estimate.status, estimate.found, estimate.total) == ("not_estimable", table.found, Interval())
    assert reason in estimate.reason


@pytest.mark.parametrize("method", QUICK)
@settings(max_examples=15)
@given(table=tables(), data=st.data())
def test_any_table_gives_ordered_finite_figures_or_a_reason_and_no_library_warning(method, table, data):
    interval = data.draw(st.sampled_from(METHODS[method].intervals or (None,)))
    replicates = 20 if interval == "bootstrap" or method == "sample-coverage" else None
    with warnings.catch_warnings(record=True, action="always") as caught:
        estimate = run(table, method, interval=interval, replicates=replicates)
    assert not caught
    json.dumps(asdict(estimate), allow_nan=False)
    if estimate.status == "ok":
        total, lower, upper = astuple(estimate.total)
        assert table.found <= (lower or total) <= total <= (upper or total)
    else:
        assert estimate.reason


@pytest.mark.parametrize("method", ["eurocat", "best", "chapman", "mth-chao", "bayes"])
@settings(max_examples=12)
@given(table=tables(), data=st.data())
def test_the_order_of_the_sources_changes_nothing(method, table, data):
    order = data.draw(st.permutations(range(len(table.sources))))
    first, second = run(table, method), run(table.grouped([[source] for source in order]), method)
    assert second.status == first.status
    if first.status == "ok":
        assert astuple(second.total) == pytest.approx(astuple(first.total), rel=1e-4)


def test_every_mistake_in_the_terms_is_reported_even_for_an_empty_stratum():
    table = CaptureTable(("clinic", "deaths", "lab"), (0,) * 8)
    with pytest.raises(InputError) as error:
        run(table, "fixed", terms=("clinic:death", "lab", "lab:lab", "clinic:lab"))
    assert len(error.value.problems) == 3
    assert 'Did you mean "deaths"?' in error.value.problems[0]


def test_terms_are_written_in_column_order_and_may_name_a_source_with_a_colon():
    table = CaptureTable(("lab: north", "clinic", "deaths"), (0, 30, 20, 8, 25, 9, 11, 4))
    assert run(table, "fixed", terms=("deaths : lab: north",)).model.terms == ("lab: north:deaths",)


@pytest.mark.parametrize("count", [-1, 2.5, float("nan"), 10**16])
def test_counts_must_be_whole_numbers_of_cases(count):
    with pytest.raises(InputError, match="count"):
        CaptureTable.tally("ab", [1, 1, 2, 3], [5, count, 4, 3])
    with pytest.raises(InputError, match="count"):
        CaptureTable(("a", "b"), (0, count, 4, 3))


def test_sixteen_sources_are_refused_with_advice():
    with pytest.raises(InputError, match="Group"):
        CaptureTable.tally("abcdefghijklmnop", [1])


@pytest.mark.parametrize("method", ["petersen", "fixed", "average"])
def test_far_more_cases_than_the_model_allows_give_no_completeness(method):
    estimate = run(cases("ab", a=40, b=30, ab=20, other=600), method)
    assert (estimate.status, estimate.found, estimate.completeness) == ("not_estimable", 690, Interval())
    assert "misread" in estimate.reason and "the 600 cases" in estimate.reason and estimate.at_found
