from dataclasses import replace
from datetime import date

import pandas as pd
import pytest

from benchmarks.delays_registers import JULY, UNIT, Trouble, troubled
from benchmarks.units_audit import Audit
from estimation.result import Interval
from register.simulation import simulate
from reports.house_style import HouseStyle
from reports.pages import register_pages, unit_pages
from results.lateness import allowing_for_lateness
from results.timeliness.result import UnitDelay
from tests.audits import results_of
from tests.reports import made_up
from tests.reports.reading import Page
from tests.results.units.registers import without

SLOW = troubled(0, Trouble(JULY, slower=6, from_pregnancy=True))


def audit(register, folder, **settings):
    return results_of(register.write(folder, strata=[], true_totals={}, **settings), "2025Q4", sensitivity=False)


def codes(warnings):
    return [warning.code for warning in warnings]


@pytest.fixture(scope="module")
def in_july(tmp_path_factory):
    return audit(SLOW.register, tmp_path_factory.mktemp("july"), target=0.85, method="eurocat")


def test_the_cases_to_come_and_the_lost_ones_add_up_to_the_missing(in_july):
    timeliness, whole = in_july.timeliness, in_july.estimates[0]
    due = timeliness.still_to_come
    assert due.lower < SLOW.to_come < due.upper and due.estimate == pytest.approx(SLOW.to_come, rel=0.25)
    assert due.estimate + timeliness.likely_lost.estimate == pytest.approx(whole.missing.estimate)
    assert timeliness.final_completeness.estimate == pytest.approx((whole.found + due.estimate) / whole.total.estimate)


def test_a_sources_delay_is_its_event_plus_the_gammas_centile(in_july):
    # A gamma of shape 2 and scale 12 has its median at 20.1 and its 90th centile at 46.7.
    [download] = [delay for delay in in_july.timeliness.sources if delay.source == "delivery_download"]
    assert (download.median, download.p90) == (pytest.approx(290, abs=4), pytest.approx(317, abs=15))


def test_an_immature_extract_is_provisional_on_every_page(in_july):
    assert codes(in_july.warnings) == ["extract_immature"]
    pages = register_pages(in_july, HouseStyle()) | unit_pages(in_july, HouseStyle(), [0, 6])
    assert all(b"provisional" in page for name, page in pages.items() if name.endswith(".html"))
    text = Page(pages["index.html"]).text
    # Many cases are first heard of some 300 days on, which is over three quarters.
    assert "likely to stay lost" in text and "lag_quarters: 4" in text


def test_a_target_is_not_missed_for_lateness_alone(in_july, tmp_path):
    assert in_july.estimates[0].completeness.upper < 0.85
    assert in_july.target.verdict == "cannot tell"
    assert audit(SLOW.register, tmp_path, target=0.99, method="eurocat").target.verdict == "not met"


def test_a_slow_unit_is_called_slow_and_not_lower(in_july):
    [unit] = [unit for unit in in_july.units if unit.alerts]
    assert (unit.unit, codes(unit.alerts), unit.comparison) == (UNIT, ["slow"], "in line")
    text = Page(unit_pages(in_july, HouseStyle(), [6])[unit.report]).text
    own, usual = in_july.timeliness.units[6].median, in_july.timeliness.usual_median
    assert f"over {own} days" in text and f"against {usual} at the other units" in text


@pytest.mark.parametrize(("arrived", "comparison"), [(0.9, "lower"), (0.855, "lower"), (0.72, "in line")])
def test_lateness_excuses_as_much_as_it_explains(in_july, arrived, comparison):
    # The unit is at least 10 points short of 85%. A twentieth late explains 4 points of that, and a fifth 17.
    lower = made_up.unit(comparison="lower", difference=Interval(-0.15, -0.2, -0.1))
    timeliness = replace(in_july.timeliness, usually_arrived=0.9)
    unit = allowing_for_lateness(lower, UnitDelay("Northside", 300, 400, True, arrived), timeliness, 5)
    assert (unit.comparison, unit.completeness) == (comparison, lower.completeness)


def test_a_unit_that_is_slow_and_loses_notifications_too_is_still_lower(tmp_path):
    rows = troubled(0, Trouble(slower=4, from_pregnancy=True, cases_a_year=200)).register.notifications
    rows = rows[
        (rows["hospital"] != UNIT)
        | (rows.sample(frac=1, random_state=0).groupby("case_id").cumcount() == 0).sort_index()
    ]
    unit = audit(replace(SLOW.register, notifications=rows), tmp_path).units[6]
    assert "slow" in codes(unit.alerts) and unit.comparison == "lower"


def test_counting_by_the_dates_does_not_condemn_a_slow_unit(tmp_path):
    register = troubled(0, Trouble(slower=6)).register
    results = audit(register, tmp_path, columns=without("label"), requests={"after_days": 150})
    unit = results.units[6]
    assert (codes(unit.alerts), unit.comparison, unit.coded_reason.code) == (["slow"], None, "unit_past_the_wait")


def test_a_mature_extract_is_not_provisional(tmp_path):
    results = audit(simulate(), tmp_path)
    assert not results.warnings and results.timeliness.still_to_come.upper < 10


def test_a_unit_that_has_only_now_become_slow_has_not_lost_cases():
    register = troubled(1, Trouble(date(2030, 1, 1))).register
    rows = register.notifications
    lately = (rows["hospital"] == UNIT) & (rows["lmp_date"] >= "2025")
    rows = rows.assign(received=rows["received"] + lately.astype(int) * pd.Timedelta(days=200))
    cut = replace(register, notifications=rows[rows["received"] <= "2026-04-01"].reset_index(drop=True))
    there = rows[lately].groupby("case_id")["received"].min() <= "2026-04-01"
    delay = Audit.of(cut).timeliness.units[6]
    assert delay.slow and delay.arrived == pytest.approx(there.mean(), abs=0.12)


@pytest.mark.parametrize("received", [pd.NaT, pd.Timestamp("2026-12-01")], ids=["none", "the day of the export"])
def test_receipts_that_tell_nothing_give_no_timeliness(received):
    register = simulate(cases_per_year=100)
    rows = register.notifications.assign(received=pd.Series(received, register.notifications.index, "datetime64[s]"))
    assert Audit.of(replace(register, notifications=rows)).timeliness is None
