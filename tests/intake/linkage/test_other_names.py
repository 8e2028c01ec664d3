"""One person written in two ways. All people here are made up."""

import shutil
from pathlib import Path

import pytest

KEYS = ["first_name", "last_name", "birth_date"]
HEAD = "first_name,last_name,sex,birth_date / "


def lists(**people):
    return {
        source: HEAD + " / ".join(f"{row},2012-03-14" for row in rows.split(" / ")) for source, rows in people.items()
    }


@pytest.mark.parametrize("keys", [KEYS, ["name", "birth_date"], ["initials", "birth_date", "sex"]])
@pytest.mark.parametrize(
    "other",
    [
        *("Baby Girl,Borva", "BABY,Borva", "Female infant,Borva", "BG,Borva", "B/O Anna,Borva", "RN de Anna,Borva"),
        *("Annasgirl,Borva", "Borva,Baby Girl", "Baby Girl,Borva Kasu"),
        *("Borva,Mila", "Mila,Borva Kasu", "Mila,Kasu-Borva", "Mila,de Borva y Kasu", "Mila Borva,Kasu"),
    ],
)
def test_one_child_written_in_two_ways_is_one_case(register, keys, other):
    assert register.write(lists(a="Mila,Borva,F", b=f"{other},F"), keys).cases() == ["a2 b2"]


@pytest.mark.parametrize(("other", "doubtful"), [("Baby Girl,Borva", 1), ("Mila,Borva Kasu", 1), ("Borva,Mila", 0)])
def test_a_link_on_part_of_the_name_is_doubtful(register, other, doubtful):
    assert register.write(lists(a="Mila,Borva,F", b=f"{other},F"), KEYS).read().doubtful_pairs == doubtful


@pytest.mark.parametrize("other", ["Borva,Mola,F", "Borva Kasu,Mila,F", "Baby Boy,Borva,M", "Twin 1,Borva,F"])
def test_what_fits_less_well_is_doubtful_and_not_joined(register, other):
    register.write(lists(a="Mila,Borva,F", b=other), KEYS)
    assert (register.cases(), register.cases("case_joined")) == (["a2", "b2"], ["a2 b2"])


@pytest.mark.parametrize("other", ["Baby Girl,Kasu,F", "Monu,Borva,F", "Monu,Borva Kasu,F", "Mila,Kasu,F"])
def test_other_people_born_that_day_are_not_asked_about(register, other):
    assert register.write(lists(a="Mila,Borva,F", b=other), KEYS).cases("case_joined") == ["a2", "b2"]


@pytest.mark.parametrize("method", ["deterministic", "probabilistic"])
@pytest.mark.parametrize("twins", ["Twin 1,Borva,F / Twin 2,Borva,F", "Baby A,Borva,F / Baby B,Borva,F"])
def test_numbered_twins_stay_two(register, twins, method):
    if method == "probabilistic":
        pytest.importorskip("splink")
    register.write(lists(a=twins, b="Twin II,Borva,F / Twin I,Borva,F"), KEYS, {"method": method})
    assert register.cases() == register.cases("case_joined") == ["a2 b3", "a3 b2"]


def test_a_baby_is_not_guessed_to_be_one_of_two_twins(register):
    register.write(lists(a="Mila,Borva,F / Monu,Borva,F", b="Baby Girl,Borva,F"), KEYS)
    assert (register.cases(), register.read().doubtful_pairs) == (["a2", "a3", "b2"], 2)


def test_two_rows_alike_may_be_twins(register):
    register.write(lists(a="Baby Girl,Borva,F / Baby Girl,Borva,F", b="Ilo,Kasu,M"), KEYS)
    assert (register.cases(), register.read().doubtful_pairs) == (["a2", "a3", "b2"], 1)
    register.write(lists(a="Baby Girl,Borva,F / Baby Girl,Borva,F", b="Mila,Borva,F / Monu,Borva,F"), KEYS)
    assert register.cases() == register.cases("case_joined") == ["a2 b2", "a3 b3"]


def test_the_sex_tells_twins_apart_though_it_is_no_key(register):
    register.write(lists(a="Baby Boy,Borva,M / Baby Girl,Borva,F", b="Mila,Borva,F / Ilo,Borva,M"), KEYS)
    assert register.cases() == ["a2 b3", "a3 b2"]


def test_one_surname_does_not_join_two_people_who_share_it(register):
    register.write(lists(a="Mila,Borva Kasu,F / Mila,Borva Tel,F", b="Mila,Borva,F"), KEYS)
    assert (register.cases(), register.read().doubtful_pairs) == (["a2", "a3", "b2"], 3)


@pytest.mark.parametrize("written", ["14-Mar-24", "14MAR24", "1924-03-14"])
def test_a_short_year_takes_its_century_from_the_other_list(register, written):
    others = "Mila,Borva,F,1924-03-14 / Ilo,Kasu,M,2024-03-14"
    register.write({"a": HEAD + f"Mila,Borva,F,{written} / Ilo,Kasu,M,14-Mar-24", "b": HEAD + others}, KEYS)
    assert register.cases("case_apart") == ["a2 b2", "a3 b3"]


def test_a_year_in_full_keeps_its_century_unless_it_is_yet_to_come(register):
    a, b = "Mila,Borva,F,2024-03-14 / Ilo,Kasu,M,2089-03-14", "Mila,Borva,F,1924-03-14 / Ilo,Kasu,M,1989-03-14"
    assert register.write({"a": HEAD + a, "b": HEAD + b}, KEYS).cases() == ["a2", "a3 b3", "b2"]


def test_decisions_of_format_1_still_apply_to_the_same_pairs(register):
    """The file was written and decided before short years were settled and unnamed twins told apart."""
    for file in (Path(__file__).parent / "format_1_other_names").iterdir():
        shutil.copy(file, register.folder)
    a = "Mila,Borva,F,14-Mar-24 / Ilo,Kasu Tel,M,15-Mar-90 / Twin 1,Sabo,F,16-Mar-12 / Baby Boy,Lune,M,17-Mar-12"
    b = "Mila,Borva,F,1924-03-14 / Ilo,Kasu,M,1990-03-15 / Twina,Sabo,F,2012-03-16 / ,Lune,M,2012-03-17"
    register.write({"a": HEAD + a, "b": HEAD + b}, KEYS)
    assert register.cases() == ["a2", "a3", "a4 b4", "a5 b5", "b2", "b3"]
    assert register.read().doubtful_pairs == 0 and "decisions_lapsed" not in register.notes()


def test_a_lists_own_word_for_a_baby_makes_its_pairs_doubtful(register):
    people = [("Mila", "Borva"), ("Teo", "Kasu"), ("Runa", "Delmot"), ("Isko", "Hanpur"), ("Pavo", "Zerlin")]
    named = " / ".join(f"{given},{family},F" for given, family in people)
    register.write(lists(a=named, b=" / ".join(f"Lapsi,{family},F" for _, family in people)), KEYS)
    assert (len(register.cases()), len(register.cases("case_joined")), register.read().doubtful_pairs) == (10, 5, 5)
