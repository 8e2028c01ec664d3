"""Saving a data frame in each format, with libraries other than the ones that read it where there is one."""

from datetime import date

import openpyxl
import pandas as pd
import pyreadstat
import xlwt


def rows_of(frame):
    return [list(frame.columns), *frame.astype(object).to_numpy().tolist()]


def write_xlsx(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_xls(path, rows):
    book = xlwt.Workbook()
    sheet, day = book.add_sheet("Sheet1"), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for line, row in enumerate(rows):
        for place, cell in enumerate(row):
            sheet.write(line, place, cell, *([day] if isinstance(cell, date) else []))
    book.save(path)


def _stata(frame, path, version):
    frame = frame.assign(lmp=pd.to_datetime(frame["lmp"]))
    frame.to_stata(path, write_index=False, version=version, convert_dates={"lmp": "td"})


WRITERS = {
    "extract.csv": lambda frame, path: frame.to_csv(path, index=False),
    "extract.tsv": lambda frame, path: frame.to_csv(path, index=False, sep="\t"),
    "text-named.xls": lambda frame, path: frame.to_csv(path, index=False, sep="\t"),
    "extract.xlsx": lambda frame, path: write_xlsx(path, Sheet1=rows_of(frame)),
    "workbook-named.csv": lambda frame, path: write_xlsx(path, Sheet1=rows_of(frame)),
    "extract.xls": lambda frame, path: write_xls(path, rows_of(frame)),
    "extract.parquet": lambda frame, path: frame.to_parquet(path),
    "stata-10.dta": lambda frame, path: _stata(frame, path, 114),
    "stata-14.dta": lambda frame, path: _stata(frame, path, 118),
    "extract.sav": lambda frame, path: pyreadstat.write_sav(frame, path),
    "extract.zsav": lambda frame, path: pyreadstat.write_sav(frame, path, compress=True),
    "extract.xpt": lambda frame, path: pyreadstat.write_xport(frame, path),
}
