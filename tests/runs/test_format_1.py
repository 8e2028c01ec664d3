"""Runs of format 1, as the first release stored them. Never remake the archive: every release must open it."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from register.json_form import to_plain
from register.settings import load_settings
from reports.house_style import HouseStyle, load_house_style
from reports.pages import register_pages, unit_pages
from runs.stored import list_runs
from tests.audits import results_of
from tests.reports.reading import Page, english_in


@pytest.fixture
def settings(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("simulated_runs_format_1.zip"), tmp_path)
    return tmp_path / "register.yaml"


def holds(opened, stored):
    """Whether all that was stored is still there. A later release may add keys."""
    if isinstance(stored, dict):
        return all(key in opened and holds(opened[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(opened) == len(stored) and all(map(holds, opened, stored))
    return opened == stored


def test_each_run_opens_whole(settings):
    runs = list_runs(settings.parent / "audits")
    assert len(runs) == 2
    for run in runs:
        for name, opened in (("results.json", run.results()), ("manifest.json", run.manifest())):
            assert holds(to_plain(opened), json.loads((run.folder / name).read_text()))


def test_its_reports_can_be_rendered_again(settings):
    results, house_style = (
        list_runs(settings.parent / "audits")[-1].results(),
        load_house_style(load_settings(settings)),
    )
    assert results.replaces.encode() in register_pages(results, house_style)["index.html"]
    assert b"Hospital 002" in unit_pages(results, house_style, [1])["units/hospital-002.html"]


def test_its_units_reports_can_be_rendered_in_german(settings):
    results = replace(list_runs(settings.parent / "audits")[-1].results(), register="Krebsregister")
    pages = unit_pages(results, HouseStyle(language="de"), range(len(results.units)))
    assert pages and [english_in(Page(page)) for page in pages.values()] == [[]] * len(pages)


def test_the_commands_read_it(cli, settings):
    earlier, later = (run.name for run in list_runs(settings.parent / "audits"))
    for command, words in (("history", earlier), ("diff", "late"), ("send", "audit@example.org")):
        outcome = cli(command, settings)
        assert (outcome.code, later in outcome.out, words in outcome.out) == (0, True, True)


def test_a_new_audit_goes_on_from_it(settings):
    assert [point.period.name for point in results_of(settings, "2026Q1", sensitivity=False).trend] == [
        "2025Q4",
        "2026Q1",
    ]
