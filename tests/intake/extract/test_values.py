"""Identifiers, sources, labels, units and attributes."""

import pandas as pd
import pytest

from register.notifications import OTHERWISE
from tests.intake.extract.registers import note_codes, read_text, refusal


def with_column(heading, *cells):
    return f"id,source,{heading}\n" + "".join(f'{number},a,"{cell}"\n' for number, cell in enumerate(cells))


def listed(series):
    return [None if pd.isna(value) else value for value in series]


def test_identifiers_stay_text(tmp_path):
    identifiers = ["00123", "123", " 123 ", "12345678901234567890", "12345678901234567891", "1E5", "NA"]
    read = read_text(tmp_path, "id,source\n" + "".join(f"{case},a\n" for case in identifiers))
    assert read.rows["case"].tolist() == [0, 1, 1, 2, 3, 4, 5]
    assert note_codes(read) == ["identifiers_alike"] and "123" not in read.notes[0].message


def test_faulty_rows_are_marked_and_not_refused(tmp_path):
    text = 'id,source,l,d\n1.23E+11,a,S,\n"1,23E+11",a,S,\n,a,S,\n#N/A,a,S,\n5,z,S,\n6,a,?,\n7,a,,\n8,a,S,never\n'
    rows = read_text(tmp_path, text, columns={"label": "l", "date": "d"}, labels={"spontaneous": "s"}).rows
    assert rows["case"].tolist()[:5] == [-1, -1, -1, -1, 0]
    assert rows.index[rows["case_ruined"]].tolist() == [0, 1]
    assert rows["source_text"][rows["source"].isna()].tolist() == ["z"]
    assert rows["label_text"][rows["label"].isna()].tolist() == ["?", ""]
    assert rows.index[rows["date_unreadable"]].tolist() == [7]


def test_aliases_and_codes_with_decimals(tmp_path):
    read = read_text(
        tmp_path, "id,source\n1,1.0\n2,OLD b\n3,c\n", sources=[1, {"name": "b", "aliases": "old B"}], supplementary="c"
    )
    assert read.rows["source"].tolist() == ["1", "b", "c"] and not read.labelled


def test_a_column_of_names_taken_for_the_source_is_not_quoted(tmp_path):
    message = refusal(read_text, tmp_path, "id,source\n" + "".join(f"{n},Smith {n}\n" for n in range(50)))
    assert "hardly be a source column" in message and "Smith" not in message


def test_spellings_of_a_unit_are_one_and_noted(tmp_path):
    text = with_column("unit", "ST MARY'S", "St Mary's ", "St Mary's ", "NA", "None", "")
    read = read_text(tmp_path, text, columns={"unit": "unit"})
    assert listed(read.rows["unit"]) == ["St Mary's"] * 3 + ["NA", "None", None]
    assert note_codes(read) == ["unit_spellings"] and "line 2 of extract.csv" in read.notes[0].message
    assert read_text(tmp_path, text, columns={"unit": "unit"}, units=["St MARY’s"]).rows["unit"][0] == "St MARY’s"


def test_codes_for_unknown_and_words_for_codes(tmp_path):
    sex = {"unknown": [9, 99], "values": {2: "girl", 1: "boy"}}
    read = read_text(tmp_path, with_column("sex", "1", "2.0", "9", "99", "", "BOY", "3"), attributes={"sex": sex})
    assert listed(read.attributes["sex"]) == ["boy", "girl", None, None, None, "boy", "3"]


def test_bands_hold_their_lower_limit_and_stand_in_order(tmp_path):
    text = with_column("age", "35", "19,9", "20", "34.9", "99", "104")
    age = read_text(tmp_path, text, attributes={"age": {"bands": [20, 35], "unknown": 99}}).attributes["age"]
    assert listed(age) == ["35 and over", "under 20", "20–34", "20–34", None, "35 and over"]
    assert age.cat.categories.tolist() == ["under 20", "20–34", "35 and over"]


