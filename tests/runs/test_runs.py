import json
import os
from dataclasses import replace

import pytest

from estimation.errors import InputError
from intake.extract import read_extract
from register.settings import load_settings
from reports.house_style import load_house_style
from runs.manifest import inputs_of
from runs.stored import find_run, list_runs
from runs.touched import touched_runs
from tests.audits import published
from tests.registers import random_rows, row, write_extract, write_register

ROWS = [*random_rows(year=2024), *random_rows(year=2025)]


@pytest.fixture
def file(tmp_path):
    return write_register(tmp_path, ROWS)


def touched(file, **changes):
    settings = load_settings(file)
    notifications = read_extract(settings)
    inputs = replace(inputs_of(notifications.files, settings, load_house_style(settings).digest), **changes)
    return [run.period for run in touched_runs(notifications, settings, inputs)]


def test_the_same_input_is_the_same_run_unless_forced(file):
    first = published(file)
    file.write_text("# A comment is no change.\n" + file.read_text())
    assert published(file) == first
    forced = published(file, force=True)
    assert list_runs(file.parent / "audits") == [first, forced]
    assert forced.results().replaces == first.name
    assert find_run(file.parent / "audits") == find_run(file.parent / "audits", "all") == forced


def test_input_that_is_changed_back_gets_a_new_run(file):
    runs = [published(file)]
    for rows in (ROWS[1:], ROWS):
        write_extract(file.parent, rows)
        runs.append(published(file))
    assert len(set(runs)) == 3
    assert runs[-1].name in (file.parent / "audits" / "index.html").read_text()


def test_a_change_touches_only_the_periods_that_it_concerns(file):
    for period in ("2024Q4", "2025Q4"):
        published(file, period)
    both = ["2024Q4", "2025Q4"]
    assert touched(file) == []
    assert touched(file, version="99") == both
    for rows, settings, expected in [
        (ROWS[::-1], {}, []),
        ([*ROWS, row("new", "lab", born="2026-02-13")], {}, []),
        ([*ROWS, row("late", "lab", born="2024-02-13")], {}, ["2024Q4"]),
        ([*ROWS, row("faulty", "lab", born="soon")], {}, both),
        (ROWS, {"method": "eurocat"}, both),
        (ROWS, {"schedule": {"cron": "0 0 1 * *"}}, []),
    ]:
        assert touched(write_register(file.parent, rows, **settings)) == expected


def test_a_run_that_cannot_be_written_leaves_no_trace(file):
    first = published(file)
    with pytest.raises(InputError, match="cannot write"):
        published(file, force=True, pages={"units": b"a file", "units/north.html": b"in the way of a folder"})
    assert list_runs(file.parent / "audits") == [first]
    assert len(list((file.parent / "audits").rglob("manifest.json"))) == 1


def test_a_newer_format_and_a_damaged_run_are_refused_clearly(file):
    run = published(file)
    results = run.folder / "results.json"
    results.write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match=r"format 2.*Upgrade"):
        run.results()
    results.write_text('{"format": 1, "meth')
    with pytest.raises(InputError, match="damaged"):
        run.results()
    assert published(file, force=True).results().estimates[0].status == "ok"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_a_new_output_folder_is_closed_to_others_and_an_existing_one_is_left_alone(tmp_path):
    file, output = write_register(tmp_path, random_rows(), output="reports/audits"), tmp_path / "reports" / "audits"
    published(file)
    assert output.stat().st_mode & 0o777 == 0o700
    output.chmod(0o750)
    published(file, force=True)
    assert output.stat().st_mode & 0o777 == 0o750
