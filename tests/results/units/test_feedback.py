from dataclasses import replace

import pytest

from benchmarks.units_audit import Audit
from estimation.coded import Coded
from estimation.result import Interval
from register.json_form import from_plain, json_text, to_plain
from register.simulation import SOURCES, simulate
from reports.sentences import worded
from results.units.activity import NO_CASES, TOO_FEW
from results.units.feedback import unit_feedback
from results.units.result import UnitModel, UnitResult
from tests.audits import results_of
from tests.registers import random_rows, row, write_register
from tests.results.units.registers import edited, feedback, without

REGISTER = simulate(3, years=2, unit_spread=0.4, source_spread=0.4)
NO_ATTRIBUTES = {"strata": [], "feedback": {}, "sources": list(SOURCES)}


@pytest.fixture(scope="module")
def audit():
    return Audit.of(REGISTER)


@pytest.fixture(scope="module")
def results(audit):
    return audit.feedback()


def with_missing(audit, missing):
    return worded(unit_feedback(audit.cases, audit.period, replace(audit.whole, missing=missing), audit.settings))


def test_units_add_up_to_the_register(audit, results):
    units, model = results
    assert [unit.found for unit in units] == REGISTER.truth(audit.period)["found"].tolist()
    assert sum(unit.total.estimate for unit in units) == pytest.approx(audit.whole.total.estimate)
    assert sum(kind.total.estimate for kind in model.combinations) == pytest.approx(audit.whole.total.estimate)
    for unit in units:
        assert unit.found <= unit.total.lower <= unit.total.estimate <= unit.total.upper
        assert unit.missing.upper == pytest.approx(unit.total.upper - unit.found)
        assert unit.completeness.lower == pytest.approx(unit.found / unit.total.upper)
        assert unit.difference.estimate == pytest.approx(unit.completeness.estimate - unit.expected)


def test_results_survive_json_and_repeat_exactly(audit, results):
    units, model = results
    assert "Hospital 001" in json_text(to_plain(units[0]))
    assert (
        tuple(from_plain(UnitResult, to_plain(unit)) for unit in units),
        from_plain(UnitModel, to_plain(model)),
    ) == results
    assert audit.feedback() == results


def test_counts_match_the_extract(results):
    unit, rows = results[0][4], REGISTER.notifications
    rows = rows[(rows["hospital"] == unit.unit) & (rows["lmp_date"] >= "2025")]
    deaths, labels = unit.sources[-1], rows.loc[rows["source"] == "death_report", "report_type"].value_counts()
    assert (deaths.spontaneous, deaths.solicited) == (labels["spontaneous"], labels["solicited"])
    assert deaths.possible == rows.loc[rows["outcome"] == "dead", "case_id"].nunique()
    assert [quarter.in_period for quarter in unit.quarters] == [False] * 4 + [True] * 4
    assert unit.quarters[-1].found == rows.loc[rows["lmp_date"] >= "2025-10", "case_id"].nunique()
    assert sum(quarter.captures[-1] for quarter in unit.quarters[4:]) == deaths.spontaneous


def test_doubt_about_the_register_widens_every_unit_but_changes_no_comparison(audit):
    narrow, wide = (with_missing(audit, limits)[0] for limits in (Interval(200, 195, 205), Interval(200, 50, 800)))
    for one, other in zip(narrow, wide, strict=True):
        assert other.completeness.lower < one.completeness.lower
        assert (one.completeness.estimate, one.comparison) == (other.completeness.estimate, other.comparison)


def test_a_register_with_no_upper_limit_gives_its_units_only_lower_ones(audit):
    units, _ = with_missing(audit, Interval(200, 100, None))
    assert all(unit.total.upper is None and unit.completeness.lower is None for unit in units)
    assert all(unit.found <= unit.total.lower <= unit.total.estimate for unit in units)


def test_a_register_with_nothing_missing(audit):
    units, model = with_missing(audit, Interval(0, 0, 0))
    assert {(unit.completeness, unit.action, unit.comparison) for unit in units} == {
        (Interval(1, 1, 1), None, "in line")
    }
    assert {effect.odds_ratio for effect in model.effects} == {Interval()}


def test_a_register_that_is_not_estimable_still_counts_its_units(audit):
    whole = replace(audit.whole, status="not_estimable", coded_reason=Coded.of("no_cases"), missing=Interval())
    units, model = worded(unit_feedback(audit.cases, audit.period, whole, audit.settings))
    assert model.status == "not_estimable" and "no estimate. There are no cases." in model.reason
    assert all(unit.status == "not_estimable" and unit.reason and unit.sources and unit.found for unit in units)


