"""Lists as different offices write them. All people here are made up."""

from datetime import date

import openpyxl
import pytest

from estimation.errors import InputError
from intake.linkage.linking import list_files
from intake.linkage.spelling import Name, spell_postcode
from register.counting import build_cases
from register.settings import load_settings

PLAIN = "initials,birth_date,sex / JA,1957-06-13,M / PL,1960-01-25,F"
BOTH = ["a2 b2", "a3 b3"]


def refusal(register):
    with pytest.raises(InputError) as raised:
        register.read()
    return str(raised.value)


@pytest.mark.parametrize(
    "other",
    [
        "INITIALS;Date of Birth;Gender / J.A.;13.06.1957;1 / p l;25.01.1960;2",
        "Initials,D.O.B.,SEX / JA,06/13/57,Male / PL,01/25/60,female",
        "Forename,Surname,DateOfBirth,sex / João,Álvaro,13 June 1957,m / Pia Maria,van Lorn,25 Jan 1960,w",
        'Name,DOB,Sexo / "Alvaro, Joao",130657,H / Mrs Pia Lorn,250160,M',
        "Vorname,Name,Geburtsdatum,Geschlecht / Jo,Alva,13.6.1957,männlich / Pia,Lorn,25.1.1960,weiblich",
    ],
)
def test_headings_dates_sexes_and_names_may_differ_between_lists(register, other):
    assert register.write({"a": PLAIN, "b": other}).cases() == BOTH


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Jörg Müller", "MUELLER, JOERG"),
        ("Ana O'Brel-Dray", "ana obrel dray"),
        ("Åse Løv", "Lov Aase"),
        ("Ия Ли", "ЛИ ИЯ"),
    ],
)
def test_spellings_of_one_name(one, other):
    assert Name.of("", "", one).name == Name.of("", "", other).name != ""


@pytest.mark.parametrize(("one", "other"), [("sw1a 1aa", "SW1A1AA"), ("4710-057", "4710057"), ("01067", "1067.0")])
def test_spellings_of_one_postcode(one, other):
    assert spell_postcode(one) == spell_postcode(other) != ""


def test_a_workbook_and_files_with_other_names(register):
    register.write({"a": PLAIN}, sources=["a", "b"], extract={"a": "lists/a.csv", "b": "export.xlsx"})
    book = openpyxl.Workbook()
    for row in (["Patients"], [], ["DOB", "Sex", "Initials"], [date(1960, 1, 25), 2, "PL"]):
        book.active.append(row)
    book.save(register.folder / "export.xlsx")
    assert register.cases() == ["a2", "a3 b4"]
    assert [file.name for file in list_files(load_settings(register.file))] == ["a.csv", "export.xlsx"]


def test_a_file_belongs_to_the_source_with_the_longest_name_in_it(register):
    register.write({"Clinic 2025": PLAIN, "Eye-Clinic_2025": PLAIN}, sources=["clinic", "eye_clinic"])
    assert register.cases() == ["clinic2 eye_clinic2", "clinic3 eye_clinic3"]


def test_a_stray_file_and_a_source_without_a_list_are_refused(register):
    assert "lists/c.csv: its name" in refusal(register.write({"a": PLAIN, "b": PLAIN, "c": PLAIN}, sources=["a", "b"]))
    assert "no list for d" in refusal(register.write({}, sources=["a", "b", "c", "d"]))


@pytest.mark.parametrize(("mode", "cases"), [("snapshot", 2), ("incremental", 3)])
def test_several_files_of_one_source_need_a_mode(register, mode, cases):
    lists = {"a_1": "initials,birth_date,sex / KB,1970-12-20,F", "a_2": PLAIN, "b": PLAIN}
    assert "extract_mode" in refusal(register.write(lists, sources=["a", "b"]))
    assert len(register.write(lists, sources=["a", "b"], extract_mode=mode).cases()) == cases


