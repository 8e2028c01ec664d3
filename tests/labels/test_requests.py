"""The log of requests, and `chase`."""

import json
import stat
from datetime import date

import pandas as pd
import pytest

from benchmarks.labels_registers import asking_register
from intake.extract import read_extract
from register.settings import load_settings
from register.simulation import simulate
from tests.audits import published, results_of
from tests.registers import row, write_register

LOG = {"log": "requests.csv"}


def lists_in(folder):
    return pd.concat({file.name: pd.read_csv(file, dtype=str) for file in folder.glob("*.csv")})


def pairs(frame):
    return set(zip(frame["case_id"], frame["source"], strict=True))


def test_a_log_gives_the_figure_that_true_labels_give(written, tmp_path):
    true = results_of(written(), sensitivity=False)
    answers = asking_register(500).extract.query("label == 'solicited'")
    answers.assign(asked=answers["received"] - pd.Timedelta(days=1))[["asked", "source", "case_id"]].to_csv(
        tmp_path / "requests.csv", index=False
    )
    logged = results_of(written("no label column", requests=LOG), sensitivity=False)
    assert (logged.estimates, logged.warnings) == (true.estimates, true.warnings)


def test_only_what_came_once_its_own_source_was_asked_is_solicited(written, tmp_path):
    extract = pd.DataFrame({"case_id": ["7", "7", "7", "07"], "source": ["ward", "clinic", "surgery", "ward"]})
    extract = extract.assign(label="spontaneous", hospital="A", date="2025-01-01", received="2025-06-15")
    (tmp_path / "requests.csv").write_text(
        "case_id;source;asked\n7;Ward;14/06/2025\n7;clinic;16/06/2025\n8;ward;14/06/2025"
    )
    read = read_extract(load_settings(written(change=lambda _: extract, requests=LOG)))
    assert read.rows["label"].tolist() == ["solicited", "spontaneous", "spontaneous", "spontaneous"]
    assert [note.message[:20] for note in read.notes if note.code == "requests_unmatched"] == ["requests.csv, line 4"]


def test_a_changed_log_makes_a_new_run(written, tmp_path):
    file, log = written(requests=LOG), tmp_path / "requests.csv"
    log.write_text("case_id,source,asked\n")
    first = published(file)
    assert published(file).name == first.name
    told = asking_register(500).extract.iloc[0]
    log.write_text(f"case_id,source,asked\n{told.case_id},{told.source},2020-01-01\n")
    assert published(file).name != first.name


@pytest.mark.parametrize(
    ("log", "said"),
    [
        ("case_id,source,asked\nSECRET1,ward,2025-06-01\n", "line 2: no case in the log"),
        ("case_id,source,asked\nSIM1,ward,2025-06-01\nSECRET1,ward,SECRET2\n", "line 3: the request has no whole"),
        ("case_id,source,asked\nSIM1,SECRET1,2025-06-01\n", "line 2: the request has no source"),
        ("case_id,source,asked\n,ward,2025-06-01\n", "line 2: the request has no case"),
        ("SECRET1,ward,2025-06-01\nSECRET2,ward,2025-06-01\n", "line 1"),
        ("case_id,source,asked\nSIM1,ward,2025-06-01\nSECRET1,ward,2025-06-01,x,y\n", "line 3"),
        (None, "no such file"),
    ],
)
def test_a_bad_log_is_refused_by_its_line(written, tmp_path, cli, log, said):
    if log:
        (tmp_path / "requests.csv").write_text(log)
    outcome = cli("check", written(requests=LOG))
    assert outcome.code == 2
    assert said in outcome.err
    assert "SECRET" not in outcome.err + outcome.out


