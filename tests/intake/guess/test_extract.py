from pathlib import Path

import pandas as pd
import pytest

from intake.formats.any_file import read_sheet
from intake.formats.typed import sheet_of_frame
from intake.guess.extract import guess_settings
from tests.intake.extract.registers import COLUMNS, NOTIFICATIONS, SOURCES, one_row_a_case

PUBLISHED = Path(__file__).parents[3] / "examples" / "published"
NUMBERS = NOTIFICATIONS["case_id"].astype(int)


def guess(frame):
    return guess_settings(sheet_of_frame(frame, "extract"))


def grave(guessed):
    return " ".join(doubt.message for doubt in guessed.doubts if doubt.grave)


def test_a_usual_extract_leaves_no_grave_doubt():
    guessed = guess(NOTIFICATIONS)
    assert (guessed.layout, guessed.columns, guessed.strata) == ("notifications", COLUMNS, ("outcome",))
    assert set(guessed.sources) == set(SOURCES) and not grave(guessed)


@pytest.mark.parametrize(
    "headings",
    [
        ["Case No.", "Notified by", "Report type", "Hospital name", "Date of diagnosis"],
        ["PatientID", "DataSource", "Solicited or spontaneous", "Centre", "EventDate"],
        ["Fallnummer", "Meldequelle", "Meldeart", "Krankenhaus", "Diagnosedatum"],
    ],
)
def test_other_headings(headings):
    frame = NOTIFICATIONS.set_axis([*headings, "outcome"], axis=1)
    frame.insert(0, "id", range(len(frame)))
    assert guess(frame).columns == dict(zip(COLUMNS, headings, strict=True))


def test_headings_that_say_nothing_are_guessed_from_the_cells_and_flagged():
    guessed = guess(NOTIFICATIONS.set_axis(["v1", "v2", "v3", "v4", "v5", "v6"], axis=1))
    assert guessed.columns == {"case": "v1", "source": "v2", "label": "v3", "date": "v5"}
    assert '"v1"' in grave(guessed) and '"v2"' in grave(guessed)
    assert not guessed.strata


@pytest.mark.parametrize(("spontaneous", "solicited"), [("S", "R"), ("U", "S"), ("2", "1")])
def test_opaque_labels_are_told_from_the_cases_and_flagged(spontaneous, solicited):
    guessed = guess(NOTIFICATIONS.replace({"label": {"spontaneous": spontaneous, "solicited": solicited}}))
    assert guessed.labels == {"spontaneous": (spontaneous,), "solicited": (solicited,)}
    assert "This is a guess" in grave(guessed)


def test_opaque_labels_that_the_cases_do_not_settle_are_left_open():
    guessed = guess(NOTIFICATIONS.assign(label=(NUMBERS % 2).map({0: "A", 1: "B"})))
    assert guessed.labels == {} and "cannot be told" in grave(guessed)


def test_words_and_a_heading_that_asks_settle_the_labels():
    worded = guess(NOTIFICATIONS.replace({"label": {"spontaneous": "Unsolicited", "solicited": "requested"}}))
    assert worded.labels == {"spontaneous": ("Unsolicited",), "solicited": ("requested",)} and not grave(worded)
    asked = NOTIFICATIONS.replace({"label": {"spontaneous": "no", "solicited": "yes"}}).rename(
        columns={"label": "solicited"}
    )
    assert guess(asked).labels == {"spontaneous": ("no",), "solicited": ("yes",)}


def test_no_name_or_identifier_is_a_stratum_however_few_its_values():
    people = (NUMBERS % 3).map({0: "Smith", 1: "Jones", 2: "Lee"})
    frame = NOTIFICATIONS.assign(surname=people, seen=people, gp_id=NUMBERS % 2, postcode=NUMBERS % 3, sex=NUMBERS % 2)
    guessed = guess(frame.assign(nhs_number=NUMBERS + 10**9, mother_dob="1990-01-01", weight=NUMBERS * 7))
    assert guessed.strata == ("outcome", "sex") and guessed.other_strata == ("seen",)
    assert guessed.columns == COLUMNS


@pytest.mark.parametrize("cells", [(1, 0, 0), ("x", "", ""), ("spontaneous", "solicited", ""), ("S", "R", "")])
def test_a_column_for_each_source(cells):
    frame = one_row_a_case(*cells)
    guessed = guess(frame.assign(chromosomal=frame.index % 2, referred=(frame.index % 2).map({0: "no", 1: "yes"})))
    assert (guessed.layout, list(guessed.sources)) == ("cases", SOURCES)
    assert guessed.strata == ("outcome", "chromosomal", "referred")
    assert guessed.labels == ({"spontaneous": ("S",), "solicited": ("R",)} if "S" in cells else {})


def test_redcap_checkboxes_of_the_source_field_only():
    frame = one_row_a_case(1, 0, 0).rename(columns={name: f"source___{n}" for n, name in enumerate(SOURCES, 1)})
    guessed = guess(frame.assign(defect___1=frame.index % 2, defect___2=1, form_complete=1))
    assert guessed.sources == ("source___1", "source___2", "source___3")


def test_a_published_table():
    guessed = guess_settings(read_sheet(PUBLISHED / "anophthalmia.csv"))
    assert (guessed.layout, guessed.sources) == ("table", ("hosps", "ped", "genetics", "distrs", "other"))


def test_a_rare_source_like_another_is_pointed_out():
    frame = pd.concat([NOTIFICATIONS.assign(case_id=NOTIFICATIONS["case_id"] + copy) for copy in "abc"])
    frame.loc[0, "source"] = "clinc"
    assert any('a slip for "clinic"' in doubt.message for doubt in guess(frame).doubts)


@pytest.mark.parametrize("field", ["source", "heard_from"])
@pytest.mark.parametrize("boxes", [2, 30, 200])
def test_the_field_of_the_sources_is_found_in_a_wide_redcap_export(field, boxes):
    frame = one_row_a_case(1, 0, 0).rename(columns={name: f"{field}___{n}" for n, name in enumerate(SOURCES, 1)})
    symptoms = pd.DataFrame({f"reported_symptom___{n}": (frame.index % (n + 2) == 0) * 1 for n in range(boxes)})
    guessed = guess(pd.concat([symptoms, frame], axis=1).assign(consent=1, visible=frame.index % 2))
    assert guessed.sources == tuple(f"{field}___{n}" for n in (1, 2, 3)) and not guessed.supplementary


@pytest.mark.parametrize(("name", "born"), [("Imię", "Data urodzenia"), ("Etunimi", "Syntymäaika"), ("Имя", "Дата")])
def test_names_and_dates_of_birth_in_other_languages_are_left_alone(name, born):
    frame = NOTIFICATIONS.rename(columns={"lmp": "v5"})
    frame.insert(0, born, (1960 + NUMBERS % 30).astype(str) + "-03-14")
    frame.insert(0, name, (NUMBERS % 3).map({0: "anna", 1: "jan", 2: "olga"}))
    guessed = guess(frame)
    assert guessed.columns["date"] == "v5" and guessed.strata == ("outcome",) and not guessed.other_strata


def test_two_sources_coded_0_and_1():
    frame = NOTIFICATIONS[NOTIFICATIONS["source"] != SOURCES[2]]
    assert guess(frame.assign(source=(frame["source"] == "lab") * 1)).columns == COLUMNS
