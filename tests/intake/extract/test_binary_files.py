"""Workbooks, Parquet, Stata and SPSS."""

import zipfile
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest

from intake.formats.any_file import read_sheet
from intake.formats.workbook_size import check_workbook_size
from intake.sheets import limits
from intake.sheets.columns import cell_text
from register.file_options import FileOptions
from tests.intake.extract.registers import NOTIFICATIONS, note_codes, read_few, refusal, settings_for
from tests.intake.extract.writers import WRITERS, write_xls, write_xlsx

TABLE = [["id", "source"], [1, "a"], [2, "b"]]


def read_file(folder, file, **keys):
    usual = {"columns": {"case": "id", "source": "source"}, "sources": ["a", "b"], "strata": []}
    return read_few(settings_for(folder, extract=file, **usual | keys))


@pytest.mark.parametrize("file", ["a.xlsx", "a.xls"])
def test_lines_are_the_worksheets_row_numbers(tmp_path, file):
    rows = [[], [], [None, "Title"], [], [None, "id", "source"], [None, 0, "a"], [], [None, 2, "b"], [None, "Total", 2]]
    write_xls(tmp_path / file, rows) if file == "a.xls" else write_xlsx(tmp_path / file, Data=rows)
    assert read_file(tmp_path, file).rows["line"].tolist() == [6, 8]


def test_the_sheet_with_the_columns_is_found(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", Empty=[], Codes=[["code", "word"], [1, "x"], [2, "y"]], Data=TABLE)
    read = read_file(tmp_path, "a.xlsx")
    assert len(read.rows) == 2 and note_codes(read) == ["sheet_chosen"]


@pytest.mark.parametrize("rows", [TABLE, TABLE[:2]])
def test_between_two_sheets_that_fit_the_settings_must_choose(tmp_path, rows):
    write_xlsx(tmp_path / "a.xlsx", Old=rows, New=[*TABLE, [3, "a"]])
    assert "Old, New" in refusal(read_file, tmp_path, "a.xlsx")
    assert [len(read_file(tmp_path, "a.xlsx", sheet=sheet).rows) for sheet in ("new", 2)] == [3, 3]
    assert "Old, New" in refusal(read_file, tmp_path, "a.xlsx", sheet="Newest")


def test_a_number_too_long_for_a_spreadsheet_is_ruined(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", Data=[TABLE[0], [123456789012345, "a"], [1234567890123456789, "a"]])
    assert read_file(tmp_path, "a.xlsx").rows["case_ruined"].tolist() == [False, True]


def test_a_workbook_that_unpacks_to_too_much_is_refused(tmp_path, monkeypatch):
    write_xlsx(tmp_path / "a.xlsx", Data=TABLE)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "a", zipfile.ZIP_DEFLATED) as package:
        package.writestr("xl/worksheets/sheet2.xml", b" " * 2_000_000)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1_000_000)
    assert "unpacks to more" in refusal(read_file, tmp_path, "a.xlsx")


@pytest.mark.parametrize(
    ("length", "cells", "words"), [(30_000, 40_000, "unpacks to more than 1 GB"), (5_000_000, 1, "a cell unpacks")]
)
def test_a_shared_text_counts_for_each_cell_that_shows_it(tmp_path, length, cells, words):
    write_xlsx(tmp_path / "plain.xlsx", Data=TABLE)

    def with_pointers(pointer):
        row = f'<row><c t="s"><v>{pointer}</v></c></row>'.encode()
        with zipfile.ZipFile(tmp_path / "plain.xlsx") as plain, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as package:
            for part in set(plain.namelist()) - {"xl/sharedStrings.xml"}:
                package.writestr(part, plain.read(part).replace(b"</sheetData>", row * cells + b"</sheetData>"))
            package.writestr("xl/sharedStrings.xml", f"<sst><si><t>x</t></si><si><t>{'a' * length}</t></si></sst>")
        return tmp_path / "a.xlsx"

    assert words in refusal(read_sheet, with_pointers(1))
    if cells > 1:
        check_workbook_size(with_pointers(0), "a.xlsx")


