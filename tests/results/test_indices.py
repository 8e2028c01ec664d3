from datetime import date

import pytest

from estimation.errors import InputError
from estimation.methods import estimate_table
from intake.extract import read_extract
from register.counting import build_cases
from register.period import resolve_period
from register.settings import load_settings
from register.strata import build_strata
from reports.sentences import worded
from results.indices import quoted_indices
from tests.registers import row, write_register


def told(count, *sources, **fields):
    """So many cases, each notified by all these sources. A `?` after a source marks a solicited notification."""
    return [
        row(f"{sources}{fields}{case}", source.rstrip("?"), "solicited" if "?" in source else "spontaneous", **fields)
        for case in range(count)
        for source in sources
    ]


# By Petersen, 40 of 45 live cases are found, and 60 of 67.5 in all.
ROWS = [
    *(told(20, "lab", "ward") + told(10, "lab") + told(10, "ward")),
    *(told(10, "lab", "ward", outcome="dead") + told(5, "lab", outcome="dead") + told(5, "ward", outcome="dead")),
]


@pytest.fixture
def indices(tmp_path):
    def of(rows=ROWS, audited="2025Q4", **keys):
        usual = {"sources": ["lab", "ward"], "method": "petersen"}
        settings = load_settings(write_register(tmp_path, rows, **usual | keys))
        period = resolve_period(audited, settings, date(2026, 12, 1))
        cases = build_cases(read_extract(settings), settings).during(period)
        estimates = [
            estimate_table(each.table, settings.options, each.values) for each in build_strata(cases, settings)
        ]
        return worded(quoted_indices(cases, estimates, settings, period))

    return of


def test_nothing_is_quoted_unless_the_settings_ask(indices):
    assert not any(vars(indices()).values())


@pytest.mark.parametrize(
    ("population", "audited", "people"),
    [
        (6000, "2025Q4", 6000),
        ("6,000", "2025Q4", 6000),
        ({2024: 4000, 2025: 8000}, "2025Q4", 8000),
        ({2024: 4000, 2025: 8000}, "2025Q1", 5000),
        ({2025: 8000, "2025q4": 7000}, "2025Q4", 7000),
        ({"all": 9000, "usual": 1000}, "all", 9000),
        ({"counts": {2024: 4000, "usual": 3000}}, "2025Q2", 3000),
    ],
)
def test_the_denominator_is_the_periods_own(indices, population, audited, people):
    [rate] = indices(population=population, audited=audited).prevalence
    assert (rate.found.estimate, rate.corrected.estimate) == pytest.approx((60e5 / people, 67.5e5 / people))


@pytest.mark.parametrize(
    ("population", "audited", "message"),
    [
        (6000, "all", "no count for the whole register in the period all"),
        ({2025: 8000}, "2025Q1", "no count for the whole register in the period 2025Q1"),
        (48, "2025Q4", "fewer than the cases found"),
        ({"strata": [{"stratum": {"outcome": "alive"}, "counts": 900}]}, "2025Q4", "alive, which is no stratum"),
    ],
)
def test_a_denominator_that_does_not_fit_is_not_used_and_is_reported(indices, population, audited, message):
    result = indices(population=population, audited=audited)
    assert result.prevalence == ()
    assert message in result.left_out[0].message


@pytest.mark.parametrize("population", ["many", -1, "48.000", {"2025Q5": 100}, {"countz": 100}, [1, 2], {}, True])
def test_a_population_that_cannot_be_read_is_refused(indices, population):
    with pytest.raises(InputError, match="population"):
        indices(population=population)


def test_a_stratum_has_its_own_denominator_or_a_shared_one_or_none(indices):
    def rates(**keys):
        result = indices(population={"counts": 1000, "per": 1000, **keys})
        return {rate.stratum.get("outcome"): rate.found.estimate for rate in result.prevalence}

    assert rates() == {None: 60}
    assert rates(strata=[{"stratum": {"Outcome": "DEAD"}, "counts": 100}]) == {None: 60, "dead": 200}
    assert rates(shared_by="outcome") == {None: 60, "live": 40, "dead": 20}


def test_the_mortality_ratio_by_period_and_stratum(indices):
    deaths = {"counts": {2025: 27}, "strata": [{"stratum": {"outcome": "live"}, "counts": 9}]}
    whole, live = indices(deaths=deaths).mortality
    assert (whole.found.estimate, whole.corrected.estimate) == pytest.approx((27 / 60, 27 / 67.5))
    assert (live.stratum, live.corrected.estimate) == ({"outcome": "live"}, pytest.approx(9 / 45))


@pytest.mark.parametrize("kind", ["sources", "supplementary"])
def test_a_case_that_was_traced_back_is_not_death_certificate_only(indices, kind):
    rows = ROWS + told(8, "cert") + told(3, "cert", "lab?") + told(2, "cert", "gp?") + told(7, "cert", "ward")
    keys = {"sources": ["lab", "ward"], "supplementary": ["gp"]}
    keys[kind].append({"name": "cert", "deaths": True})
    only = indices(rows, **keys).death_certificate_only
    assert (only.cases, only.share.estimate, only.before_asking) == (8, pytest.approx(8 / 80), 13)


@pytest.mark.parametrize(
    ("cover", "regional", "elsewhere"),
    [
        ({"covers": {"outcome": "live"}}, {}, {"outcome": "dead"}),
        ({"units": ["north"]}, {}, {"unit": "South"}),
        ({}, {"until": "2025-05-15"}, {"born": "2025-04-13", "received": "2025-05-13"}),
    ],
)
def test_the_outside_list_from_notifications_matches_eurocats_regional_analysis(indices, cover, regional, elsewhere):
    there = told(23, "regional", "lab") + told(25, "regional") + told(8, "eyes") + told(20, "lab", "ward")
    # What the list told only when asked says nothing of what it would have found.
    there += told(9, "ward", "regional?")
    rows = there + told(262, "lab", **elsewhere) + told(35, "eyes", **elsewhere)
    keys = {
        "supplementary": [{"name": "regional", **regional}, "eyes"],
        "outside_list": {"source": "regional", **cover},
    }
    check = indices(rows, **keys).outside_list
    assert (check.both, check.list_only, check.primary_only) == (23, 25, 29)
    assert [round(each.completeness.estimate, 3) for each in (check.there, check.carried_over)] == [0.783, 0.583]
