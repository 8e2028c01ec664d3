"""A patient's name in the wrong cell reaches nothing that any command prints, logs or writes."""

import json
import logging
import pickle
import tempfile
from pathlib import Path

import pytest
from hypothesis import example, given, settings

from ascertain import InputError, QualityError
from reports.terminal.audit import audit_text
from reports.terminal.quality import quality_text
from tests.audits import audited, published
from tests.markers import LAYOUTS, MARKER, SLIPS, Slip, files_holding, holds, write_slipped


@pytest.fixture(autouse=True)
def no_settling(monkeypatch):
    monkeypatch.setattr("ascertain.checking.ATTENDED_SECONDS", 0)


def commands(layout, file):
    extract = file.with_name("lab.csv" if layout == "lists" else "extract.csv")
    yield "init", extract, "--out", file.with_name("guessed.yaml"), "--json"
    yield "check", file, "--json"
    if layout == "lists":
        yield "link", file, "--json"
    if layout in ("table", "one cell", "histories"):
        yield "estimate", extract, "--by", "hospital,outcome", "--method", "m0", "--json"
    if layout in ("notifications", "cases"):
        yield "chase", file, "--out", file.with_name("chase"), "--period", "all", "--json"
    if layout == "cases":
        yield "delays", extract, "--date", "lmp", "--received", "received", "--json"


def told_by_an_audit(file):
    try:
        # Pages are rendered from the results alone, so drawing them for every example would only take time.
        run = published(file)
    except InputError as error:
        return [error]
    except QualityError as error:
        return [error, pickle.dumps(error), quality_text(error.quality)]
    return [audit_text(run.results(), run.folder)]


# Each layout takes half a minute, so all but the commonest run with the slow tests.
@pytest.mark.parametrize("layout", [LAYOUTS[0], *(pytest.param(one, marks=pytest.mark.server) for one in LAYOUTS[1:])])
@settings(max_examples=8)
@given(slip=SLIPS)
@example(slip=Slip(7, shift=1, whole_case=True))
@example(slip=Slip(0, column=0))
@example(slip=Slip(0, column=7))
@example(slip=Slip(0, column=3, whole_case=True))
@example(slip=Slip(9, column=2, whole_case=True))
@example(slip=Slip(9, column=4, whole_case=True))
@example(slip=Slip(9, column=5, whole_case=True))
def test_a_name_in_any_cell_or_a_shifted_row_shows_nowhere(cli, caplog, tmp_path, layout, slip):
    folder = Path(tempfile.mkdtemp(dir=tmp_path))
    file = write_slipped(folder, layout, slip, quality={"max_set_aside": 0.1 * (slip.row % 2)})
    given_files = [file.name for file in folder.iterdir()]
    with caplog.at_level(logging.INFO):
        outcomes = [cli(*command) for command in commands(layout, file)]
        told = [*outcomes, *told_by_an_audit(file), caplog.text]
    assert [outcome for outcome in outcomes if outcome.code not in (0, 2, 3)] == []
    assert [text for text in told if holds(MARKER, text)] == []
    # It is the job of `chase` to list what stands in the case column.
    for listed in folder.glob("chase/*.csv"):
        listed.write_bytes(b"\n".join(line.partition(b",")[2] for line in listed.read_bytes().splitlines()))
    assert files_holding(MARKER, folder, but=given_files) == []


BESIDE = {
    "births.csv": [["hospital", "year", "population"], ["North", "2025", "4000"], ["South", "2025", "5000"]],
    "requests.csv": [["case_id", "source", "asked"], ["C0001", "lab", "2025-06-13"], ["C0002", "ward", "2025-06-13"]],
}


