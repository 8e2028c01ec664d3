import json

import pytest

from tests.runs.history.conftest import COLUMNS, rewrite


def breaks(run):
    return {point.period.name: [one.code for one in point.breaks] for point in run.results().trend if point.breaks}


def test_the_trend_has_the_newest_run_of_each_earlier_period_and_then_this_one(register):
    register.audit("2025Q1"), register.audit("2024Q4"), register.audit("2025Q4"), register.audit("all")
    register.add(20, ["lab", "ward"], date="2025-02-10")
    newer = register.audit("2025Q1")
    run = register.audit("2025Q2")
    points = run.results().trend
    assert [point.period.name for point in points] == ["2024Q4", "2025Q1", "2025Q2"]
    assert [point.run for point in points[1:]] == [newer.name, None]
    assert [point.completeness.estimate for point in points] == pytest.approx([0.75, 0.84, 0.84])
    assert breaks(run) == {}


def test_a_damaged_or_newer_run_stops_no_audit_and_history_points_it_out(cli, register):
    damaged, newer, sound = (register.audit(period) for period in ("2024Q4", "2025Q1", "2025Q2"))
    (damaged.folder / "results.json").write_text('{"format": 1, "meth')
    rewrite(newer.folder / "results.json", format=2)
    assert [point.run for point in register.audit().results().trend] == [sound.name, None]

    outcome = cli("history", register.folder / "register.yaml", "--json")
    assert [run["found"] for run in json.loads(outcome.out)["runs"]] == [None, None, 120, 120]
    assert outcome.code == 2 and "damaged" in outcome.err and "has format 2" in outcome.err


def test_history_lists_every_run_and_marks_those_replaced(cli, register):
    assert "no runs" in cli("history", register.write()).out
    runs = [register.audit(period) for period in ("2025Q4", "2024Q4", "2025Q4")]
    lines = cli("history", register.write()).out.splitlines()[-3:]
    assert [line.split()[:2] for line in lines] == [[run.name, run.period] for run in runs]
    assert ["replaced" in line for line in lines] == [True, False, False] and all("75.0%" in line for line in lines)


def test_a_source_that_starts_breaks_the_trend_where_it_enters_and_where_it_fills_a_period(register):
    register.settings["supplementary"] = [{"name": "eyes", "from": "2025-01-01"}]
    register.add(4, ["eyes"], date="2025-02-10")
    runs = [register.audit(period) for period in ("2024Q4", "2025Q1", "2025Q2", "2025Q4")]
    assert breaks(runs[-1]) == {"2025Q1": ["source_added"], "2025Q4": ["source_added"]}
    assert "eyes was added from 2025-01-01" in runs[-1].results().trend[1].breaks[0].message


def test_a_source_that_ends_breaks_the_trend_where_it_stops_and_where_it_is_gone(register):
    register.settings["supplementary"] = [{"name": "eyes", "until": "2024-12-31"}]
    register.add(4, ["eyes"], date="2024-11-10")
    runs = [register.audit(period) for period in ("2024Q4", "2025Q1", "2025Q2", "2025Q4")]
    assert breaks(runs[-1]) == {"2025Q1": ["source_retired"], "2025Q4": ["source_retired"]}


@pytest.mark.parametrize("known_from_the_start", [True, False])
def test_a_source_that_changes_its_name_breaks_the_trend_once(register, known_from_the_start):
    renamed = {"sources": [{"name": "genetics", "aliases": ["lab"]}, "ward"]}
    register.settings = renamed if known_from_the_start else {}
    register.audit("2024Q4")
    register.settings = renamed
    for row in register.first(80, source="lab"):
        row["source"] = "Genetics"
    register.audit("2025Q1")
    assert breaks(register.audit("2025Q4")) == {"2025Q1": ["source_renamed"]}


def test_other_rules_break_the_trend(register):
    register.audit("2024Q4")
    unlabelled = {name: name for name in COLUMNS if name != "label"}
    register.settings = {"method": "chapman", "level": 0.9, "period": {"quarters": 2}, "columns": unlabelled}
    assert breaks(register.audit()) == {
        "2025Q4": ["method_changed", "level_changed", "window_changed", "labels_changed"]
    }


def test_a_rare_source_with_a_quiet_year_is_no_break(register):
    register.settings["supplementary"] = ["eyes"]
    register.add(1, ["eyes"], date="2025-11-10")
    register.audit("2024Q4")
    assert breaks(register.audit()) == {}
