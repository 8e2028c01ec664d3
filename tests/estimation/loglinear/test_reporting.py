from dataclasses import astuple

import pytest

from estimation.errors import InputError
from tests.estimation.reference_tables import cases, codes, expected_table, published, run


def test_residuals_are_pearsons_with_the_largest_first():
    # M0 expects the same number in a alone as in b alone: their mean, 20.
    residuals = run(cases("ab", a=30, b=10, ab=8), "m0").model.details["residuals"]
    assert [(row["sources"], row["observed"]) for row in residuals] == [(["b"], 10), (["a"], 30), (["a", "b"], 8)]
    assert [row["fitted"] for row in residuals] == pytest.approx([20, 20, 8])
    assert [row["residual"] for row in residuals] == pytest.approx([-(5**0.5), 5**0.5, 0], abs=1e-6)


def test_only_a_model_that_does_not_fit_is_warned_of():
    table = expected_table(2000, [0.4, 0.3, 0.5], ab=4)
    assert codes(run(table, "fixed")) == ["poor_fit"]
    assert codes(run(table, "fixed", terms=("a:b",))) == []
    assert codes(run(table, "fixed", terms=("a:b", "a:c", "b:c"))) == ["saturated"]


@pytest.mark.parametrize("method", ["fixed", "m0", "mb", "mth-darroch"])
def test_the_three_intervals_agree_on_a_large_table(method):
    table = expected_table(20000, [0.2] * 4)
    wald, profile, bootstrap = (run(table, method, interval=kind).total for kind in ("wald", "profile", "bootstrap"))
    assert wald.estimate == pytest.approx(20000, rel=0.01)
    width = profile.upper - profile.lower
    assert astuple(bootstrap) == pytest.approx(astuple(profile), abs=0.1 * width)
    assert astuple(wald) == pytest.approx(astuple(profile), abs=0.1 * width)


@pytest.mark.parametrize("method", ["best", "eurocat"])
def test_the_bootstrap_repeats_the_choice_of_model(method):
    table = expected_table(600, [0.3, 0.3, 0.3], ab=1.3)
    searched, fixed = (run(table, name, interval="bootstrap", replicates=200) for name in (method, "fixed"))
    assert searched.model.terms == ()
    # The same seed draws the same resamples, so only the choice of model can widen the interval.
    assert searched.total.upper - searched.total.lower > 1.1 * (fixed.total.upper - fixed.total.lower)


def test_the_seed_decides_the_bootstrap():
    first, again, other = (
        run(published("vision_braga"), "mth-chao", interval="bootstrap", replicates=40, seed=seed) for seed in (1, 1, 2)
    )
    assert first == again
    assert first.total.upper != other.total.upper


def test_the_bootstrap_has_no_upper_limit_when_many_resamples_lose_the_overlap():
    estimate = run(cases("ab", a=20, b=20, ab=1), "fixed", interval="bootstrap")
    assert (estimate.total.upper, estimate.completeness.lower) == (None, None)
    assert estimate.model.details["replicates_without_estimate"] == pytest.approx(1000 / 2.718, rel=0.15)
    assert "imprecise" in codes(estimate)


def test_a_bootstrap_of_a_search_among_many_sources_must_be_asked_for_by_number():
    with pytest.raises(InputError, match="replicates"):
        run(expected_table(5000, [0.4] * 9), "best", interval="bootstrap")


@pytest.mark.parametrize("method", ["eurocat", "best", "m0", "mb", "mth-chao", "mth-darroch"])
def test_a_trillion_cases_are_no_harder(method):
    total = run(expected_table(10**12, [0.3] * 4), method, interval="profile").total
    assert total.lower < 10**12 < total.upper < 1.0001 * total.lower
