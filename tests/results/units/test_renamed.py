"""Hospitals that were renamed, merged, opened or closed."""

import re
from functools import cache

import numpy as np
import pytest
import yaml

import ascertain
from estimation.units.succession import find_successions
from mail.recipients import match_recipients
from register.settings import load_settings
from register.simulation import simulate
from runs.history.difference import difference
from runs.manifest import digest, inputs_of
from tests.audits import published, results_of
from tests.registers import random_rows, write_register

RENAME, MERGER = {"Hospital 002": "St Anne's"}, {"Hospital 004": "Riverside", "Hospital 005": "Riverside"}
ALIASES = [
    {"name": "St Anne's", "aliases": ["hospital 002"]},
    {"name": "Riverside", "aliases": ["Hospital 004", "Hospital 005"]},
]
DATES = [
    *({"name": name, "until": "2024-12-31"} for name in RENAME | MERGER),
    *({"name": name, "from": "2025-01-01"} for name in ("St Anne's", "Riverside")),
]


@cache
def register():
    return simulate(units=8, years=3)


def written(folder, names, since="2025-01-01", by="lmp_date", **settings):
    file, rows = register().write(folder, strata=[], method="m0", **settings), register().notifications.astype(str)
    rows["hospital"] = rows["hospital"].mask(rows[by] >= since, rows["hospital"].replace(names))
    rows.to_csv(folder / "extract.csv", index=False)
    return file


def audit_of(*arguments, period="2025Q4", **settings):
    return results_of(written(*arguments, **settings), period, sensitivity=False)


def alerted(results):
    return [unit.unit for unit in results.units if unit.alerts]


def failed(quality):
    return {check.name: check for check in quality.checks if not check.passed}


def test_without_a_setting_the_old_names_get_false_alerts_and_a_warning_says_why(tmp_path):
    results = audit_of(tmp_path, RENAME | MERGER)
    assert alerted(results) == [*RENAME, *MERGER]
    assert all(name in failed(results.quality)["unit_continues"].message for name in [*RENAME, *MERGER, "Riverside"])


def test_with_aliases_the_units_are_as_if_they_always_had_their_new_names(tmp_path):
    results = audit_of(tmp_path, RENAME | MERGER, units=ALIASES)
    always = audit_of(tmp_path, RENAME | MERGER, since="2000")
    assert alerted(results) == [] and failed(results.quality).keys() == failed(always.quality).keys()
    for unit, other in zip(results.units, always.units, strict=True):
        assert (unit.unit, unit.completeness, unit.quarters) == (other.unit, other.completeness, other.quarters)


def test_with_dates_a_unit_has_no_alert_and_a_report_only_while_it_is_open(tmp_path):
    names = {}
    for period in ("2024Q4", "2025Q2", "2025Q4"):
        results = audit_of(tmp_path, RENAME | MERGER, period=period, units=DATES)
        assert alerted(results) == [] and not {"unit_continues", "unit_in_service"} & failed(results.quality).keys()
        names[period] = {unit.unit for unit in results.units} & {"Hospital 002", "St Anne's"}
    assert names == {"2024Q4": {"Hospital 002"}, "2025Q2": {"Hospital 002", "St Anne's"}, "2025Q4": {"St Anne's"}}


def test_a_unit_that_falls_silent_before_its_until_is_still_alerted(tmp_path):
    results = audit_of(tmp_path, RENAME, units=[{"name": "Hospital 002", "until": "2026-12-31"}])
    assert alerted(results) == ["Hospital 002"]


def test_cases_outside_a_units_dates_are_counted_and_warned_of(tmp_path):
    results = audit_of(tmp_path, {}, units=[{"name": "Hospital 002", "until": "2024-12-31"}])
    rows = register().notifications
    late = rows[(rows["hospital"] == "Hospital 002") & (rows["lmp_date"] > "2024-12-31")]
    assert failed(results.quality)["unit_in_service"].unexpected == len(late)
    assert {unit.unit: unit.found for unit in results.units}["Hospital 002"] == late["case_id"].nunique()


