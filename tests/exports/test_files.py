"""One made-up register, saved in 22 shapes that public bug reports and real studies showed. Its people do not exist."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from intake.capture_tables import read_tables
from intake.extract import read_extract
from register.counting import build_cases
from register.settings import load_settings

FILES = Path(__file__).parent / "files"
# Death only, gp only, gp and death, lab only, lab and death, lab and gp, all three.
PATTERNS = (0, 8, 16, 4, 24, 6, 12, 3)
BY_INIT = {
    "redcap-events": (730, False),
    "redcap-repeating-follow-up": (147, True),
    "redcap-repeating-notifications": (174, True),
    "redcap-checkbox-labels": (73, True),
    "sources-in-one-cell": (73, True),
    "a-date-for-each-source": (73, True),
    "yes-1-no-2": (73, False),
    "not-applicable-marks": (73, False),
    "months-among-days": (101, True),
    "second-tumours": (101, True),
    "stata-dates": (101, True),
    "sas-dates": (101, True),
    "gzip": (101, True),
}
"""Each with its rows, and whether it has dates."""
BY_ESTIMATE = {
    "redcap-two-events": (),
    "redcap-two-checkbox-fields": (),
    "histories": (),
    "counts-under-another-name": ("--sources", "lab,gp,death"),
}
BY_LINK = ("unnamed-babies", "swapped-names", "two-digit-birth-years")
FAULTY = ("error-cells", "received-before-diagnosis")


@pytest.fixture
def export(tmp_path, monkeypatch):
    def copy(shape):
        shutil.copytree(FILES / shape, tmp_path, dirs_exist_ok=True)
        monkeypatch.chdir(tmp_path)
        return min((FILES / shape).iterdir()).name

    return copy


def test_every_file_is_tried():
    assert sorted([*BY_INIT, *BY_ESTIMATE, *BY_LINK, *FAULTY]) == sorted(folder.name for folder in FILES.iterdir())


@pytest.mark.parametrize("shape", BY_INIT)
def test_what_init_writes_reads_the_register(cli, export, shape):
    started = cli("init", export(shape), "--json")
    checked = cli("check", "register.yaml", "--json")
    assert (started.code, checked.code) == (0, 0), checked.err
    read, (rows, dated) = json.loads(checked.out)["read"], BY_INIT[shape]
    assert list(read) == ["rows", "cases", "sources", "from", "to"] and read == json.loads(started.out)["read"]
    assert (read["rows"], read["cases"], sorted(read["sources"].values())) == (rows, 73, [21, 35, 45])
    assert [day and day[:4] for day in (read["from"], read["to"])] == ["2012" if dated else None] * 2

    by_size = sorted(read["sources"], key=read["sources"].get, reverse=True)
    settings = load_settings("register.yaml")
    sources = tuple(sorted(settings.sources, key=lambda source: by_size.index(source.name)))
    settings = settings.model_copy(update={"sources": sources})
    assert build_cases(read_extract(settings), settings).table().counts == PATTERNS


@pytest.mark.parametrize("shape", BY_ESTIMATE)
def test_estimate_reads_the_register(cli, export, shape):
    result = json.loads(cli("estimate", export(shape), *BY_ESTIMATE[shape], "--json").out)
    assert (result["estimates"][0]["found"], list(result["read"]["sources"].values())) == (73, [45, 35, 21])
    assert read_tables(export(shape)).tables[0][1].counts == PATTERNS


@pytest.mark.parametrize("shape", BY_LINK)
def test_link_joins_every_true_pair_or_lists_it_as_doubtful(cli, export, shape):
    export(shape)
    outcome = cli("link", "lab.csv", "gp.csv", "death.csv", "--keys", "first_name,last_name,birth_date", "--json")
    summary = json.loads(outcome.out)
    assert (summary["read"]["rows"], summary["read"]["cases"]) == (101, 73)
    assert summary["read"]["sources"] == {"lab": 45, "gp": 35, "death": 21}


def test_a_broken_lookup_is_an_error_that_quotes_it(cli, export):
    assert "ascertain check" in cli("init", export("error-cells")).out
    outcome = cli("check", "register.yaml")
    assert outcome.code in (2, 3) and "#REF!" in outcome.out + outcome.err


def test_cases_dated_long_after_receipt_get_a_warning(cli, export):
    cli("init", export("received-before-diagnosis"))
    checks = json.loads(cli("check", "register.yaml", "--json").out)["quality"]["checks"]
    assert [(check["severity"], check["passed"]) for check in checks if check["name"] == "received_after_date"] == [
        ("warning", False)
    ]


@pytest.mark.parametrize("heading", ["total", "Häufigkeit", "人数"])
def test_the_brighton_table_has_856_cases_under_any_heading(cli, peers, tmp_path, heading):
    table = pd.read_csv(peers / "brighton.csv").rename(columns={"count": heading})
    table.to_csv(tmp_path / "table.csv", index=False)
    for flags in ((), ("--sources", ",".join(table.columns[:4]))):
        assert json.loads(cli("estimate", tmp_path / "table.csv", *flags, "--json").out)["read"]["cases"] == 856
    started = cli("init", tmp_path / "table.csv", "--out", tmp_path, "--json")
    assert json.loads(started.out)["read"]["cases"] == 856