def test_text_among_banded_numbers_is_refused_by_its_line(tmp_path):
    message = refusal(read_text, tmp_path, with_column("age", "35", "Smith"), attributes={"age": {"bands": [20]}})
    assert "line 3" in message and "Smith" not in message


@pytest.mark.parametrize(("values", "cases"), [(2000, 6000), (30, 30)])
def test_an_attribute_with_very_many_values_is_a_mistake(tmp_path, values, cases):
    text = with_column("who", *(f"Smith {number % values}" for number in range(cases)))
    message = refusal(read_text, tmp_path, text, strata=["who"])
    assert f"{values:,} different values" in message and "Smith" not in message


def test_too_many_crossed_strata_are_refused(tmp_path):
    text = "id,source,p,q\n" + "".join(f"{number},a,{number % 40},{number // 40}\n" for number in range(1600))
    assert "1,600 strata" in refusal(read_text, tmp_path, text, strata=[["p", "q"]])


def test_a_unit_for_each_case_is_a_mistake(tmp_path):
    assert "columns.unit" in refusal(read_text, tmp_path, with_column("u", *range(200)), columns={"unit": "u"})


def test_a_case_with_no_source_marked_was_found_otherwise(tmp_path):
    rows = read_text(tmp_path, "id,a,b\n1,x,\n2,,\n3,x,?\n", layout="cases").rows
    assert rows["source"].tolist() == ["a", OTHERWISE, "a", "b"]
    assert rows["line"].tolist() == [2, 3, 4, 4] and listed(rows["label"])[2:] == ["spontaneous", None]


def test_a_last_case_with_no_source_marked_is_no_remark(tmp_path):
    assert len(read_text(tmp_path, "id,a,b\nAB 12 1,x,\n\nAB 12 2,,\n", layout="cases").rows) == 2


def test_doubtful_cells_of_a_source_are_noted(tmp_path):
    read = read_text(tmp_path, "id,a,b\n1,0,solicited\n2,,spontaneous\n3,1,\n", layout="cases")
    assert note_codes(read) == ["source_cell_empty", "tick_among_labels"] and read.labelled


def test_a_column_of_labels_applies_to_the_rows_ticks(tmp_path):
    text = "id,a,b,l\n1,1,1,solicited\n2,0,1,spontaneous\n"
    rows = read_text(tmp_path, text, layout="cases", columns={"label": "l"}).rows
    assert rows["label"].tolist() == ["solicited", "solicited", "spontaneous"]


def test_the_codes_of_a_column_of_labels_do_not_turn_ticks_into_labels(tmp_path):
    keys = {"layout": "cases", "columns": {"label": "l"}, "labels": {"spontaneous": 0, "solicited": 1}}
    rows = read_text(tmp_path, "id,a,b,l\n1,1,0,0\n", **keys).rows
    assert list(zip(rows["source"], rows["label"], strict=True)) == [("a", "spontaneous")]


def test_a_table_without_counts_has_a_case_a_row_unless_another_column_could_hold_them(tmp_path):
    table = {"layout": "table", "columns": {"case": None, "source": None}}
    assert read_text(tmp_path, "a,b\n1,0\n1,0\n", **table).rows["count"].tolist() == [1, 1]
    assert "columns.count" in refusal(read_text, tmp_path, "a,b,n\n1,0,7\n", **table)


def test_a_table_counts_its_row_of_zeros_as_found_otherwise(tmp_path):
    rows = read_text(tmp_path, "a,b,Count\n0,0,7\n1,1,0\n1,0,3\n", layout="table").rows
    assert list(zip(rows["source"], rows["count"], strict=True)) == [(OTHERWISE, 7), ("a", 3)]


def test_the_note_on_spellings_leads_to_each_unit_and_quotes_only_the_settings(tmp_path):
    text = with_column("unit", "North", "North", "NORTH", "south", "South", "South")
    [note] = read_text(tmp_path, text, columns={"unit": "unit"}, units=["South"]).notes
    assert "line 4 of extract.csv with line 2 of extract.csv;" in note.message and "north" not in note.message.lower()
    assert 'line 5 of extract.csv with line 6 of extract.csv ("South")' in note.message
