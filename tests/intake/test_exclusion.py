import json

import pandas as pd
import pytest

import ascertain
from intake.extract import read_extract
from register.counting import build_cases
from register.settings import load_settings
from register.simulation import simulate
from reports.terminal.audit import audit_text
from runs.manifest import cases_digest
from tests.audits import audited
from tests.intake.extract.registers import note_codes, read_text, refusal
from tests.markers import Slip, write_slipped

HEADER = "id,source,received,status\n"


def kept(folder, text, **keys):
    """The lines that are left, and how many cases went."""
    read = read_text(folder, HEADER + text, columns={"received": "received"}, **keys)
    return read.rows["line"].tolist(), sum(read.excluded.values())


def test_the_latest_received_value_decides(tmp_path):
    text = (
        "1,a,2025-06-01,Ruled out\n1,b,2025-01-01,confirmed\n"
        "2,a,2025-06-01,confirmed\n2,b,2025-01-01,ruled out\n"
        "3,a,2025-06-01,\n3,b,2025-01-01,ruled out\n"
        "4,a,2025-01-01,confirmed\n4,b,2025-01-01,ruled out\n"
        "5,a,2025-01-01,\n"
    )
    assert kept(tmp_path, text, exclude={"status": ["ruled out"]}) == ([4, 5, 10], 3)
    assert kept(tmp_path, text, include={"status": "confirmed"}) == ([4, 5], 4)
    assert kept(tmp_path, text, include={"status": ["confirmed", ""]}) == ([4, 5, 10], 3)


def test_rows_without_an_identifier_are_judged_one_by_one(tmp_path):
    assert kept(tmp_path, ",a,,ok\n,a,,deleted\n1,a,,ok\n", exclude={"status": "deleted"}) == ([2, 4], 1)


def test_any_one_column_is_enough_and_a_word_stands_for_its_codes(tmp_path):
    keys = {"attributes": {"status": {"values": {9: "gone"}}}, "exclude": {"status": "gone", "id": "TEST"}}
    assert kept(tmp_path, "1,a,,1\n2,a,,9.0\ntest,a,,1\n", **keys) == ([2], 2)


@pytest.mark.parametrize(
    ("setting", "status", "code"),
    [
        ("exclude", "ruled-out", "status_misspelt"),
        ("exclude", "x", "status_never_met"),
        ("include", "", "status_empty"),
    ],
)
def test_what_may_be_a_slip_is_noted(tmp_path, setting, status, code):
    listed = {"status": "ruled out" if setting == "exclude" else "ok"}
    assert note_codes(read_text(tmp_path, f"{HEADER}1,a,,ok\n2,a,,{status}\n", **{setting: listed})) == [code]


def test_a_column_that_is_not_there_and_leaving_no_case_are_refused(tmp_path):
    text = HEADER + "1,a,,ok\n"
    assert 'no column "state", which `exclude` names' in refusal(read_text, tmp_path, text, exclude={"state": "x"})
    assert "leave no case" in refusal(read_text, tmp_path, text, include={"status": "fine"})


def test_a_row_of_a_table_takes_all_its_cases_along(tmp_path):
    (tmp_path / "extract.csv").write_text("a,b,status,count\n1,1,ok,5\n1,1,out,7\n0,1,out,2\n1,0,ok,4\n")
    settings = "{name: R, extract: extract.csv, layout: table, sources: [a, b], exclude: {status: out}}"
    (tmp_path / "register.yaml").write_text(settings)
    assert ascertain.check(tmp_path / "register.yaml").quality.excluded == 9


def counts_of(file):
    settings = load_settings(file)
    return build_cases(read_extract(settings), settings)


def test_separate_lists_lose_the_same_cases_as_one_extract(tmp_path, cli):
    files = [write_slipped(tmp_path / layout, layout, Slip(0)) for layout in ("notifications", "cases", "lists")]
    assert len({cases_digest(counts_of(file)) for file in files}) == 1
    extract = pd.read_csv(files[1].with_name("extract.csv"))
    assert json.loads(cli("link", files[2], "--json").out)["excluded"] == (extract["status"] == "ruled out").sum() > 0
    assert (
        pd.read_csv(files[2].with_name("linked.csv"))["case_id"].nunique() == (extract["status"] != "ruled out").sum()
    )


@pytest.fixture(scope="module")
def ruled_out(tmp_path_factory):
    """A simulated register; and the same with 40 more cases of 2025 and 5 of 2024, some of them with faulty rows."""
    register, folder = simulate(cases_per_year=300, units=3, years=2), tmp_path_factory.mktemp("ruled-out")
    clean = register.write(folder / "clean", strata=["outcome"])
    file = register.write(folder / "ruled-out", strata=["outcome"], exclude={"status": ["ruled out"]})
    rows = register.notifications.astype(str)
    wrong = pd.concat([rows.head(5), rows.tail(40)]).assign(case_id=[f"X{n}" for n in range(45)], status="ruled out")
    wrong.iloc[:3, 1] = "a source that nobody listed"
    pd.concat([rows.assign(status="confirmed"), wrong]).to_csv(file.with_name("extract.csv"), index=False)
    return clean, file


def test_ruled_out_cases_change_no_figure_fail_no_check_and_are_counted(ruled_out, cli):
    clean, run = (audited(file, "2025Q4", assess_sensitivity=lambda *_: None) for file in ruled_out)
    results = run.results()
    assert (results.estimates, results.units) == (clean.results().estimates, clean.results().units)
    assert (results.tally.excluded, results.quality.excluded) == (40, 45)
    sentence = "excluded 40 cases of this period, and 45 of the whole extract"
    assert sentence in (run.folder / "index.html").read_text(encoding="utf-8")
    assert sentence in " ".join(audit_text(results, run.folder).split())
    assert "Cases excluded" in (run.folder / "quality.html").read_text(encoding="utf-8")
    assert "excluded 45 cases" in " ".join(cli("check", ruled_out[1]).out.split())


@pytest.mark.parametrize(
    ("heading", "usual", "other", "line"),
    [
        ("status", "confirmed", "Ruled out", "# exclude: {status: [Ruled out]}"),
        ("is_deleted", "0", "1", '# exclude: {is_deleted: ["1"]}'),
        ("case_status", "A", "B", "# exclude: {case_status: [VALUE]}"),
        ("status", "alive", "dead", None),
    ],
)
def test_init_points_to_a_status_and_leaves_the_choice_to_a_person(tmp_path, cli, heading, usual, other, line):
    rows = simulate(cases_per_year=100, units=2, years=1).notifications
    rows[heading] = [other if case.endswith("7") else usual for case in rows["case_id"]]
    rows.to_csv(tmp_path / "extract.csv", index=False)
    done = cli("init", tmp_path / "extract.csv", "--out", tmp_path)
    assert (f'"{heading}" may mark cases' in done.err) == bool(line)
    assert (line or "") in (tmp_path / "register.yaml").read_text(encoding="utf-8")
    assert load_settings(tmp_path / "register.yaml").exclude == {}