def test_chase_lists_silent_sources_that_could_know_in_private_files(tmp_path, cli):
    register = simulate(cases_per_year=400, units=3, years=2, taken=date(2026, 3, 1))
    outcome = cli("chase", register.write(tmp_path), "--out", tmp_path / "chase", "--period", "2025Q4", "--json")
    listed, told = lists_in(tmp_path / "chase"), register.notifications
    assert json.loads(outcome.out)["requests"] == len(listed) > 100
    assert json.loads(outcome.out)["read"]["cases"] == told["case_id"].nunique()
    assert "SIM0" not in outcome.out + outcome.err
    assert {stat.S_IMODE(file.stat().st_mode) for file in (tmp_path / "chase").iterdir()} == {0o600}
    assert not pairs(listed) & pairs(told)

    cases = told.drop_duplicates("case_id").set_index("case_id").loc[listed["case_id"]]
    source = listed["source"].to_numpy()
    assert [name for name, _ in listed.index] == [f"hospital-{unit[-3:]}.csv" for unit in cases["hospital"]]
    assert set(cases["lmp_date"].dt.year) == {2025}
    assert set(cases["outcome"][source == "death_report"]) == {"dead"}
    assert set(cases["chromosomal"][source == "cytogenetics"]) == {"yes"}
    # The form comes 280 days on, after a further delay whose 95th centile is 57 days.
    assert listed["days_waited"][source == "postnatal_form"].astype(int).min() == pytest.approx(337, abs=20)


def test_recorded_requests_are_not_made_twice_and_their_answers_are_solicited(written, tmp_path, cli):
    file, log = written(requests=LOG), tmp_path / "requests.csv"
    chase = ("chase", file, "--period", "all", "--record", "--out")
    assert cli(*chase, tmp_path / "first").code == 0
    recorded, listed = log.read_bytes(), lists_in(tmp_path / "first")
    assert pairs(pd.read_csv(log)) == pairs(listed)
    assert stat.S_IMODE(log.stat().st_mode) == 0o600
    assert "nothing to ask" in cli(*chase, tmp_path / "first").out
    assert (log.read_bytes(), len(lists_in(tmp_path / "first"))) == (recorded, len(listed))

    answer = listed.iloc[:1, :3].assign(label="spontaneous", received=date.today().isoformat())
    written(change=lambda extract: pd.concat([extract.astype(str), answer]), requests=LOG)
    assert read_extract(load_settings(file)).rows["label"].iloc[-1] == "solicited"


def test_record_keeps_a_logs_own_shape_and_a_formula_stays_text(written, tmp_path, cli):
    file = written(change=lambda extract: extract.assign(case_id="=" + extract["case_id"]), requests=LOG)
    kept = "Asked;clerk;source;case_id\r\n2025-12-01;Zoë;ward;=" + asking_register(500).extract["case_id"][0]
    (tmp_path / "requests.csv").write_bytes(kept.encode("cp1252"))
    assert cli("chase", file, "--period", "all", "--record", "--out", tmp_path / "chase").code == 0
    assert (tmp_path / "requests.csv").read_bytes().startswith(f"{kept}\r\n{date.today()};;".encode("cp1252"))
    listed = lists_in(tmp_path / "chase")
    assert listed["case_id"].str.startswith("'=").all()
    assert len(read_extract(load_settings(file)).requests) == len(listed) + 1


@pytest.mark.parametrize(("prefix", "start"), [("", b"case_id,"), ("Ø", b"\xef\xbb\xbfcase_id,")])
def test_a_list_has_a_byte_order_mark_only_where_excel_needs_one(written, tmp_path, cli, prefix, start):
    file = written(change=lambda extract: extract.assign(case_id=prefix + extract["case_id"]))
    for _ in range(2):
        assert cli("chase", file, "--period", "all", "--out", tmp_path / "chase").code == 0
    assert (tmp_path / "chase" / "hospital-01.csv").read_bytes().startswith(start)


