import numpy as np
import pytest
from scipy.stats import chi2_contingency

from estimation.options import Options
from estimation.sensitivity.inside import MOST_STRATA, dependence_test, inside_checks
from estimation.table import CaptureTable, pattern_numbers
from reports.sentences import worded
from tests.estimation.reference_tables import cases, expected_table, run


def checked(table, method="petersen"):
    return worded(inside_checks([table], [run(table, method)], Options(method)))


def test_known_and_estimated_completeness_follow_brenners_formulas():
    n11, n10, n01, n00 = 60, 30, 20, 40
    [check, *_], _ = checked(cases("abc", 7, abc=n11, ab=n10, ac=n01, a=n00, b=11, c=12, bc=13))
    assert (check.source, check.cases) == ("a", 150)
    assert check.known == pytest.approx(110 / 150)
    assert check.estimated.estimate == pytest.approx(110 / ((n10 + n11) * (n01 + n11) / n11))
    assert check.by_method.estimate == pytest.approx(110 / 120)
    reference = chi2_contingency([[n11, n10], [n01, n00]], correction=False)
    assert (check.chi_square, check.df, check.p_value) == pytest.approx((reference.statistic, 1, reference.pvalue))
    assert check.dependent


def test_the_estimate_never_sees_the_truth_that_it_is_checked_against():
    # Were the 500 counted as found, the rule that a total is never below found would hand over the answer.
    [check, *_], _ = checked(cases("abc", abc=60, ab=30, ac=20, a=500), "eurocat")
    assert check.estimated.estimate == pytest.approx(check.by_method.estimate) == pytest.approx(110 / 120)


def test_dependence_shows_inside_the_other_sources_only():
    checks, _ = checked(expected_table(20_000, [0.3] * 4, ab=4))
    assert [check.dependent for check in checks] == [False, False, True, True]
    assert checks[0].estimated.estimate == pytest.approx(checks[0].known, abs=2e-3)
    assert checks[3].estimated.lower > checks[3].known


def test_the_test_holds_its_size_in_sparse_tables():
    random = np.random.default_rng(0)
    tables = [CaptureTable.tally("abcde", pattern_numbers(random.random((60, 5)) < 0.25)) for _ in range(600)]
    # 18.307 is the 95% point of χ² with 10 df.
    assert 0.025 < np.mean([dependence_test(table)[0] > 18.307 for table in tables]) < 0.08


def test_sparse_insides_give_a_reason_and_no_figure():
    [a, b, _], _ = checked(cases("abc", a=10, ab=5, ac=4, b=30, c=30))
    assert (a.estimated.estimate, a.few, a.known) == (None, True, pytest.approx(9 / 19))
    assert "too few" in a.reason
    assert (b.p_value, b.dependent) == (None, False)


def test_strata_are_checked_up_to_a_bound_that_is_stated():
    table = expected_table(500, [0.5] * 3)
    count = MOST_STRATA + 3
    estimates = [run(table, "petersen")] * count
    checks, [left_out] = worded(inside_checks([table] * count, estimates, Options("petersen")))
    assert len(checks) == 3 * (MOST_STRATA + 1)
    assert f"the last 2 of {count - 1} strata" in left_out.message


def test_strata_may_differ_in_their_number_of_sources():
    tables = [expected_table(8000, [0.5] * sources) for sources in (3, 4)]
    checks, _ = worded(inside_checks(tables, [run(table, "petersen") for table in tables], Options("petersen")))
    assert [check.estimated.estimate for check in checks] == pytest.approx([3 / 4] * 3 + [7 / 8] * 4)
