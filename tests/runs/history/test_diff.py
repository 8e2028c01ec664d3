import json

import pytest

from tests.runs.history.conftest import COLUMNS, rewrite


@pytest.fixture
def diff(cli, register):
    def run(*runs):
        outcome = cli("diff", register.folder / "register.yaml", *runs, "--json")
        assert outcome.code == 0, outcome.err
        return json.loads(outcome.out)

    return run


def causes(difference):
    return {cause["code"]: cause["sources"] for cause in difference["causes"]}


def test_late_relabelled_and_removed_notifications_are_told_apart(cli, register, diff):
    register.audit()
    for row in register.first(3, source="lab"):
        row["label"] = "solicited"
    for row in register.first(2, source="ward", unit="South"):
        register.rows.remove(row)
    # These would hide the other two changes in a plain count of each source and label.
    register.add(3, ["lab"])
    register.add(2, ["ward"], unit="South")
    register.audit()
    assert causes(diff()) == {
        "late_notifications": {"lab": 3, "ward": 2},
        "relabelled": {"lab": 3},
        "removed": {"ward": 2},
    }
    text = cli("diff", register.folder / "register.yaml").out
    assert "5 late notifications" in text and "3 notifications relabelled (3 spontaneous to solicited)" in text
    assert "patient-" not in text


def test_what_moved_in_the_register_its_strata_and_its_units(cli, register, diff):
    register.audit()
    register.add(20, ["lab", "ward"], kind="b", unit="East")
    register.audit()
    found = diff()
    whole, old_kind, new_kind = found["estimates"]
    assert whole["before"]["total"]["estimate"] == pytest.approx(80 * 80 / 40)
    assert whole["after"]["total"]["estimate"] == pytest.approx(100 * 100 / 60)
    assert (whole["moved"], old_kind["moved"], new_kind["moved"], new_kind["before"]) == (True, False, True, None)
    late = {unit["unit"]: unit["notifications"]["late_spontaneous"] for unit in found["units"]}
    assert late == {"North": 0, "South": 0, "East": 40}
    text = cli("diff", register.folder / "register.yaml").out
    assert "rose from 75.0% to 84.0%" in text and "kind: b" in text and "kind: a" not in text


def test_a_new_source_is_not_called_late_nor_a_lost_one_removed(register, diff):
    first = register.audit()
    register.settings["supplementary"] = ["eyes"]
    register.add(4, ["eyes"])
    second = register.audit()
    assert causes(diff()) == {"source_added": {"eyes": 4}, "settings_changed": {}}
    assert causes(diff(second.name, first.folder)) == {
        "reverse_order": {},
        "source_removed": {"eyes": 4},
        "settings_changed": {},
    }


def test_a_renamed_source_keeps_its_notifications(register, diff):
    register.audit()
    register.settings["sources"] = [{"name": "genetics", "aliases": ["lab"]}, "ward"]
    register.audit()
    assert causes(diff()) == {"source_renamed": {}, "settings_changed": {}}


def test_other_settings_and_another_version_are_named(register, diff):
    rewrite(register.audit().folder / "manifest.json", version="0.0.9", packages={"numpy": "1.0"})
    register.settings |= {"method": "chapman", "target": 0.9}
    register.audit()
    settings, version, packages = (cause["message"] for cause in diff()["causes"])
    assert "`method` (petersen to chapman)" in settings and "`target`" in settings
    assert "0.0.9 to" in version and "numpy 1.0 to" in packages


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, {"same_input": {}}),
        ({"kind": "b"}, {"values_corrected": {}}),
        ({"unit": "South"}, {"other_unit": {"lab": 2}}),
        ({"received": "2025-02-21"}, {"extract_changed_elsewhere": {}}),
    ],
)
def test_changes_that_add_and_remove_nothing(register, diff, values, expected):
    register.audit()
    for row in register.first(2, source="lab", unit="North"):
        row.update(values)
    register.audit()
    assert causes(diff()) == expected


def test_dates_of_receipt_that_appear_do_not_make_everything_late(register, diff):
    register.settings["columns"] = {name: name for name in COLUMNS if name != "received"}
    register.audit()
    register.settings["columns"] = COLUMNS
    register.add(1, ["lab"])
    register.audit()
    assert causes(diff()) == {"late_notifications": {"lab": 1}, "settings_changed": {}}


def test_with_no_dates_the_units_keep_arrivals_apart_from_removals(register, diff):
    register.settings["columns"] = {name: name for name in ("case", "source", "label", "unit")}
    register.audit("all")
    register.rows.remove(register.first(1, source="lab", unit="South")[0])
    register.add(1, ["lab"])
    register.audit("all")
    assert causes(diff()) == {"late_notifications": {"lab": 1}, "removed": {"lab": 1}}


def test_different_periods_are_compared_only_in_the_quarters_that_they_share(cli, register, diff):
    register.audit("2025Q3")
    register.add(2, ["lab"], date="2025-05-10")
    register.add(7, ["lab"], date="2025-11-10")
    register.audit("2025Q4")
    found = diff()
    assert not found["same_period"] and causes(found) == {"other_period": {}, "late_notifications": {"lab": 2}}
    assert all(unit["notifications"] is None for unit in found["units"])
    text = cli("diff", register.folder / "register.yaml").out
    assert "different periods" in text and "fell" not in text
    register.audit("all")
    assert causes(diff()) == {"other_period": {}}


def test_one_name_is_compared_with_the_run_that_it_replaced(cli, register, diff):
    first = register.audit()
    settings = register.folder / "register.yaml"
    assert "needs two" in cli("diff", settings).err
    register.audit("2024Q4")
    last = register.audit()
    found = diff("2025Q4")
    assert (found["before"]["run"], found["after"]["run"]) == (first.name, last.name)
    assert [cli("diff", settings, *names).code for names in (["2024Q4"], ["x", "y"], ["2025Q4"] * 3)] == [2, 2, 2]
