"""Tables whose columns have types: data frames, Parquet, Stata, SPSS and SAS. Their rows are counted from 1."""

import codecs
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from estimation.errors import InputError
from intake.formats.stored_dates import StataOrSasSheet, dates_as_text
from intake.sheets.columns import EXACT_IN_DOUBLE, Column, cell_text, heading_text, recode, trim
from intake.sheets.limits import check_size
from intake.sheets.sheet import Sheet, kept_positions
from register.file_options import FileOptions
from register.text import spelling_key

_EXACT_IN_SINGLE = 2**24
_ICONV_NAMES = {"utf-8-sig": "UTF-8", "mac-roman": "MACINTOSH", "shift_jis": "SHIFT_JIS"}


def sheet_of_frame(frame: pd.DataFrame, name: str, wanted: Collection[str] | None = None) -> Sheet:
    check_size(name, *frame.shape)
    headings = _headings(frame.columns.tolist())
    kept = kept_positions(headings, wanted)
    cells = {key: _as_text(frame.iloc[:, position]) for key, position in kept.items()}
    return Sheet(name, tuple(filter(None, headings)), cells, np.arange(1, len(frame) + 1))


def read_parquet(path: Path, name: str, wanted: Collection[str] | None) -> Sheet:
    import pyarrow.parquet as pq

    with pq.ParquetFile(path) as file:
        names = file.schema_arrow.names
        check_size(name, file.metadata.num_rows, len(names))
        chosen = _chosen(names, wanted)
        text = [field.name for field in file.schema_arrow if field.type in (pa.string(), pa.large_string())]
    # As dictionaries, text that repeats is held once. As Arrow types, whole numbers with gaps stay whole.
    with pq.ParquetFile(path, read_dictionary=[column for column in chosen if column in text]) as file:
        table = file.read(chosen)
    frame = table.to_pandas(ignore_metadata=True, integer_object_nulls=True, date_as_object=False)
    return _with_headings(sheet_of_frame(frame, name), names)


def read_statistical(
    path: Path, name: str, wanted: Collection[str] | None, file_options: FileOptions, kind: str
) -> Sheet:
    """`kind` is the usual ending of the format: dta, sav, sas7bdat or xport."""
    import pyreadstat

    # A transport file does not say how many rows it has, but it comes in records of 80 bytes.
    if kind == "xport" and path.stat().st_size % 80:
        raise InputError(f"{name}: this SAS file has been cut short. Export it again.")
    read = partial(getattr(pyreadstat, f"read_{kind}"), path, encoding=_encoding(path, file_options.encoding))
    _, about = read(metadataonly=True)
    check_size(name, about.number_rows or 0, about.number_columns)
    chosen = _chosen(about.column_names, wanted)
    # The library knows only a few of the formats of dates.
    frame = read(usecols=chosen, disable_datetime_conversion=True)[0] if chosen else pd.DataFrame()
    labels = about.variable_value_labels
    for column in frame.columns:
        frame[column] = dates_as_text(
            frame[column], kind, about.original_variable_types[column], labels.get(column, ())
        )
    # Stata's default type has seven digits, so a longer identifier kept in it has been rounded.
    single = [column for column in frame.columns if about.readstat_variable_types[column] == "float"]
    frame = frame.astype({column: np.float32 for column in single if frame[column].dtype == np.float64})
    sheet = _with_value_labels(_with_headings(sheet_of_frame(frame, name), about.column_names), labels)
    return sheet if kind == "sav" else StataOrSasSheet(**vars(sheet))


def _encoding(path: Path, given: str | None) -> str | None:
    """Under the name that iconv has for it, which the library uses."""
    if given is None:
        return None
    with path.open("rb") as file:
        # From release 118 on, Stata's format is UTF-8 whatever the settings say of other files.
        if re.match(rb"<stata_dta><header><release>(11[89]|12)", file.read(40)):
            return None
    name = codecs.lookup(given).name
    return _ICONV_NAMES.get(name) or name.replace("iso8859", "iso-8859").replace("_", "-").upper()


def _headings(names: Sequence[object]) -> list[str]:
    return list(map(heading_text, names))


def _chosen(names: Sequence[str], wanted: Collection[str] | None) -> list[str]:
    return [names[position] for position in kept_positions(_headings(names), wanted).values()]


def _with_headings(sheet: Sheet, names: Sequence[str]) -> Sheet:
    return replace(sheet, headings=tuple(filter(None, _headings(names))))


def _as_text(series: pd.Series) -> Column:
    if series.dtype.kind == "M":
        # With their times, a million rows are a million distinct values.
        series = series.dt.tz_localize(None).dt.normalize()
    if series.dtype == object:
        # Mixed cells are written out first, since 1, 1.0 and True would otherwise be one value, and a list none.
        series = series.map(cell_text)
    codes, values = pd.factorize(series, use_na_sentinel=False)
    single = str(series.dtype).lower() == "float32"
    exact_below = _EXACT_IN_SINGLE if single else EXACT_IN_DOUBLE
    cells = values.to_numpy(np.float32, na_value=np.nan) if single else values.tolist()
    numbered = pd.Categorical.from_codes(codes, pd.RangeIndex(len(values)))
    return recode(numbered, [cell_text(cell, exact_below) for cell in cells])


def _with_value_labels(sheet: Sheet, value_labels: Mapping[str, Mapping[object, str]]) -> Sheet:
    """Show the words, as Stata and SPSS do, and remember the codes, by which the settings may also name them."""
    cells, codes = dict(sheet.cells), {}
    for heading, labels in value_labels.items():
        key = spelling_key(heading)
        if key in cells:
            words = {cell_text(code): trim(word) for code, word in labels.items() if trim(word)}
            cells[key] = recode(cells[key], [words.get(code, code) for code in cells[key].categories.tolist()])
            codes[key] = {word: code for code, word in words.items()}
    return replace(sheet, cells=cells, codes=codes)