def test_a_cell_merged_over_several_rows_stands_for_each(tmp_path):
    frame = pd.DataFrame({"sex": list("ffmmm"), "id": [1, 1, 2, 2, 3], "source": list("ababa")})
    frame.set_index(["sex", "id"]).to_excel(tmp_path / "a.xlsx", startrow=2, startcol=1, merge_cells=True)
    read = read_file(tmp_path, "a.xlsx", strata=["sex"])
    assert read.rows["case"].tolist() == [0, 0, 1, 1, 2] and read.attributes["sex"].tolist() == list("ffmmm")


def test_a_stray_cell_in_the_far_corner_is_refused_but_mere_formatting_is_not(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", Data=TABLE)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    book.active["XFD1048576"].number_format = "0.00"
    book.save(tmp_path / "a.xlsx")
    assert len(read_file(tmp_path, "a.xlsx").rows) == 2
    book.active["XFD1048576"] = 1
    book.save(tmp_path / "a.xlsx")
    assert "stray cell" in refusal(read_file, tmp_path, "a.xlsx")


@pytest.mark.parametrize(
    "file", [file for file in WRITERS if file.startswith(("extract", "stata")) and "sv" not in file]
)
def test_a_file_cut_short_is_refused(tmp_path, file):
    WRITERS[file](NOTIFICATIONS, tmp_path / file)
    content = (tmp_path / file).read_bytes()
    (tmp_path / file).write_bytes(content[: len(content) // 2 + 7])
    assert "cut short" in refusal(read_sheet, tmp_path / file)


def test_long_whole_numbers_with_gaps_stay_apart_in_parquet(tmp_path):
    pq.write_table(pa.table({"id": [2**60, 2**60 + 1, None], "source": ["a", "b", None]}), tmp_path / "a.parquet")
    assert read_file(tmp_path, "a.parquet").rows["case"].tolist() == [0, 1, -1]


def test_an_identifier_rounded_by_statas_float_is_ruined(tmp_path):
    frame = pd.DataFrame({"id": np.array([16_000_001, 123_456_789], np.float32), "source": ["a", "b"]})
    frame.to_stata(tmp_path / "a.dta", write_index=False)
    assert read_file(tmp_path, "a.dta").rows["case_ruined"].tolist() == [False, True]


def test_value_labels_are_known_by_word_or_code(tmp_path):
    frame = pd.DataFrame({"id": [1, 2, 3], "source": [1, 2, 2], "sex": [1, 2, 9]})
    labels = {"source": {1: "a", 2: "Clinic"}, "sex": {1: "Male", 2: "Female", 9: "Not stated"}}
    pyreadstat.write_sav(frame, tmp_path / "a.sav", variable_value_labels=labels)
    read = read_file(tmp_path, "a.sav", sources=["a", {"name": "b", "aliases": 2}], attributes={"sex": {"unknown": 9}})
    assert read.rows["source"].tolist() == ["a", "b", "b"]
    assert read.attributes["sex"].tolist()[:2] == ["Male", "Female"] and pd.isna(read.attributes["sex"][2])


def test_only_the_wanted_columns_are_kept(tmp_path):
    for file in ("extract.csv", "extract.xlsx", "extract.parquet", "extract.sav"):
        WRITERS[file](NOTIFICATIONS, tmp_path / file)
        sheet = read_sheet(tmp_path / file, ["SOURCE", "lmp"], FileOptions())
        assert set(sheet.cells) == {"source", "lmp"} and sheet.headings == tuple(NOTIFICATIONS.columns)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (12.0, "12"),
        (0.1 + 0.2, "0.3"),
        (Decimal("1" * 38), "1" * 38),
        (Decimal("100.50"), "100.5"),
        (b"\xff\x01", "ff01"),
        (pd.NaT, ""),
    ],
)
def test_typed_cells_as_text(value, text):
    assert cell_text(value) == text