def test_record_adds_to_a_log_whose_dates_are_day_first(written, tmp_path, cli):
    file, case = written(requests=LOG, date_format="day-first"), asking_register(500).extract["case_id"][0]
    (tmp_path / "requests.csv").write_text(f"case_id,source,asked\n{case},ward,01/02/2026\n")
    assert cli("chase", file, "--period", "all", "--record", "--out", tmp_path / "chase").code == 0
    assert set(read_extract(load_settings(file)).requests["asked"].dt.date) == {date(2026, 2, 1), date.today()}


def test_chase_never_asks_before_the_stated_wait(written, tmp_path, cli):
    cli("chase", written(requests={"after_days": 500}), "--period", "all", "--out", tmp_path / "chase")
    assert 500 <= lists_in(tmp_path / "chase")["days_waited"].astype(int).min() < 505


def test_chase_replaces_its_own_lists_and_no_other_file(written, tmp_path, cli):
    out = tmp_path / "chase"
    cli("chase", written(), "--period", "all", "--out", out)
    (out / "notes.csv").write_text("mine")
    file = written(change=lambda extract: extract[extract["hospital"] != "Hospital 01"])
    cli("chase", file, "--period", "all", "--out", out)
    assert ((out / "hospital-01.csv").exists(), (out / "notes.csv").read_text()) == (False, "mine")
    (out / "hospital-02.csv").write_text("mine")
    assert cli("chase", file, "--period", "all", "--out", out).code == 2
    assert (out / "hospital-02.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("settings", "flags", "said"),
    [
        ({}, ["--record"], "needs a log"),
        ({"output": "."}, [], "inside `output`"),
        ({"without": ["received"]}, [], "`columns.received`"),
        ({}, ["--period", "2001Q1"], "has no cases"),
    ],
)
def test_a_wrong_call_of_chase_writes_nothing(written, tmp_path, cli, settings, flags, said):
    outcome = cli("chase", written(**settings), "--out", tmp_path / "chase", *flags)
    assert (outcome.code, said in outcome.err, (tmp_path / "chase").exists()) == (2, True, False)


def test_chase_stops_at_a_row_that_may_be_the_notification_it_would_ask_for(tmp_path, cli):
    file = write_register(tmp_path, [row("a", "lab"), row("a", "wrad")])
    assert cli("chase", file, "--out", tmp_path / "chase", "--period", "all").code == 3
    assert not (tmp_path / "chase").exists()


def test_a_case_of_two_columns_is_listed_and_logged_by_both(written, tmp_path, cli):
    def split(extract):
        number = extract["case_id"].str[3:].astype(int)
        return extract.assign(case_id=number // 2, tumour=number % 2)

    columns = asking_register(500).settings["columns"] | {"case": ["case_id", "tumour"]}
    file = written(change=split, columns=columns, requests=LOG)
    assert cli("chase", file, "--period", "all", "--record", "--out", tmp_path / "chase").code == 0
    listed, read = lists_in(tmp_path / "chase"), read_extract(load_settings(file))
    assert list(listed)[:3] == ["case_id", "tumour", "source"]
    assert len(read.requests.drop_duplicates()) == len(listed)
    assert read.requests.merge(read.rows, on=["case", "source"]).empty


def test_with_a_column_for_each_source_the_stated_wait_decides(tmp_path, cli):
    (tmp_path / "cases.csv").write_text(
        f"id,born,lab,ward\n01,2020-01-20,1,0\n02,2020-01-21,1,1\n03,{date.today()},0,1\n04,2020-01-22,0,1\n"
    )
    (tmp_path / "register.yaml").write_text(
        "name: R\nextract: cases.csv\nlayout: cases\ncolumns: {case: id, date: born}\nsources: [lab, ward]\n"
        "requests: {after_days: 90}\n"
    )
    assert cli("chase", tmp_path / "register.yaml", "--period", "all", "--out", tmp_path / "chase").code == 0
    listed = pd.read_csv(tmp_path / "chase" / "no_unit.csv", dtype=str)
    assert listed[["id", "source"]].to_numpy().tolist() == [["01", "ward"], ["04", "lab"]]
