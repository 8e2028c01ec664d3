"""`ascertain link`, as an analyst calls it. All people here are made up."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.errors import InputError
from intake.extract import read_extract
from register.counting import build_cases
from register.settings import load_settings
from register.settings.load import settings_from
from tests.audits import results_of

HEAD = "Forename,Surname,DOB,sex,postcode,seen,site,outcome,remark / "
LISTS = {
    "a": HEAD + "Jorun,Alvaro,13/06/1957,M,QX7 1ZZ,21/03/2024,North,live,call Vesna"
    " / Mila,Borva,13/02/2001,F,QX8 2ZZ,22/04/2024,=South,dead,"
    " / Mila,Borva,13/02/2001,F,QX8 2ZZ,22/04/2024,=South,dead,",
    "b": HEAD + "Horun,Alvaro,1957-06-13,1,QX7 1ZZ,2024-03-21,North,live,"
    " / MILA,BORVA,2001-02-13,2,QX8 2ZZ,2024-04-22,=South,dead,",
}
COLUMNS = {"date": "seen", "unit": "site"}
PERSONAL = ("orun", "alvaro", "mila", "borva", "vesna", "qx7", "qx8", "1957-", "/1957", "19570613", "2001-02")


@pytest.fixture
def here(register, monkeypatch):
    monkeypatch.chdir(register.folder)
    return register.write(LISTS, columns=COLUMNS, strata=["outcome"], units=["=South"])


def test_the_summary_counts_records_repeats_and_cases(here, cli):
    summary = json.loads(cli("link", "register.yaml", "--json").out)
    assert (summary["records"], summary["cases"], summary["doubtful_pairs"]) == (5, 3, 1)
    assert summary["lists"][0] == {"source": "a", "records": 3, "repeats": 1, "cases": 2, "shared": 1}
    assert [scenario["found"] for scenario in summary["effect"]["scenarios"][:3]] == [3, 2, 3]


def test_nothing_personal_is_written_or_printed(here, cli):
    outcome = cli("link", "register.yaml")
    written = "".join((here.folder / name).read_text("utf-8") for name in ("linked.csv", "doubtful-pairs.csv"))
    assert "5 records are 3 cases" in outcome.out
    assert not [word for word in PERSONAL if word in (written + outcome.out + outcome.err).lower()]
    assert list(here.table("linked.csv")[0]) == ["case_id", "source", "origin", "unit", "date", "outcome"]
    assert "'=South" in written


def test_a_date_of_birth_that_dates_the_case_leaves_as_its_quarter(here, cli):
    cli("link", here.write(LISTS, columns={"date": "DOB"}).file)
    assert {row["date"] for row in here.table("linked.csv")} == {"1957-04-01", "2001-01-01"}


def test_the_extract_gives_the_same_cases_as_the_lists(here, cli):
    cli("link", "register.yaml")
    columns = {"case": "case_id", "source": "source", "date": "date", "unit": "unit"}
    given = {"name": "x", "extract": "linked.csv", "columns": columns, "sources": ["a", "b"], "strata": ["outcome"]}
    from_extract, from_lists = (
        build_cases(read_extract(settings), settings)
        for settings in (settings_from(given, here.file), load_settings(here.file))
    )
    assert from_extract.table().counts == from_lists.table().counts == (0, 1, 1, 1)
    assert sorted(from_extract.groups["quarter"]) == sorted(from_lists.groups["quarter"])


def test_straight_on_files_and_again_with_its_own_output_among_them(here, cli, monkeypatch):
    monkeypatch.chdir(here.folder / "lists")
    flags = ("--keys", "initials,birth_date,sex", "--keep", "outcome", "--out", "extract.csv")
    assert cli("link", "a.csv", "clinic=b.csv", *flags).code == 0
    assert [row["source"] for row in here.table("lists/extract.csv")] == ["a", "a", "clinic", "clinic"]
    again = cli("link", *sorted(file.name for file in (here.folder / "lists").iterdir()), *flags, "--json")
    assert [one["source"] for one in json.loads(again.out)["lists"]] == ["a", "b"]


def test_one_list_alone_loses_its_repeats(here, cli):
    assert "3 records are 2 cases" in cli("link", "lists/a.csv", "--keys", "name,dob").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("lists/a.csv lists/b.csv", "--keys"),
        ("lists/a.csv lists/c.csv --keys dob", "lists/c.csv"),
        ("lists/a.csv lists/b.csv --keys dob,shoe_size", "no column for shoe_size"),
        ("lists/a.csv lists/b.csv --keys sex", "sex alone"),
        ("lists/a.csv lists/b.csv --keys dob --keep Surname", "tells who a person is"),
        ("lists/a.csv lists/b.csv --keys dob --heading dob", "--heading"),
        ("lists/a.csv lists/b.csv --keys dob --out lists/a.csv", "it exists"),
        ("register.yaml --out doubtful-pairs.csv", "doubtful pairs"),
        ("register.yaml --keys dob", "without --keys"),
    ],
)
def test_a_wrong_call_says_why_and_writes_nothing(here, cli, arguments, message):
    before = here.contents()
    outcome = cli("link", *arguments.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
    assert here.contents() == before


def test_reading_lists_for_an_audit_writes_nothing(here):
    before = here.contents()
    assert read_extract(load_settings(here.file)).doubtful_pairs == 1
    assert here.contents() == before


CELLS = st.sampled_from(["", "1957-06-13", "13/06/57", "M", "2", "0", "NA", "1E+5"]) | st.text(max_size=4)


@given(st.lists(st.lists(CELLS, min_size=5, max_size=5), max_size=4))
def test_any_cells_are_linked_or_refused(register, rows):
    quoted = (",".join('"' + cell.replace('"', '""') + '"' for cell in row) for row in rows)
    head = "name,dob,sex,mrn,postcode"
    lists = {"a": "\n".join([head, *quoted]), "b": head + " / Mila Borva,1957-06-13,F,7,4710"}
    register.write(
        lists, [["initials", "birth_date", "sex"], ["hospital_number"]], link={"compare": ["name", "postcode"]}
    )
    try:
        assert register.read().rows["case"].min() == 0
    except InputError as error:
        assert "lists/a.csv" in str(error)


def test_an_audit_of_lists_carries_the_effect_of_linkage(here):
    results = results_of(here.file, sensitivity=False)
    as_linked = results.linkage.scenarios[0]
    assert results.linkage.doubtful_pairs == 1
    assert (as_linked.found, as_linked.total) == (3, results.estimates[0].total)