def test_a_register_estimate_far_from_the_model_is_pointed_out(audit, results):
    whole = replace(audit.whole, total=Interval(3000, 2500, 3500))
    _, model = worded(unit_feedback(audit.cases, audit.period, whole, audit.settings))
    assert [warning.code for warning in model.warnings] == ["totals_disagree"]
    assert not results[1].warnings


def test_a_lone_unit_has_the_registers_interval_and_no_comparison():
    units, model, whole = feedback(simulate(units=1, years=1))
    (unit,) = units.values()
    assert vars(unit.completeness) == pytest.approx(vars(whole.completeness), abs=0.002)
    assert (unit.comparison, unit.action, unit.funnel, model.funnel) == (None, None, None, None)


def test_small_empty_and_unknown_units_are_told_apart_and_accounted_for():
    def edit(rows):
        case = rows["case_id"].factorize()[0]
        hospital = rows["hospital"].astype(object).mask(case < 3, "Cottage").mask((case >= 3) & (case < 43))
        return rows.assign(hospital=hospital)

    units, model, whole = feedback(edited(REGISTER, edit), "all", units=["Closed"])
    assert (units["Cottage"].found, units["Cottage"].coded_reason, units["Cottage"].total) == (3, TOO_FEW, Interval())
    assert (units["Closed"].found, units["Closed"].coded_reason, units["Closed"].report) == (
        0,
        NO_CASES,
        "units/closed.html",
    )
    assert model.no_unit == 40
    parts = model.sum
    assert parts.units_total + parts.small_units_total + parts.no_unit_total == pytest.approx(whole.total.estimate)
    assert "too few cases" in parts.explanation and "no unit" in parts.explanation


def test_no_unit_column_leaves_the_attributes():
    units, model, _ = feedback(REGISTER, columns=without("unit"))
    assert (units, model.sum, model.no_unit, len(model.effects)) == ({}, None, 0, 4)
    assert feedback(REGISTER, columns=without("unit"), **NO_ATTRIBUTES)[:2] == ({}, None)


def test_no_attributes_and_no_dates():
    units, model, _ = feedback(REGISTER, "all", columns=without("date", "received"), **NO_ATTRIBUTES)
    assert all(unit.status == "ok" and not unit.quarters for unit in units.values())
    assert {unit.action.per_year for unit in units.values() if unit.action} == {False}
    assert (model.effects, model.combinations, model.shares) == ((), (), ())


def test_two_sources_with_the_others_supplementary():
    units, _, whole = feedback(
        REGISTER, sources=list(SOURCES[3:5]), supplementary=[*SOURCES[:3], SOURCES[5]], method="chapman"
    )
    assert sum(unit.total.estimate for unit in units.values()) == pytest.approx(whole.total.estimate)
    assert all(unit.missing.lower >= 0 for unit in units.values())
    assert [source.primary for source in units["Hospital 001"].sources] == [True] * 2 + [False] * 4


def test_fifteen_sources():
    def split(rows):
        part = (rows.index % 3).astype(str)
        return rows.assign(source=rows["source"].astype(str) + part)[rows["source"] != "cytogenetics"]

    register = edited(simulate(years=1), split)
    sources = sorted(set(register.notifications["source"]))
    units, model, whole = feedback(register, sources=sources, method="m0")
    assert (len(sources), model.status) == (15, "ok")
    assert sum(unit.total.estimate for unit in units.values()) == pytest.approx(whole.total.estimate)


def test_solicited_notifications_never_change_a_units_figures(results):
    units, _, _ = feedback(edited(REGISTER, lambda rows: rows[rows["report_type"] == "spontaneous"]))
    for unit in results[0]:
        assert vars(units[unit.unit].completeness) == pytest.approx(vars(unit.completeness), abs=0.02)
        assert units[unit.unit].completeness.estimate == pytest.approx(unit.completeness.estimate)


def test_a_method_that_is_too_sure_of_the_total_does_not_make_the_units_so(audit):
    other = replace(audit, settings=audit.settings.model_copy(update={"method": "eurocat"}))
    sure = Interval(100, 99, 101)
    widths = [
        sum(unit.missing.upper - unit.missing.lower for unit in with_missing(one, sure)[0]) for one in (audit, other)
    ]
    assert widths[1] > 1.2 * widths[0]


@pytest.mark.parametrize(("others", "completeness"), [(20, 1), (600, None)])
def test_more_cases_than_the_model_expects_tell_no_unit_that_it_is_complete(tmp_path, others, completeness):
    rows = [*random_rows(), *(row(f"other-{number}", "eye") for number in range(others))]
    results = results_of(write_register(tmp_path, rows, supplementary=["eye"], method="eurocat"), sensitivity=False)
    assert results.estimates[0].completeness.estimate == completeness
    assert [(unit.status, unit.completeness) for unit in results.units] == [("not_estimable", Interval())] * 2
