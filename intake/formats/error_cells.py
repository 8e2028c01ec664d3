"""The cells of a worksheet that show an error, which the library that reads workbooks gives as empty."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

from intake.formats.workbook_size import blocks, column_number
from intake.sheets.spreadsheet_errors import is_error

ErrorCells = dict[int, dict[int, str]]
"""By row and then by column, both counted from 0."""

_ERROR_TYPE = re.compile(rb"""t\s*=\s*["']e["']""")
_ADDRESS = re.compile(r"([A-Za-z]+)([0-9]+)")


def error_cells(path: Path, title: str) -> ErrorCells:
    with path.open("rb") as file:
        return _of_xlsx(path, title) if file.read(2) == b"PK" else _of_xls(path, title)


def _of_xlsx(path: Path, title: str) -> ErrorCells:
    found: ErrorCells = defaultdict(dict)
    with zipfile.ZipFile(path) as package:
        part = _worksheet_part(package, title)
        if not any(_ERROR_TYPE.search(block) for _, block in blocks(package, part)):
            return {}
        row = -1
        with package.open(part) as content:
            for _, element in ElementTree.iterparse(content):
                if _tag(element) != "row":
                    continue
                # Rows and cells need not say where they are: then each follows the last.
                row, column = int(element.get("r", row + 2)) - 1, -1
                for cell in element:
                    column += 1
                    if address := _ADDRESS.fullmatch(cell.get("r", "")):
                        row, column = int(address[2]) - 1, column_number(address[1].encode()) - 1
                    if cell.get("t") == "e":
                        shown = next((child.text or "" for child in cell if _tag(child) == "v"), "")
                        found[row][column] = shown if is_error(shown) else "#ERROR!"
                element.clear()
    return dict(found)


def _worksheet_part(package: zipfile.ZipFile, title: str) -> zipfile.ZipInfo:
    parts = {part.filename.lower().replace("\\", "/"): part for part in package.infolist()}
    workbook, links = (
        ElementTree.fromstring(package.read(parts[name])) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    sheet = next(one for one in workbook.iter() if _tag(one) == "sheet" and one.get("name") == title)
    link = next(value for key, value in sheet.items() if key.rpartition("}")[2] == "id")
    target = next(one.get("Target", "") for one in links if one.get("Id") == link).lower()
    return parts.get(posixpath.normpath(posixpath.join("/xl", target))[1:]) or parts[target]


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _of_xls(path: Path, title: str) -> ErrorCells:
    import xlrd

    found: ErrorCells = defaultdict(dict)
    # Its log may quote cells.
    with xlrd.open_workbook(path, logfile=io.StringIO(), on_demand=True, ignore_workbook_corruption=True) as workbook:
        worksheet = workbook.sheet_by_name(title)
        for row in range(worksheet.nrows):
            for column, kind in enumerate(worksheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    found[row][column] = xlrd.error_text_from_code.get(worksheet.cell_value(row, column), "#ERROR!")
    return dict(found)
