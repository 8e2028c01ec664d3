import re
from datetime import date

import pandas as pd
import pytest

from register.simulation import SOURCES, Stop, simulate
from tests.results.units.registers import alerts_of, edited, feedback, without

SIZE = {"cases_per_year": 2400, "units": 8, "years": 3}
STOPPED = simulate(**SIZE, stop=Stop("postnatal_form", "Hospital 002", date(2025, 4, 1)))
RETIRED = simulate(**SIZE, stop=Stop("postnatal_form", None, date(2025, 5, 15)))


@pytest.mark.parametrize("period", ["2025Q4", "2025Q1", "all"])
def test_a_stop_is_told_to_its_unit_alone_without_a_count(period):
    units, _, _ = feedback(STOPPED, period)
    assert alerts_of(units) == {("Hospital 002", "source_dropped", "postnatal_form")}
    (alert,) = units["Hospital 002"].alerts
    assert (alert.since, alert.stopped, alert.everywhere) == ("2025Q2", True, False)
    assert not re.search(r"\d|Hospital", alert.message.replace("2025Q2", ""))


def test_an_old_period_does_not_tell_of_later_years():
    units, _, _ = feedback(STOPPED, "2023Q4")
    assert not alerts_of(units)
    assert units["Hospital 002"].quarters[-1].quarter == "2023Q4"


def test_a_stray_date_far_ahead_hides_nothing():
    def edit(rows):
        stray = rows["case_id"] == rows["case_id"].iloc[0]
        return rows.assign(
            **{name: rows[name].mask(stray, pd.Timestamp("2052-01-01")) for name in ("lmp_date", "received")}
        )

    assert alerts_of(feedback(edited(STOPPED, edit))[0]) == {("Hospital 002", "source_dropped", "postnatal_form")}


def test_a_stop_at_every_unit_is_told_to_all():
    units, _, _ = feedback(RETIRED)
    assert alerts_of(units) == {(name, "source_dropped", "postnatal_form") for name in units}
    assert all(unit.alerts[0].everywhere for unit in units.values())


def test_a_source_that_the_settings_retire_or_start_blames_nobody():
    late_start = edited(
        RETIRED, lambda rows: rows[(rows["source"] != "delivery_download") | (rows["lmp_date"] >= "2025-02")]
    )
    sources = [
        *SOURCES[:3],
        {"name": "delivery_download", "from": date(2025, 2, 1), "until": date.max},
        {"name": "postnatal_form", "until": date(2025, 5, 14)},
        SOURCES[5],
    ]
    units, _, _ = feedback(late_start, sources=sources)
    assert not alerts_of(units)
    assert {unit.comparison for unit in units.values()} == {"in line"}
    assert all(unit.sources[4].possible < 0.7 * unit.found for unit in units.values())


@pytest.mark.parametrize("settings", [{"period": {"lag_quarters": 0}}, {"columns": without("received")}])
def test_late_notifications_are_no_drop(settings):
    units, _, _ = feedback(simulate(**SIZE, taken=date(2026, 3, 31)), **settings)
    assert not alerts_of(units)
    provisional = [quarter.provisional for quarter in units["Hospital 001"].quarters]
    assert provisional[-2:] == [True, True] and not any(provisional[:-3])


def test_a_unit_that_always_sends_late_has_not_dropped():
    def edit(rows):
        slow = (rows["hospital"] == "Hospital 002") & (rows["source"] == "delivery_download")
        received = rows["received"] + slow.astype(int) * pd.Timedelta(days=300)
        return rows.assign(received=received)[received <= "2026-12-15"]

    assert not alerts_of(feedback(edited(simulate(**SIZE), edit))[0])
