"""The answers of the R package Rcapture 1.4-4, and those that Ramos and others (2020) got with it."""

from dataclasses import astuple

import pytest

from tests.estimation.reference_tables import cases, codes, published, reference, rounded, run

BEST = {
    "anophthalmia": ("ped:genetics", 43.844, (470.77, 425.71, 525.12)),
    "hepatitis_a": ("serum:hospital serum:survey hospital:survey", 0, (1312.76, 654.68, 3031.11)),
    "down_syndrome": (
        "obstetric:hospital obstetric:public_health mental_health:schools",
        30.558,
        (620.47, 593.40, 651.61),
    ),
    "diabetes": (
        "clinics:prescriptions discharges:supplies prescriptions:supplies",
        21.972,
        (2472.25, 2374.49, 2584.35),
    ),
    "hiv_rome": ("", 13.026, (11124.58, 9531.74, 13114.12)),
    "spina_bifida": ("death_cert:rehab", 4.327, (724.12, 693.36, 759.26)),
}
CLASSICAL_METHODS = ("m0", "mth-chao", "mth-darroch", "mb")
CLASSICAL = {
    "anophthalmia": (460.31, 538.35, 751.28, 490.93),
    "hepatitis_a": (388.79, 478.67, 1313.47, 383.13),
    "down_syndrome": (655.82, 659.79, 696.86, 857.31),
    "diabetes": (2526.21, 2318.35, 2669.01, 2072.81),
    "hiv_rome": (11576.70, 11700.99, 21327.46, 4045.90),
    "spina_bifida": (851.54, 756.76, 643.64, 630.01),
}


@pytest.mark.parametrize("name", BEST)
def test_best_pairwise_model_and_profile_interval_match_rcapture(request, name):
    terms, deviance, total = BEST[name]
    estimate = run(reference(request, name), "best", criterion="bic", max_order=2, interval="profile")
    assert estimate.model.terms == tuple(terms.split())
    assert estimate.model.deviance == pytest.approx(deviance, abs=5e-4)
    assert astuple(estimate.total) == pytest.approx(total, abs=0.02)


def test_best_of_all_hierarchical_models_matches_rcapture():
    model = run(published("anophthalmia"), "best").model
    assert (model.terms, model.details["models_compared"]) == (("ped:genetics",), 6893)


@pytest.mark.parametrize("name", CLASSICAL)
def test_classical_models_match_rcapture(request, name):
    totals = [run(reference(request, name), method).total.estimate for method in CLASSICAL_METHODS]
    assert totals == pytest.approx(CLASSICAL[name], abs=0.005)


@pytest.mark.parametrize(
    ("terms", "total", "deviance", "limits", "maximum"),
    [
        ((), 2884.15, 120.5, (2409, 3511), 2879),
        (("primary_care:association", "hospital:association"), 2761.47, 16.14, (1997, 4110), 2741),
    ],
)
def test_fixed_models_match_ramos(terms, total, deviance, limits, maximum):
    estimate = run(published("vision_braga"), "fixed", terms=terms, interval="profile")
    assert round(estimate.total.estimate, 2) == total
    assert estimate.model.deviance == pytest.approx(deviance, abs=0.005)
    assert rounded((estimate.total.lower, estimate.total.upper)) == limits
    assert round(estimate.modelled + estimate.model.details["multinomial_missed"]) == maximum
    assert "poor_fit" in codes(estimate)


@pytest.mark.parametrize("later", [10, 30])
def test_mb_has_no_estimate_unless_first_captures_decline(later):
    estimate = run(cases("abc", a=5, ab=5, b=later, c=later), "mb")
    assert estimate.status == "not_estimable"
    assert "order in time" in estimate.reason


def test_mb_with_two_sources_is_the_removal_estimate():
    # First captures of 100 and 40 give 100² / (100 − 40); by the delta method, log missed has the variance below.
    estimate = run(cases("ab", a=70, ab=30, b=40), "mb")
    assert estimate.total.estimate == pytest.approx(100**2 / 60)
    variance = 100 / 60**2 + 40 * (2 / 40 + 1 / 60) ** 2
    assert estimate.missing.upper / estimate.missing.estimate == pytest.approx(2.718282 ** (1.959964 * variance**0.5))
