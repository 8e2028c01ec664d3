"""The file of doubtful pairs, over several runs. All people here are made up."""

import shutil
from pathlib import Path

import pytest

from estimation.errors import InputError
from intake.linkage.linking import link_lists
from intake.linkage.saving import save_linkage
from register.settings import load_settings

HEAD = "initials,birth_date,sex,postcode / "
A = ["JA,1957-06-13,M,4710", "PL,1960-01-25,F,4700", "KB,1970-12-20,F,4715"]
B = ["HA,1957-06-13,M,4710", "PL,1960-01-26,F,4700", "KB,1970-12-20,F,4715"]
DECIDED = ["a2 b2", "a3", "a4 b4", "b3"]


def lists(a=A, b=B):
    return {"a": HEAD + " / ".join(a), "b": HEAD + " / ".join(b)}


def link(register):
    settings = load_settings(register.file)
    save_linkage(link_lists(settings), settings, register.folder / "linked.csv")
    return register


@pytest.fixture
def linked(register):
    return link(register.write(lists()))


def test_a_pair_is_shown_by_file_line_and_fields(linked):
    first, second = linked.table()
    assert [first[key] for key in ("first_file", "first_line", "second_file", "second_line")] == [
        *("lists/a.csv", "2", "lists/b.csv", "2")
    ]
    assert (first["agree"], first["nearly_agree"], first["counted_as"]) == ("birth_date | sex", "initials", "different")
    assert (second["first_line"], second["nearly_agree"]) == ("3", "birth_date")


def test_decisions_hold_in_every_scenario(linked):
    linked.decide("same", "different")
    assert linked.cases() == linked.cases("case_joined") == linked.cases("case_apart") == DECIDED
    assert linked.read().doubtful_pairs == 0


def test_decisions_follow_records_that_are_reordered_respelled_and_added_to(linked):
    linked.decide("same", "different")
    link(linked.write(lists(["ZZ,1999-09-19,M,4000", *A[::-1]], [row.lower() for row in B])))
    assert linked.cases() == ["a2", "a3 b4", "a4", "a5 b2", "b3"]
    assert [(row["decision"], row["first_line"]) for row in linked.table()] == [("same", "5"), ("different", "4")]


def test_decisions_outlast_a_field_added_to_the_settings(linked):
    linked.decide("same", "different")
    link(linked.write(lists(), link={"compare": "postcode"}))
    assert linked.cases() == DECIDED
    assert len(linked.table()) == 2


def test_a_decision_is_kept_while_its_record_is_away(linked):
    linked.decide("same", "different")
    link(linked.write(lists(A[1:])))
    assert "decisions_lapsed" in linked.notes()
    assert link(linked.write(lists())).cases() == DECIDED


@pytest.mark.parametrize(("encoding", "delimiter"), [("cp1252", ";"), ("utf-16", "\t"), ("utf-8-sig", ",")])
def test_what_a_spreadsheet_saved_is_read_and_remarks_are_kept(linked, encoding, delimiter):
    linked.decide(" Same ", "NO", encoding=encoding, delimiter=delimiter, comment="=née Borva", By="MK")
    assert link(link(linked)).cases() == DECIDED
    assert {(row["comment"], row["By"]) for row in linked.table()} == {("'=née Borva", "MK")}


def test_linking_again_changes_nothing(linked):
    before = linked.contents()
    assert link(linked).contents() == before


def test_a_file_of_format_1_is_still_read(register):
    for file in (Path(__file__).parent / "format_1").iterdir():
        shutil.copy(file, register.folder)
    head = "first_name,last_name,birth_date,sex,postcode,hospital_number / "
    a = "Jörg,Müller,1957-06-13,M,SW1A 1AA,H-100 / Mila,Borva,2001-02-13,F,01067,H-200 / Teno,Kasu,,M,4710,"
    b = "Joerg,Mueller,1957-06-14,M,sw1a1aa, / Monu,Borva,2001-02-13,F,1067, / Teno,Kasu,1980-03-21,M,4710,"
    compare = ["first_name", "last_name", "name", "postcode", "hospital_number"]
    register.write({"a": head + a, "b": head + b}, link={"compare": compare})
    assert register.cases() == ["a2 b2", "a3", "a4 b4", "b3"]
    assert register.read().doubtful_pairs == 0


@pytest.mark.parametrize(
    ("words", "cells", "message"),
    [
        (("smae", ""), {}, "line 2: the decision is neither"),
        (("same", ""), {"format": "2"}, "Upgrade"),
        (("same", ""), {"first_key": "1.2E+11"}, "was changed"),
    ],
)
def test_a_row_that_cannot_be_read_stops_the_run_and_is_left_alone(linked, words, cells, message):
    linked.decide(*words, **cells)
    before = linked.contents()
    with pytest.raises(InputError, match=message):
        link(linked)
    assert linked.contents() == before


def test_decisions_that_contradict_each_other_are_refused(linked):
    linked.decide("same", "")
    same = linked.decisions.read_text().splitlines()[1]
    linked.decisions.write_text(linked.decisions.read_text() + same.replace("same", "different", 1) + "\n")
    with pytest.raises(InputError, match="line 4: the decision is `different`"):
        linked.read()


@pytest.mark.parametrize("secret", [None, "0" * 64])
def test_decisions_without_their_secret_are_not_dropped(linked, secret):
    linked.decide("same", "different")
    file = linked.decisions.with_suffix(".key")
    file.write_text(secret) if secret else file.unlink()
    with pytest.raises(InputError, match=r"doubtful-pairs\.key"):
        link(linked)


def test_a_decision_saved_during_a_run_is_not_overwritten(linked):
    settings = load_settings(linked.file)
    linkage = link_lists(settings)
    linked.decide("same", "different")
    with pytest.raises(InputError, match="was saved while"):
        save_linkage(linkage, settings, linked.folder / "linked.csv")
    assert linked.cases() == DECIDED


def test_decisions_saved_as_a_workbook_are_pointed_out(linked):
    linked.decisions.with_suffix(".xlsx").write_bytes(b"")
    assert "save it as CSV" in linked.notes()["decisions_elsewhere"]


def test_keys_and_identifiers_cannot_be_made_without_the_secret(linked):
    def identifiers():
        return {row["first_key"][8:] for row in linked.table()} | {row["case_id"] for row in linked.table("linked.csv")}

    first = identifiers()
    linked.decisions.with_suffix(".key").unlink()
    link(linked)
    assert len(first) == len(identifiers()) == 7
    assert not first & identifiers()
