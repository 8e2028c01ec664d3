"""What a rerun with nobody watching may and may not change."""

import json
from html import unescape

import pytest

from estimation.errors import InputError
from register.quality import QualityResult
from runs.history.difference import runs_to_compare
from runs.stored import find_run, list_runs
from tests.audits import published
from tests.registers import row, write_register

PATTERNS = (["lab"], ["ward"], ["lab", "ward"], ["lab", "scan"], ["ward", "scan"])


def year(number):
    """240 cases: 20 a month, and 5 a month in each of four units."""
    return [
        row(f"{number}-{month}-{unit}-{case}", source, unit=unit, born=day, received=day)
        for month in range(1, 13)
        for day in [f"{number}-{month:02}-13"]
        for unit in ("North", "South", "East", "West")
        for case, sources in enumerate(PATTERNS)
        for source in sources
    ]


ROWS = year(2024) + year(2025)


@pytest.fixture
def audit(tmp_path):
    def run(period="2024Q4", rows=ROWS, unattended=False, **settings):
        file = write_register(tmp_path, rows, strata=[], method="m0", **settings)
        quick = {"validate": lambda *_: QualityResult(True, ())}
        return published(file, period, force=True, unattended=unattended, **quick)

    return run


def changed(place, old, new):
    return [(*cells[:place], new, *cells[place + 1 :]) if cells[place] in old else cells for cells in ROWS]


def since(day):
    return [cells for cells in ROWS if cells[4] >= day]


def test_a_rerun_of_an_older_period_is_no_default_and_does_not_lead_the_front_page(audit, cli, tmp_path):
    output = tmp_path / "audits"
    old, new = audit("2024Q4"), audit("2025Q4")
    audit("2024Q4", unattended=True)
    assert find_run(output) == new and runs_to_compare(output, []) == (old, new)
    assert "2024Q4 has been rerun since" in cli("diff", tmp_path / "register.yaml").err
    assert f'class="button" href="2025Q4/{new.name}/' in unescape((output / "index.html").read_text(encoding="utf-8"))

    newer = audit("2025Q4", unattended=True)
    assert find_run(output) == newer and runs_to_compare(output, []) == (new, newer)


def test_a_typed_audit_of_an_older_period_is_the_default_until_it_is_rerun(audit, tmp_path):
    output = tmp_path / "audits"
    new, old = audit("2025Q4"), audit("2024Q4")
    assert find_run(output) == old and runs_to_compare(output, []) == (new, old)
    assert 'class="button" href="2025Q4/' in (output / "index.html").read_text(encoding="utf-8")
    rerun = audit("2024Q4", unattended=True)
    assert find_run(output) == new and runs_to_compare(output, []) == (rerun, new)


def test_a_scheduled_first_audit_is_a_default_and_a_rerun_of_all_time_is_not(audit, tmp_path):
    audit("all")
    new, due = audit("2025Q4"), audit("2024Q4", unattended=True)
    audit("all", unattended=True)
    assert find_run(tmp_path / "audits") == due != new


def test_an_export_that_begins_in_october_is_held_until_a_person_audits_it(audit, cli, tmp_path):
    good = audit()
    with pytest.raises(InputError, match=r"2024Q4 is held.*180 of 240 cases.*--period 2024Q4"):
        audit(rows=since("2024-10"), unattended=True)
    assert list_runs(tmp_path / "audits") == [good]

    warnings = audit(rows=since("2024-10")).results().warnings
    [partly] = [warning for warning in warnings if warning.code == "period_partly_covered"]
    file = tmp_path / "register.yaml"
    assert [run["partly_covered"] for run in json.loads(cli("history", file, "--json").out)["runs"]] == [False, True]
    assert ["partly covered" in line for line in cli("history", file).out.splitlines()[-2:]] == [False, True]
    assert partly.message in unescape((tmp_path / "audits/index.html").read_text("utf-8"))
    assert audit(rows=since("2024-10"), unattended=True).results().estimates[0].found == 60


@pytest.mark.parametrize(
    ("rows", "loss"),
    [
        ([cells for cells in ROWS if cells[1] != "scan"], "notifications of 1 of 3 sources"),
        (changed(3, ["East", "West"], ""), "2 of 4 units"),
    ],
)
def test_a_lost_source_or_lost_units_are_held_though_every_case_is_there(audit, rows, loss):
    audit()
    with pytest.raises(InputError, match=loss) as held:
        audit(rows=rows, unattended=True)
    assert [word for word in ("cases", "East", "scan") if word in str(held.value)] == []


@pytest.mark.parametrize(
    ("rows", "settings"),
    [
        (changed(3, ["East"], "Orient"), {}),
        (changed(1, ["scan"], "sonar"), {"sources": ["lab", "ward", "sonar"]}),
        (ROWS, {"units": [{"name": "North", "aliases": ["East", "West"]}]}),
        (since("2024-10"), {"schedule": {"max_loss": 1}}),
    ],
    ids=["a renamed unit", "a renamed source", "merged units", "no limit"],
)
def test_what_is_no_loss_or_is_allowed_goes_through(audit, rows, settings):
    first = audit()
    assert audit(rows=rows, unattended=True, **settings).results().replaces == first.name


def test_small_losses_go_through_until_they_add_up(audit):
    audit()
    assert audit(rows=since("2024-02"), unattended=True).results().estimates[0].found == 220
    with pytest.raises(InputError, match="40 of 240 cases"):
        audit(rows=since("2024-03"), unattended=True)
