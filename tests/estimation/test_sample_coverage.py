import pytest

from tests.estimation.reference_tables import cases, codes, expected_table, reference, run


def totals(estimate):
    return [row["total"] for row in estimate.model.details["estimators"]]


@pytest.mark.parametrize(
    ("name", "expected", "chosen"),
    [
        ("hepatitis_a", (407.0, 970.8, 507.8), 2),
        ("diabetes", (2271.7, 2609.0, 2458.0), 1),
        ("down_syndrome", (629.5, 659.5, 649.3), 1),
    ],
)
def test_all_three_estimators_match_care1(request, name, expected, chosen):
    estimate = run(reference(request, name), "sample-coverage", replicates=200)
    assert totals(estimate) == pytest.approx(expected, abs=0.05)
    assert estimate.total.estimate == pytest.approx(expected[chosen], abs=0.05)
    assert ("low_coverage" in codes(estimate)) == (chosen == 2)


@pytest.mark.parametrize("interval", ["lognormal", "bootstrap"])
def test_independent_sources_give_the_true_total_by_all_three(interval):
    estimate = run(expected_table(1000, [0.5, 0.4, 0.6]), "sample-coverage", interval=interval, replicates=100)
    assert totals(estimate) == pytest.approx([1000] * 3)
    assert 880 < estimate.total.lower < 1000 < estimate.total.upper < 1200


def test_two_sources_give_petersens_estimate_alone():
    estimate = run(cases("ab", a=30, b=20, ab=10), "sample-coverage", replicates=50)
    assert totals(estimate) == [pytest.approx(40 * 30 / 10), None, None]
    assert "independence_assumed" in codes(estimate)


def test_an_equation_without_a_solution_gives_no_total():
    # The pairs' overlaps add up to a slope above 1.
    estimate = run(cases("abc", a=50, b=50, c=50, abc=30), "sample-coverage", replicates=50)
    assert totals(estimate)[1] is None
    assert estimate.model.details["estimator"] == "low-coverage"


def test_a_few_cases_all_seen_twice_do_not_prove_that_none_were_missed():
    estimate = run(cases("abc", ab=1, bc=1, abc=2), "sample-coverage", replicates=50)
    assert (estimate.total.estimate, estimate.total.upper) == (4, None)
    assert "imprecise" in codes(estimate)
