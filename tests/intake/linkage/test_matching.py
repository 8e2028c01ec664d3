"""Which records become one case. All people here are made up."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from intake.linkage.pairs import LARGEST_BLOCK, distinct_pairs, pairs_within

HEAD = "initials,birth_date,sex / "


def test_the_mistyped_initial_of_ramos_is_doubtful_and_not_joined(register):
    register.write({"a": HEAD + "JA,13/06/1957,1 / PL,25/01/1960,2", "b": HEAD + "HA,13/06/1957,1 / PL,25/01/1960,2"})
    assert register.cases() == register.cases("case_apart") == ["a2", "a3 b3", "b2"]
    assert register.cases("case_joined") == ["a2 b2", "a3 b3"]
    assert register.read().doubtful_pairs == 1


@pytest.mark.parametrize(
    ("other", "doubtful"),
    [
        ("JA,1957-06-04,M", 1),
        ("JA,1975-06-03,M", 1),
        ("JA,1957-03-06,M", 1),
        ("AJ,1957-06-03,M", 1),
        ("JA,1957-06-03,F", 1),
        ("JA,,M", 1),
        ("KB,1957-06-03,M", 0),
        ("JA,1961-11-28,M", 0),
        ("JB,1957-06-04,M", 0),
    ],
)
def test_one_slip_in_one_key_is_doubtful(register, other, doubtful):
    register.write({"a": HEAD + "JA,1957-06-03,M", "b": HEAD + other})
    assert register.cases() == ["a2", "b2"]
    assert register.read().doubtful_pairs == doubtful


@pytest.mark.parametrize(
    "row",
    [
        ",1957-06-13,M",
        "JA,,M",
        "JA,1957-06-13,9",
        "unknown,1957-06-13,M",
        "JA,1900-01-01,M",
        "JA,1957,M",
        "#REF!,1957-06-13,M",
    ],
)
def test_an_empty_key_never_matches(register, row):
    register.write({"a": HEAD + f"{row} / {row} / PL,1960-01-25,F", "b": HEAD + f"{row} / PL,1960-01-25,F"})
    assert register.cases() == ["a2", "a3", "a4 b3", "b2"]
    assert "lines 2, 3 of lists/a.csv" in register.notes()["key_empty"]


def test_repeats_within_a_list_go_unless_they_say_something_new(register):
    head = "initials,birth_date,sex,how / "
    rows = "JA,1957-06-13,M,solicited / j.a.,1957-06-13,male,solicited / JA,1957-06-13,M,spontaneous"
    register.write({"a": head + rows, "b": head + "JA,1957-06-13,M,spontaneous"}, columns={"label": "how"})
    assert register.cases() == ["a2 a4 b2"]


def test_either_set_of_keys_is_enough(register):
    lists = {
        "a": "initials,birth_date,sex,hospital_number / JA,1957-06-13,M,H-100 / PL,1960-01-25,F,",
        "b": "initials,birth_date,sex,MRN / JA,,M,h100 / PL,1960-01-25,F,H200",
    }
    register.write(lists, [["initials", "birth_date", "sex"], ["hospital_number"]])
    assert register.cases("case_apart") == ["a2 b2", "a3 b3"]


def test_consecutive_and_zero_padded_numbers_are_other_people(register):
    head = "hospital_number,ward / "
    register.write({"a": head + "1001,x / 00123,x / 0000,x", "b": head + "1002,y / 123,y / 0000,y"}, "hospital_number")
    assert len(register.cases("case_joined")) == 6


def test_one_number_for_two_unlike_people_is_doubtful_and_not_joined(register):
    head = "initials,birth_date,sex,hospital_number / "
    lists = {"a": head + "JA,1957-06-13,M,100", "b": head + "PL,1960-01-25,M,100"}
    register.write(lists, [["initials", "birth_date", "sex"], ["hospital_number"]])
    assert register.cases() == ["a2", "b2"]
    assert register.read().doubtful_pairs == 1


def test_twins_who_share_the_keys_are_doubtful(register):
    head = "first_name,last_name,birth_date,sex / "
    lists = {"a": head + "Mila,Borva,2001-02-13,F", "b": head + "Monu,Borva,2001-02-13,F"}
    register.write(lists, link={"compare": "first_name"})
    assert (register.cases(), register.cases("case_apart")) == (["a2 b2"], ["a2", "b2"])
    assert register.read().doubtful_pairs == 1


def test_a_changed_family_name_is_doubtful_where_the_rest_agrees(register):
    head = "first_name,last_name,birth_date,sex,postcode / "
    lists = {
        "a": head + "Mila,Borva,1981-02-13,F,4700",
        "b": head + "Mila,Kasu,1981-02-13,F,4700 / Monu,Tel,1981-02-13,F,9",
    }
    register.write(lists, link={"compare": ["first_name", "last_name", "postcode"]})
    assert (register.cases(), register.cases("case_joined")) == (["a2", "b2", "b3"], ["a2 b2", "b3"])


def test_a_list_without_rows_is_pointed_out(register):
    assert "lists/b.csv" in register.write({"a": HEAD + "JA,1957-06-13,M", "b": HEAD}).notes()["list_empty"]


def test_a_chain_through_a_thin_record_does_not_join_two_people(register):
    head = "initials,birth_date,sex,hospital_number,nhs_number / "
    lists = {"a": head + "JA,1957-06-13,M,100,", "b": head + ",,,100,777", "c": head + "PL,1960-01-25,F,,777"}
    register.write(lists, [["initials", "birth_date", "sex"], ["hospital_number"], ["nhs_number"]])
    assert not any("a2" in case and "c2" in case for case in register.cases())
    assert len(register.cases()) == 2
    assert register.read().doubtful_pairs == 1


def test_a_list_that_matches_nothing_is_pointed_out(register):
    register.write({"a": HEAD + "JA,1957-06-13,M", "b": HEAD + "JA,1957-06-13,M", "c": HEAD + "PL,1960-01-25,F"})
    assert "No record of c" in register.notes()["list_unlinked"]


def test_keys_that_many_share_by_chance_are_pointed_out(register):
    rows = " / ".join(f"{first}{last},F" for first in "ABCDEF" for last in "ABCDEF")
    register.write({"a": "initials,sex / " + rows, "b": "initials,sex / AA,F"}, ["initials", "sex"])
    assert "keys_too_weak" in register.notes()


def test_a_value_that_hundreds_share_is_not_matched_on(register):
    rows = " / ".join(f"12345,d{number}" for number in range(LARGEST_BLOCK + 1))
    lists = {"a": "hospital_number,district / " + rows, "b": "hospital_number,district / 7,d1"}
    register.write(lists, "hospital_number", link={"compare": "district"})
    assert len(register.cases()) == LARGEST_BLOCK + 2
    assert "keys_too_common" in register.notes()


@pytest.mark.parametrize(("people", "told"), [(LARGEST_BLOCK - 1, False), (LARGEST_BLOCK, True)])
def test_a_value_too_common_to_search_for_near_misses_is_pointed_out(register, people, told):
    rows = " / ".join(f"{1000 + number},north" for number in range(people))
    lists = {"a": "hospital_number,district / " + rows, "b": "hospital_number,district / 7,north"}
    register.write(lists, ["hospital_number", "district"])
    assert register.notes().get("near_misses_unsearched", "").startswith("301 records") == told


@given(st.lists(st.integers(-1, 4), max_size=25))
def test_blocking_finds_the_pairs_that_comparing_all_with_all_does(blocks):
    left, right = distinct_pairs(pairs_within(np.array(blocks, dtype=np.int64)))
    expected = [(a, b) for a, b in combinations(range(len(blocks)), 2) if blocks[a] == blocks[b] >= 0]
    assert list(zip(left.tolist(), right.tolist(), strict=True)) == expected
