"""A unit answers for how its sources report, never for its mix of cases."""

from datetime import date

import numpy as np
import pytest

from register.period import Period
from register.simulation import SOURCES, Stop, simulate
from results.units.result import StructuralZero
from tests.results.units.registers import alerts_of, edited, feedback

YEAR = Period("2025Q4", date(2025, 1, 1), date(2025, 12, 31))
ALIKE = simulate(5, cases_per_year=6000, years=1)


def test_structural_zeros_come_from_the_settings_and_the_data():
    assert feedback(simulate(years=1))[1].structural_zeros == (
        StructuralZero("local_ultrasound", "diagnosis", ("postnatal",), "data"),
        StructuralZero("specialist_ultrasound", "diagnosis", ("postnatal",), "data"),
        StructuralZero("cytogenetics", "chromosomal", ("no",), "data"),
        StructuralZero("death_report", "outcome", ("live",), "settings"),
    )


def test_captures_against_the_settings_are_pointed_out():
    sources = [*SOURCES[:-1], {"name": "death_report", "only": {"visible": "yes"}}]
    (warning,) = (
        w for w in feedback(simulate(years=1), sources=sources)[1].warnings if w.code == "impossible_captures"
    )
    assert "death_report" in warning.message


def test_a_unit_with_only_hard_cases_is_incomplete_but_not_blamed():
    def edit(rows):
        hard = (rows["outcome"] == "live") & (rows["diagnosis"] == "postnatal") & (rows["hospital"].cat.codes < 5)
        return rows.assign(hospital=rows["hospital"].astype(object).mask(hard, "Birth centre"))

    units, _, whole = feedback(edited(ALIKE, edit))
    centre = units["Birth centre"]
    assert centre.completeness.upper < whole.completeness.estimate
    assert (centre.comparison, centre.funnel.position, centre.alerts) == ("in line", "within", ())
    assert centre.sources[-1].possible == 0


def test_an_attribute_of_the_unit_itself_excuses_nobody():
    register = simulate(
        5, cases_per_year=3000, years=1, stop=Stop("delivery_download", "Hospital 002", date(2025, 1, 1))
    )
    units, model, _ = feedback(register, strata=["hospital", "outcome"])
    assert units["Hospital 002"].comparison == "lower"
    assert "hospital" not in {part.attribute for part in (*model.effects, *model.structural_zeros)}


def test_the_action_names_the_weak_source_and_the_cases_that_it_loses():
    size = {"cases_per_year": 12_000, "years": 2}
    weak = simulate(1, **size, stop=Stop("delivery_download", "Hospital 003", date(2024, 1, 1), kept=0.2))
    before, after = simulate(1, **size).truth().loc["Hospital 003"], weak.truth().loc["Hospital 003"]
    units, _, _ = feedback(weak, "all")
    unit = units["Hospital 003"]
    assert (unit.action.source, unit.action.per_year, unit.action.clear) == ("delivery_download", True, True)
    assert unit.action.cases_gained == pytest.approx((before.chance - after.chance) * before.total / 2, rel=0.25)
    assert (unit.comparison, unit.funnel.position) == ("lower", "far below")
    assert alerts_of(units) == {("Hospital 003", "source_low", "delivery_download")}


def test_funnel_positions_agree_with_the_drawn_limits():
    register = simulate(2, cases_per_year=3000, units=40, years=1, unit_spread=0.3)
    units, model, _ = feedback(register, feedback={"funnel_limits": [0.5, 1.2]})
    sizes, *curves = np.array([list(vars(limit).values()) for limit in model.funnel.limits]).T
    points = [unit.funnel for unit in units.values()]
    crossed = [sum(point.completeness > np.interp(point.size, sizes, curve) for curve in curves) for point in points]
    assert [point.position for point in points] == [
        ("far below", "below", "within", "above", "far above")[n] for n in crossed
    ]
    assert len(set(crossed)) == 5 and model.funnel.overdispersion > 0


def test_a_recent_stop_is_the_action_at_its_full_yearly_cost():
    size = {"cases_per_year": 6000, "units": 8, "years": 2}
    all_year, lately = (
        simulate(**size, stop=Stop("delivery_download", "Hospital 003", date(2025, month, 1))) for month in (1, 7)
    )
    before, after = (register.truth(YEAR).loc["Hospital 003"] for register in (simulate(**size), all_year))
    action = feedback(lately)[0]["Hospital 003"].action
    assert (action.source, action.clear) == ("delivery_download", True)
    assert action.cases_gained == pytest.approx((before.chance - after.chance) * before.total, rel=0.25)


def test_cases_that_lack_a_unit_because_one_source_found_them_flatter_no_unit():
    def edit(rows):
        rows = rows[rows["report_type"] == "spontaneous"]
        return rows.assign(hospital=rows["hospital"].mask(rows["source"] == "delivery_download"))

    units, model, whole = feedback(edited(ALIKE, edit))
    together = sum(unit.found for unit in units.values()) / model.sum.units_total
    assert together == pytest.approx(whole.completeness.estimate, abs=0.01)
    assert "many_without_unit" in [warning.code for warning in model.warnings]
