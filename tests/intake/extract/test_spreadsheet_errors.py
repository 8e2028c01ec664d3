import re
import zipfile

import pytest
import xlwt

from intake.formats.any_file import read_sheet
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