def test_one_list_says_nothing_about_the_order_of_dates_in_another(register):
    head = "initials,birth_date,sex / "
    lists = {"a": head + "JA,03/06/1957,M / PL,25/01/1960,F", "b": head + "JA,06/03/1957,M"}
    assert "date_format" in refusal(register.write(lists))
    assert register.write(lists, link={"lists": {"b": {"date_format": "month-first"}}}).cases() == ["a2 b2", "a3"]


def test_sex_as_0_and_1_is_not_guessed(register):
    coded = "initials,birth_date,sex / JA,1957-06-13,0 / PL,1960-01-25,1"
    assert register.write({"a": coded, "b": coded}).cases() == BOTH
    assert "male: CODE" in refusal(register.write({"a": PLAIN, "b": coded}))
    assert register.write({"a": PLAIN, "b": coded}, link={"lists": {"b": {"male": 0, "female": 1}}}).cases() == BOTH


def test_sex_is_one_attribute_however_it_is_written(register):
    register.write({"a": PLAIN, "b": "initials,dob,gender / KB,1970-12-20,2"}, strata=["sex"])
    assert register.read().attributes["sex"].tolist() == ["male", "female", "female"]


def test_an_unknown_heading_is_asked_for_and_can_be_given(register):
    lists = {"a": PLAIN, "b": PLAIN.replace("birth_date", "Geboren")}
    assert "lists/b.csv: there is no column for birth_date" in refusal(register.write(lists))
    assert register.write(lists, link={"columns": {"birth_date": "Geboren"}}).cases() == BOTH
    assert register.write(lists, link={"lists": {"b": {"columns": {"dob": "Geboren"}}}}).cases() == BOTH


def test_a_list_without_headings_is_not_quoted(register):
    message = refusal(register.write({"a": PLAIN, "b": "Mila,Borva / Teno,Kasu / Rudi,Pelo"}))
    assert "lists/b.csv" in message
    assert not any(name in message for name in ("Mila", "Teno", "Rudi"))


def test_lists_that_share_an_identifier_need_no_keys(register):
    lists = {"a": "id,x / 001,p / 2,p / ,p / 1.23E+11,p", "b": "ID,x / 1,p / 2,p / ,p"}
    rows = register.write(lists, keys=[], columns={"case": "id"}).read().rows
    assert rows["case"].tolist() == [0, 1, -1, -1, 2, 1, -1]
    assert rows["case_ruined"].tolist() == [False, False, False, True, False, False, False]


def test_neither_keys_nor_an_identifier_is_refused(register):
    assert "columns.case" in refusal(register.write({"a": PLAIN, "b": PLAIN}, keys=[]))


def test_a_hospital_number_that_a_spreadsheet_ruined_is_refused(register):
    ruined = "mrn,x / 1.23E+11,p"
    assert "line 2" in refusal(register.write({"a": ruined, "b": ruined}, "hospital_number"))


def test_labels_are_never_guessed_for_a_list_without_them(register):
    lists = {"a": "initials,birth_date,sex,how / JA,1957-06-13,M,R", "b": PLAIN}
    given = {"columns": {"label": "how"}, "labels": {"solicited": "R"}}
    assert "label: spontaneous" in refusal(register.write(lists, **given))
    register.write(lists, link={"lists": {"b": {"label": "spontaneous"}}}, **given)
    assert build_cases(register.read(), load_settings(register.file)).table().counts == (0, 2, 0, 0)


def test_a_list_without_the_case_date_is_refused(register):
    lists = {"a": "initials,birth_date,sex,seen / JA,1957-06-13,M,2024-05-01", "b": PLAIN}
    assert "lists/b.csv: there is no column for seen" in refusal(register.write(lists, columns={"date": "seen"}))


@pytest.mark.parametrize("given", [{"strata": ["dob"]}, {"columns": {"unit": "initials"}}])
def test_a_personal_field_cannot_reach_the_reports(register, given):
    assert "tells who a person is" in refusal(register.write({"a": PLAIN, "b": PLAIN}, **given))
