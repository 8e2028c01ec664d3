import re
import zipfile

import pytest
import xlwt

from intake.capture_tables import read_tables
from intake.formats.any_file import read_sheet
from tests.intake.extract.registers import read_text, refusal
from tests.intake.extract.writers import write_xlsx

ROWS = [["id", "lab", "gp"], [1, "x", "#REF!"], [2, "#N/A", "x"], [3, "x", "#REF!"], [4, "x", None]]


def xlsx(path, rows):
    write_xlsx(path, Notes=[["#VALUE!"]], Cases=[[], *([None, *row] for row in rows)])


def xlsx_without_addresses(path, rows):
    write_xlsx(path.with_name("plain"), Cases=[["Title"], *rows])
    with zipfile.ZipFile(path.with_name("plain")) as plain, zipfile.ZipFile(path, "w") as package:
        for name in plain.namelist():
            package.writestr(name, re.sub(rb'(<c|<row) r="\w+"', rb"\1", plain.read(name)))


def xls(path, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Cases")
    for line, row in enumerate(rows, 1):
        for place, cell in enumerate(row, 1):
            if str(cell).startswith("#"):
                sheet.row(line).set_cell_error(place, {"#REF!": 0x17, "#N/A": 0x2A}[cell])
            elif cell:
                sheet.write(line, place, cell)
    book.save(path)


def text(path, rows):
    path.write_text("".join("\n" + ",".join(str(cell or "") for cell in row) for row in rows))


@pytest.mark.parametrize("write", [xlsx, xlsx_without_addresses, xls, text])
def test_an_error_is_never_an_empty_cell_and_is_named_with_its_rows(tmp_path, write):
    write(tmp_path / "a", ROWS)
    sheet = read_sheet(tmp_path / "a", ["id", "gp"])
    assert sheet.column("gp").tolist() == ["#REF!", "x", "#REF!", ""]
    [message] = [note.message for note in sheet.notes if note.code == "spreadsheet_error"]
    assert '"gp" holds the error #REF! on lines 3, 5' in message


@pytest.mark.parametrize("write", [xlsx, xls])
def test_formulas_dragged_below_the_table_are_no_cases(tmp_path, write):
    write(tmp_path / "a", [*ROWS, [None, "#N/A", "#N/A"]])
    sheet = read_sheet(tmp_path / "a", ["id"])
    assert len(sheet) == 4 and "#N/A on line 7" in sheet.notes[-1].message


@pytest.mark.parametrize(
    "table",
    [
        "a,b,c,count / 1,0,#N/A,5 / 0,1,#N/A,6 / 1,1,#N/A,7",
        "a,b,c,count / 1,0,#N/A,5 / 0,1,0,6 / 1,1,1,7",
        "a,b,total / 1,0,#N/A / 0,1,60 / 1,1,70",
        "a,b,zz / 1,0,#N/A / 0,1,#N/A / 1,1,#N/A",
        "history,count / #N/A,5 / 011,6 / 110,7",
    ],
)
def test_a_table_is_refused_where_an_error_could_change_its_cases(tmp_path, table):
    (tmp_path / "a.csv").write_text(table.replace(" / ", "\n"))
    assert re.search("#N/A on lines? 2", refusal(read_tables, tmp_path / "a.csv"))


def test_an_error_in_a_stratum_is_unknown_and_named(tmp_path):
    (tmp_path / "a.csv").write_text("a,b,sex,count\n1,0,#REF!,50\n0,1,female,60\n1,1,female,70\n")
    read = read_tables(tmp_path / "a.csv", by=["sex"])
    assert [stratum for stratum, _ in read.tables] == [{}, {"sex": "female"}, {"sex": "unknown"}]
    assert "#REF! on line 2" in read.notes[0].message


def test_an_error_rules_no_case_in_or_out(tmp_path):
    extract = "id,source,status\n1,a,confirmed\n2,b,#N/A\n"
    assert "#N/A on line 3" in refusal(read_text, tmp_path, extract, include={"status": ["confirmed"]})