@pytest.mark.parametrize("name", BESIDE)
@pytest.mark.parametrize("slip", [Slip(2, 0), Slip(2, 1), Slip(2, 2), Slip(2, 0, shift=1)], ids=repr)
def test_a_name_in_the_population_file_or_the_log_of_requests_shows_nowhere(tmp_path, name, slip):
    beside = {"population": {"file": "births.csv"}, "requests": {"log": "requests.csv"}}
    file = write_slipped(tmp_path, "notifications", Slip(0), **beside)
    for other, rows in BESIDE.items():
        cells = [slip.of(row) if (other, number) == (name, slip.row) else row for number, row in enumerate(rows)]
        (tmp_path / other).write_text("\n".join(map(",".join, cells)))
    told = told_by_an_audit(file)
    stored = [run.read_text(encoding="utf-8") for run in tmp_path.glob("audits/*/*/results.json")]
    assert not holds(MARKER, [*told, *stored])
    assert "line 3" in " ".join(str([*told, *stored]).split()) and name in str([*told, *stored])


@pytest.mark.parametrize("layout", ["notifications", "cases", "lists"])
def test_a_first_patient_is_not_quoted_as_the_headings_of_a_file_that_has_none(cli, tmp_path, layout):
    file = write_slipped(tmp_path, layout, Slip(0))
    for extract in tmp_path.glob("*.csv"):
        extract.write_bytes(extract.read_bytes().partition(b"\n")[2])
    outcomes = [cli(*command) for command in commands(layout, file)]
    assert [outcome for outcome in outcomes if outcome.code != 2 or holds(MARKER, outcome)] == []


def test_delays_does_not_begin_its_span_with_a_stray_date_of_birth(cli, tmp_path):
    extract = write_slipped(tmp_path, "cases", Slip(0)).with_name("extract.csv")
    extract.write_text(extract.read_text().replace("2025-02-13", "1961-07-23", 1))
    done = cli("delays", extract, "--date", "lmp", "--received", "received", "--json")
    assert json.loads(done.out)["from"] == "1961-01-01" and not holds("1961-07", done)


def failed_checks(cli, file):
    checks = json.loads(cli("check", file, "--json").out)["quality"]["checks"]
    return {check["name"]: check for check in checks if not check["passed"]}


def test_a_name_in_the_source_column_is_told_by_its_lines(cli, tmp_path):
    check = failed_checks(cli, write_slipped(tmp_path, "notifications", Slip(7, column=2)))["source_known"]
    assert check["lines"] == [9] and "a rare value" in check["message"]


@pytest.mark.parametrize(("column", "name"), [(4, "unit_listed"), (5, "attribute_listed")])
def test_a_case_with_a_name_for_its_unit_or_attribute_still_counts(tmp_path, column, name):
    clean, slipped = (
        audited(write_slipped(tmp_path / folder, "notifications", slip), assess_sensitivity=lambda *_: None).results()
        for folder, slip in (("clean", Slip(7)), ("slipped", Slip(7, column, whole_case=True)))
    )
    assert (slipped.estimates[0].found, slipped.estimates[0].total) == (
        clean.estimates[0].found,
        clean.estimates[0].total,
    )
    assert [unit.unit for unit in slipped.units] == ["North", "South"]
    assert files_holding(MARKER, tmp_path / "slipped" / "audits") == []
    before, after = (
        {check.name: check for check in run.quality.checks if not check.passed} for run in (clean, slipped)
    )
    assert after.keys() - before.keys() == {name} and 9 in after[name].lines


def test_estimate_pools_a_rare_stratum_with_the_unknown(cli, tmp_path):
    rows = ["1,0,live", "0,1,live", "1,1,live", f"1,1,Jane {MARKER}", f"0,1,Jane {MARKER}", "1,0,liev"]
    (tmp_path / "cases.csv").write_text("\n".join(["a,b,outcome", *rows]))
    done = cli("estimate", tmp_path / "cases.csv", "--by", "outcome", "--json")
    found = [(estimate["stratum"], estimate["found"]) for estimate in json.loads(done.out)["estimates"]]
    assert found == [({}, 6), ({"outcome": "live"}, 3), ({"outcome": "unknown"}, 3)]
    assert not holds(MARKER, done) and "lines 5, 6, 7" in done.out
