"""Checked samples, pooled strata and Brenner's warning, through the audit's flow and onto its pages."""

import pytest
from statsmodels.stats.proportion import proportion_confint

from estimation.errors import InputError
from register.settings import load_settings
from register.simulation import simulate
from reports.house_style import load_house_style
from reports.pages import register_pages, unit_pages
from tests.audits import results_of
from tests.reports.reading import Page

REGISTER = simulate(1, cases_per_year=400, units=4, years=2)


@pytest.fixture
def audit(tmp_path):
    def run(register=REGISTER, sensitivity=False, **settings):
        file = register.write(tmp_path, **({"strata": ["outcome"]} | settings))
        return results_of(file, "2025Q4", sensitivity)

    return run


@pytest.fixture
def page(tmp_path):
    def text(results, unit=None):
        style = load_house_style(load_settings(tmp_path / "register.yaml"))
        if unit is None:
            return Page(register_pages(results, style)["index.html"]).text
        return Page(*unit_pages(results, style, [unit]).values()).text

    return text


def width(interval):
    return interval.upper - interval.lower


def test_an_open_verdict_names_a_sample_that_then_settles_it(audit, page):
    before = audit(target=0.7)
    size, whole = before.target.cases_to_check, before.estimates[0]
    assert before.target.verdict == "cannot tell"
    assert f"check about {size} true cases" in page(before)

    after = audit(target=0.7, checked={"2025Q4": f"{round(size * whole.completeness.estimate)}/{size}"})
    assert (after.target.verdict, after.target.cases_to_check) == ("met", None)
    assert after.estimates[0].checked.from_overlaps == whole.completeness
    assert width(after.units[0].completeness) < width(before.units[0].completeness)
    assert "without regard to the sources" in page(after)


def test_a_sample_that_disagrees_wins_and_the_units_follow(audit, page):
    results = audit(checked={"2025-q4": "40/100", "2024Q4": "99/100"})
    whole = results.estimates[0]
    assert (whole.completeness.lower, whole.completeness.upper) == pytest.approx(
        proportion_confint(40, 100, method="wilson")
    )
    assert sum(unit.total.estimate for unit in results.units) == pytest.approx(whole.found / 0.4)
    text = page(results)
    assert "The sample wins" in text
    assert "Trust the whole" in text
    assert "treat the overall figure with caution" not in text


def test_a_sample_of_a_unit_or_a_stratum_moves_that_figure_alone(audit, page):
    samples = [{"unit": "hospital 002", "sample": "15/50"}, {"stratum": {"outcome": "Dead"}, "sample": "10/50"}]
    before, after = audit(), audit(checked={"2025Q4": samples})
    assert [one.completeness.estimate for one in after.estimates] == [
        0.2 if one.stratum == {"outcome": "dead"} else one.completeness.estimate for one in before.estimates
    ]
    assert [after.units[0], *after.units[2:]] == [before.units[0], *before.units[2:]]
    assert (after.units[1].completeness.estimate, after.units[1].comparison) == (0.3, "lower")
    assert "need not add up" in page(after)
    assert "sample of your records" in page(after, unit=1)
    assert "sample of your records" not in page(after, unit=0)


@pytest.mark.parametrize(
    ("checked", "words"),
    [
        ({"2025Q4": "101/100"}, "more cases on the register than were checked"),
        ("83/100", "under the period that was searched"),
        ({"2025Q4": 0.83}, "not two whole numbers"),
        ({"2025Q5": "8/10"}, "'2025Q5' is not a period"),
        ({"2015Q4": "8/10"}, "2015Q4, in which the extract has no cases"),
        ({"2024Q4": {"unit": "Hospital 009", "sample": "8/10"}}, "no such unit"),
        ({"2025Q4": {"stratum": {"visible": "no"}, "sample": "8/10"}}, "no such stratum"),
        ({"2025Q4": {"unit": "Hospital 001", "stratum": {"outcome": "dead"}, "sample": "8/10"}}, "only one of the two"),
        ({"2025Q4": ["8/10", "9/10"]}, "twice"),
    ],
)
def test_a_sample_that_cannot_be_used_is_refused(audit, checked, words):
    with pytest.raises(InputError, match=words):
        audit(checked=checked)


def test_check_finds_a_mistyped_unit_before_an_audit_stops_at_it(cli, tmp_path):
    result = cli("check", REGISTER.write(tmp_path, checked={"2025Q4": {"unit": "Hospital 009", "sample": "8/10"}}))
    assert result.code == 2
    assert "no such unit" in result.err


def test_without_labels_only_a_sample_can_meet_a_target(audit):
    blind = {"columns": {"case": "case_id", "source": "source", "date": "lmp_date"}, "target": 0.5}
    assert audit(**blind).target.held_back == "target_unvouched"
    assert audit(**blind, checked={"2025Q4": "3/3"}).target.verdict == "cannot tell"
    assert audit(**blind, checked={"2025Q4": "95/100"}).target.verdict == "met"


@pytest.mark.parametrize("codes", [40, 120], ids=["in the model", "too many for the model"])
def test_every_rare_condition_gets_a_pooled_figure_that_the_page_marks(audit, page, codes):
    register = simulate(2, cases_per_year=6 * codes, units=codes, years=1, unit_spread=0.5)
    columns = {"case": "case_id", "source": "source", "label": "report_type", "date": "lmp_date"}
    results = audit(register, columns=columns, strata=["hospital"], feedback={})
    whole, *strata = results.estimates
    truth = register.truth(results.period)["completeness"]
    assert whole.pooled is None
    assert sum(one.found / one.pooled.estimate for one in strata) == pytest.approx(whole.total.estimate)
    named = [one for one in strata if one.stratum["hospital"] != "unknown"]
    held = [one.pooled.lower <= truth[one.stratum["hospital"]] <= one.pooled.upper for one in named]
    assert sum(held) >= 0.9 * len(named)
    assert any(one.status != "ok" for one in strata)
    assert "No estimate" not in page(results)
    assert "Borrowed from the other strata. On its own: no figure." in page(results)


def test_the_page_says_that_only_borrowed_figures_follow_the_sample(audit, page):
    register = simulate(2, cases_per_year=400, units=10, years=1, unit_spread=0.5)
    columns = {"case": "case_id", "source": "source", "label": "report_type", "date": "lmp_date"}
    results = audit(register, columns=columns, strata=["outcome", "hospital"], feedback={}, checked={"2025Q4": "40/99"})
    assert "compare like with like" in page(results)


def test_a_stratum_within_a_subset_is_pooled_from_its_own_cases(audit):
    results = audit(strata=[["outcome", "visible"], {"by": "visible", "within": {"outcome": "dead"}}])
    crossed, within = ([results.estimates[place] for place in one.estimates] for one in results.strata)
    assert [one.pooled for one in within] == [one.pooled for one in crossed if one.stratum["outcome"] == "dead"]
    assert all(one.pooled for one in within)


def test_an_audit_warns_when_its_method_fails_brenners_test(audit, page):
    register = simulate(3, cases_per_year=3000, units=1, years=1, case_spread=1.5)
    results = audit(register, sensitivity=True, method="m0", strata=[])
    assert "inside_check_failed" in [warning.code for warning in results.estimates[0].warnings]
    assert "fails Brenner's test" in page(results)