@pytest.mark.parametrize(("names", "by"), [(RENAME, "lmp_date"), (RENAME, "received"), (MERGER, "lmp_date")])
def test_the_suggested_line_is_the_setting_that_mends_it(tmp_path, names, by):
    message = failed(ascertain.check(written(tmp_path, names, by=by)).quality)["unit_continues"].message
    unit = yaml.safe_load(re.search(r"`(\{name.*?)`", message)[1])
    assert dict.fromkeys(unit["aliases"], unit["name"]) == names
    assert "unit_continues" not in failed(ascertain.check(written(tmp_path, names, by=by, units=[unit])).quality)


@pytest.mark.parametrize(
    ("shares", "pairs"),
    [([1, 2, 4], [((0,), (4,)), ((1, 2), (5,))]), ([2, 2, 2], [((0, 1, 2), (4, 5))])],
)
def test_a_rename_and_a_merger_on_one_day_are_told_apart_only_if_their_workloads_show_it(shares, pairs):
    random = np.random.default_rng(0)
    unit, day = random.choice(4, 4000, p=np.array([*shares, 20 - sum(shares)]) / 20), random.integers(0, 1460, 4000)
    unit = np.where(day < 700, unit, np.array([4, 5, 5, 3])[unit])
    assert [(one.ending, one.beginning) for one in find_successions(unit, day, np.ones_like(day))] == pairs


def test_steady_units_and_one_that_stops_alone_suggest_nothing():
    for seed in range(200):
        random = np.random.default_rng(seed)
        share = random.dirichlet(np.full(30, 0.5))
        unit, day = random.choice(30, 2000, p=share), random.integers(0, 1460, 2000)
        kept = (unit != share.argmax()) | (day < 900) | (seed % 2 == 0)
        assert find_successions(unit[kept], day[kept], np.ones(kept.sum(), dtype=np.int64)) == []


def test_diff_and_the_recipients_follow_a_unit_to_its_new_name(tmp_path):
    before = published(written(tmp_path, {}), "2025Q4")
    after = published(written(tmp_path, RENAME, units=ALIASES[:1]), "2025Q4")
    changes = {change.unit: change for change in difference(before, after).units}
    assert "Hospital 002" not in changes and changes["St Anne's"].before.found == changes["St Anne's"].after.found
    assert not any(vars(changes["St Anne's"].notifications).values())
    aliases = {alias: unit.unit for unit in after.results().units for alias in unit.aliases}
    recipients = match_recipients(["St Anne's"], {"Hospital 002": ["a@example.org"]}, aliases)
    assert recipients.of_unit["St Anne's"] and not recipients.warnings


def test_plain_names_have_the_hash_that_stored_manifests_hold(tmp_path):
    for units in (["North", "South"], ["North", {"name": "South"}]):
        hashes = inputs_of((), load_settings(write_register(tmp_path, [], units=units)), "").settings
        assert hashes["units"] == digest(["North", "South"]) and not {"exclude", "include"} & hashes.keys()


@pytest.mark.parametrize(
    ("units", "mistake"),
    [
        (["North", {"name": "South", "aliases": "north"}], '"north" is twice in `units`'),
        ([{"name": "North", "from": "2025-01-01", "until": "2024-01-01"}], "`from` after `until`"),
        ([{"name": "North", "alias": "N"}], "Did you mean `aliases`"),
    ],
)
def test_mistakes_in_units(tmp_path, units, mistake):
    with pytest.raises(ascertain.InputError, match=mistake):
        load_settings(write_register(tmp_path, [], units=units))


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"attributes": {"hospital": {"values": {"North": "South"}}}}, ["attributes.hospital"]),
        ({"attributes": {"source": {"values": {"lab": "ward"}}}}, ["attributes.source"]),
        ({"attributes": {"hospital": {"values": {"North": "N"}}}, "strata": ["hospital"]}, []),
        (
            {"columns": {"case": "case_id", "source": "source"}, "units": "N", "labels": {"solicited": "R"}},
            ["units", "labels"],
        ),
        ({"link": {"keys": ["initials", "sex"]}}, ["link"]),
        ({}, []),
    ],
)
def test_a_setting_that_can_have_no_effect_gets_a_warning(tmp_path, settings, named):
    checked = ascertain.check(write_register(tmp_path, random_rows(30), **settings))
    found = [check.finding for check in checked.checks if check.name == "setting_has_effect"]
    assert checked.passed and found == [f"The setting `{name}` can have no effect." for name in named]
