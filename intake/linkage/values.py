"""The keys of one list's records, each in its one spelling."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError
from intake.linkage import spelling
from intake.linkage.fields import NAME_PARTS, Field, Keys
from intake.linkage.headings import List, key_column
from intake.linkage.written_names import WrittenName, written_name
from intake.sheets.columns import Column
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from intake.values.dates import Dates, read_dates
from intake.values.identifiers import read_identifiers

Texts = NDArray[np.object_]

_FILLER_DATES = np.array(["1899-12-30", "1899-12-31", "1900-01-01"], dtype="datetime64[s]")
_SPELLINGS: dict[str, Callable[[str], str]] = {
    "name": spelling.spell_name,
    "postcode": spelling.spell_postcode,
    "number": spelling.spell_number,
    "code": spelling.spell_code,
}


def fields_at_hand(one: List, keys: Keys) -> list[Field]:
    """Those that a list has a column for, and those that follow from its columns of names."""
    has = {part for part in NAME_PARTS if key_column(part) in one.found}
    whole_name = "name" in has or {"first_name", "last_name"} <= has
    return [
        field
        for field in keys.fields
        if key_column(field.name) in one.found or (whole_name and field.name in NAME_PARTS)
    ]


def read_key_dates(sheet: Sheet, headings: Mapping[str, str], date_format: str | None) -> dict[str, Dates]:
    """The columns of one list show each other their order. Those of another list say nothing about it."""
    columns = [(sheet, heading) for heading in headings.values()]
    dates = dict(zip(headings, read_dates(columns, date_format), strict=True))
    if (birth := key_column("birth_date")) in headings:
        # A birth lies in the past, whatever a year of two digits may mean for other dates.
        dates[birth] = read_dates(columns, date_format, date.today().year)[list(headings).index(birth)]
    return dates


def key_values(one: List, dates: Mapping[str, Dates], names: list[spelling.Name], keys: Keys) -> dict[str, Texts]:
    """For each field but the sex, which is read over all the lists; "" where there is no value."""
    values = {field.name: np.full(len(one.sheet), "", dtype=object) for field in keys.fields}
    for field in fields_at_hand(one, keys):
        column = one.column(key_column(field.name))
        if field.kind == "date":
            values[field.name] = _days(dates[key_column(field.name)])
        elif field.kind in ("case", "number"):
            values[field.name] = _identifiers(column, field, one.sheet, alone=len(keys.fields) == 1)
        elif field.kind != "sex" and field.name not in NAME_PARTS:
            values[field.name] = spelled(column, _SPELLINGS[field.kind])
    return values | dict(_name_parts(one, names, [field.name for field in fields_at_hand(one, keys)]))


def centuries_open(one: List, dates: Mapping[str, Dates], keys: Keys) -> dict[str, NDArray[np.bool_]]:
    """For each date among the fields, the records that may mean a hundred years earlier."""
    found = {field.name: np.zeros(len(one.sheet), bool) for field in keys.fields if field.kind == "date"}
    for name in found:
        if read := dates.get(key_column(name)):
            # A spreadsheet may have made 2029 of 29 already.
            unborn = (read.days > np.datetime64(date.today())) & (name == "birth_date")
            found[name] = (read.short_year | unborn) & (_days(read) != "")
    return found


def read_names(one: List, keys: Keys) -> tuple[list[spelling.Name], list[WrittenName]]:
    """Each record's name, for its keys and word by word. Empty where no part of the name is a field."""
    if not any(field.name in NAME_PARTS for field in keys.fields):
        return [], [WrittenName()] * len(one.sheet)
    columns = (one.column(key_column(part)).tolist() for part in ("first_name", "last_name", "name"))
    cells = list(zip(*columns, strict=True))
    names = [spelling.Name.of(*row) for row in cells]
    return names, [written_name(name, " ".join(row)) for name, row in zip(names, cells, strict=True)]


def spelled(column: Column, spell: Callable[[str], str]) -> Texts:
    return np.array([spell(text) for text in column.categories.tolist()], dtype=object)[column.codes]


def _days(dates: Dates) -> Texts:
    unknown = np.isnat(dates.days) | dates.partial | np.isin(dates.days, _FILLER_DATES)
    days, positions = np.unique(dates.days, return_inverse=True)
    texts = np.array([day.replace("-", "") for day in np.datetime_as_string(days, "D").tolist()], dtype=object)
    return np.where(unknown, "", texts[positions])


def _identifiers(column: Column, field: Field, sheet: Sheet, alone: bool) -> Texts:
    identifiers = read_identifiers(column)
    # A shared identifier that is all there is to match on is left to the quality checks, as in any extract.
    if identifiers.ruined.any() and not (alone and field.kind == "case"):
        raise InputError(
            f"{sheet.name}: a spreadsheet has turned {field.name} into a number like 1.23E+11 on "
            f"{on_lines(sheet.lines[identifiers.ruined])}, so different people may now share it. Export it as text."
        )
    texts = spelled(column, str if field.kind == "case" else _SPELLINGS[field.kind])
    return np.where((identifiers.case < 0) | identifiers.placeholder, "", texts)


def _name_parts(one: List, names: list[spelling.Name], fields: list[str]) -> Iterator[tuple[str, Texts]]:
    """Each part of the name that is a key, from its own column or else from the others."""
    for part in (part for part in NAME_PARTS if part in fields):
        if part == "initials" and key_column(part) in one.found:
            yield part, spelled(one.column(key_column(part)), spelling.spell_initials)
        else:
            yield part, np.array([getattr(name, part) for name in names], dtype=object)
