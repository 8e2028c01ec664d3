from datetime import date

import pytest

from expectations.validation import check_quality
from intake.extract import read_extract
from register.counting import build_cases
from register.period import resolve_period
from register.settings import load_settings
from register.simulation import Stop, simulate


def test_it_is_shaped_like_eurocat_part_2_tables_1_and_2():
    register = simulate(cases_per_year=40_000, units=200, years=1)
    rows, found = register.notifications, register.cases["found"]
    shares = rows.loc[rows["report_type"] == "spontaneous", "source"].value_counts(sort=False) / found.sum()
    assert shares.tolist() == pytest.approx([0.304, 0.231, 0.29, 0.5, 0.26, 0.337], abs=0.035)
    assert found.mean() == pytest.approx(0.773, abs=0.02)
    assert found.mean() == pytest.approx(register.cases["chance"].mean(), abs=0.01)


def test_the_written_register_is_clean_and_knows_its_truth(tmp_path):
    register = simulate(years=2)
    settings = load_settings(register.write(tmp_path))
    notifications, period = read_extract(settings), resolve_period("2025Q2", settings, date.today())
    assert [check.name for check in check_quality(notifications, settings).checks if not check.passed] == []
    assert build_cases(notifications, settings).during(period).found == register.truth(period)["found"].sum()
    assert settings.simulated
    assert (settings.true_totals["all"], settings.true_totals["2025Q2"]) == (
        1600,
        register.truth(period)["total"].sum(),
    )


def test_a_seed_gives_one_register():
    assert simulate(4).notifications.equals(simulate(4).notifications)
    assert not simulate(4).notifications.equals(simulate(5).notifications)


def test_a_stop_touches_one_source_at_one_unit_from_its_date():
    rows = simulate(stop=Stop("delivery_download", "Hospital 003", date(2025, 1, 1))).notifications
    newest = (
        rows.query("source == 'delivery_download' and report_type == 'spontaneous'")
        .groupby("hospital")["lmp_date"]
        .max()
    )
    assert newest.index[newest < "2025"].tolist() == ["Hospital 003"]
