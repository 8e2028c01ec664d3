"""A run that was made under an earlier default of the assumptions."""

import json

import pytest

from register.simulation import simulate
from runs.publishing import unchanged_run
from tests.audits import published


@pytest.fixture
def settings(tmp_path):
    return simulate(cases_per_year=200, units=2, years=1).write(tmp_path, strata=[])


def as_before(run):
    file = run.folder / "manifest.json"
    manifest = json.loads(file.read_text())
    del manifest["defaults"]
    file.write_text(json.dumps(manifest))


def test_it_does_not_stand_for_a_new_audit(settings):
    run = published(settings, "2025Q4")
    inputs, output = run.manifest(), settings.parent / "audits"
    assert unchanged_run(output, "2025Q4", inputs) is not None
    as_before(run)
    assert unchanged_run(output, "2025Q4", inputs) is None


def test_diff_names_the_default_as_the_cause(cli, settings):
    as_before(published(settings, "2025Q4"))
    published(settings, "2025Q4")
    [cause] = json.loads(cli("diff", settings, "--json").out)["causes"]
    assert cause["code"] == "default_changed"
    assert "`hidden_cases` (0 to 0.25)" in cause["message"]
