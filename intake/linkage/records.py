"""Every row of every list: what it says as a notification, and the keys on which it is matched."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from estimation.errors import InputError
from intake.layouts.assembly import notifications_of
from intake.linkage.fields import CASE, Keys, field_named, keys_of
from intake.linkage.files import find_lists
from intake.linkage.gaps import column_notes, column_problems, incomplete_records
from intake.linkage.headings import ROLES, List, key_column, read_list, role_column, status_column
from intake.linkage.sexes import FEMALE, MALE, read_sexes
from intake.linkage.values import centuries_open, key_values, read_key_dates, read_names
from intake.linkage.written_names import WrittenName, with_own_stand_ins
from intake.sheets.columns import Column, constant, encode
from intake.sheets.problems import Problems
from intake.sheets.sheet import Sheet
from intake.sheets.stack import Stack
from intake.values.dates import Dates
from register.notifications import Notifications
from register.settings import Settings
from register.settings.extract import Columns
from register.text import spelling_key

_DATE_ROLES = (role_column("date"), role_column("received"))


@dataclass(frozen=True, eq=False, repr=False)
class Records:
    """`notifications` are not linked yet. `values` has the same rows, and normalised text for each field."""

    notifications: Notifications
    values: pd.DataFrame
    keys: Keys
    dated_by_birth: bool
    names: list[WrittenName]
    century_open: pd.DataFrame
    """For each date among the fields, whether the record may mean a hundred years earlier."""


def read_records(settings: Settings) -> Records:
    keys = keys_of(settings)
    lists = _read_lists(settings, keys)
    sheets, frames, centuries, names = [], [], [], []
    with Problems() as problems:
        problems.add(*column_problems(lists, keys, settings))
        for one in lists:
            with problems.gathered():
                dates = _dates(one, keys, settings)
                own, written = read_names(one, keys)
                frames.append(pd.DataFrame(key_values(one, dates, own, keys), dtype=object))
                centuries.append(pd.DataFrame(centuries_open(one, dates, keys)))
                names.append(written)
                sheets.append(_as_extract(one, dates, settings))
    values = pd.concat(frames, ignore_index=True)
    notes = list(column_notes(lists, keys, settings))
    if "sex" in values:
        values["sex"] = np.concatenate(read_sexes(lists, key_column("sex")))
    if "initials" in values and not all(key_column("initials") in one.found for one in lists):
        # Initials made from names are two letters, so those that were typed lose their middle ones.
        values["initials"] = [typed[0] + typed[-1] if len(typed) > 2 else typed for typed in values["initials"]]
    notes += incomplete_records(Stack([one.sheet for one in lists]), values, keys)

    roles = {role: role_column(role) for role in (CASE, *ROLES) if getattr(settings.columns, role)}
    columns = Columns(source=role_column("source"), **roles)
    as_extract = settings.model_copy(update={"layout": "notifications", "columns": columns, "date_format": None})
    notifications = notifications_of(_with_one_spelling_of_sex(sheets, lists, settings), as_extract)
    # That reader takes NA for an identifier, and says so. Here it is an empty key.
    notes = [*(note for note in notifications.notes if note.code != "identifier_placeholder"), *notes]
    return Records(
        replace(notifications, notes=tuple(notes)),
        values,
        keys,
        _dated_by_birth(lists),
        _with_sexes(with_own_stand_ins(names), lists),
        pd.concat(centuries),
    )


def _with_sexes(names: list[WrittenName], lists: Sequence[List]) -> list[WrittenName]:
    """Where the sex is no key, codes that cannot be told are no fault."""
    with suppress(InputError):
        if any(name.unnamed for name in names):
            sexes = np.concatenate(read_sexes(lists, key_column("sex"))).tolist()
            known = (MALE, FEMALE)
            return [name._replace(sex=sex) if sex in known else name for name, sex in zip(names, sexes, strict=True)]
    return names


def _read_lists(settings: Settings, keys: Keys) -> list[List]:
    lists = []
    with Problems() as problems:
        if not keys.sets:
            problems.add(
                f"{settings.file.name}: say how to match the lists: `columns.case` if they share an identifier, or "
                "else keys, such as `link: {keys: [initials, birth_date, sex]}`."
            )
        if any(all(field.kind == "sex" for field in fields) for fields in keys.sets):
            problems.add(f"{settings.file.name}: sex alone cannot tell people apart. Add other keys to its set.")
        for file in find_lists(settings) if keys.sets else ():
            with problems.gathered():
                lists.append(read_list(file, keys, settings))
    if not any(len(one.sheet) for one in lists):
        raise InputError(
            f"{settings.file.name}: the lists are empty: they have headings but no rows. Export them again."
        )
    return lists


def _dates(one: List, keys: Keys, settings: Settings) -> dict[str, Dates]:
    columns = [*(key_column(field.name) for field in keys.fields if field.kind == "date"), *_DATE_ROLES]
    headings = {column: one.found[column] for column in columns if column in one.found}
    try:
        return read_key_dates(one.sheet, headings, one.file.format.date_format or settings.date_format)
    except InputError as error:
        where = f"  For this list alone, set it under `link: lists: {one.file.source}:`."
        raise InputError(*error.problems, where) from None


def _as_extract(one: List, dates: Mapping[str, Dates], settings: Settings) -> Sheet:
    """The list as the reader of extracts takes it: with a source, dates in one format, and no personal field."""
    kept = {
        column: one.found[column]
        for column in (*map(role_column, ROLES), *settings.attribute_names)
        if column in one.found
    }
    statuses = {heading: one.found.get(status_column(heading)) for heading in settings.status_columns}
    kept = {heading: own for heading, own in statuses.items() if own} | kept
    if key_column(CASE) in one.found:
        kept[role_column(CASE)] = one.found[key_column(CASE)]
    sheet = one.sheet.renamed(kept)
    added = {role_column("source"): constant(one.file.source, len(sheet))}
    added |= {column: _iso(dates[column]) for column in _DATE_ROLES if column in dates}
    if one.file.format.label:
        added[role_column("label")] = constant(one.file.format.label, len(sheet))
    notes = [note for column in _DATE_ROLES if column in dates for note in dates[column].notes]
    return replace(_with_columns(sheet, added), notes=(*sheet.notes, *notes))


def _with_one_spelling_of_sex(sheets: Sequence[Sheet], lists: Sequence[List], settings: Settings) -> Sequence[Sheet]:
    """So that M, 1 and male are one stratum, unless the settings give words of their own."""
    for name in settings.attribute_names:
        if field_named(name).kind == "sex" and not (name in settings.attributes and settings.attributes[name].values):
            sexes = (encode(pa.array(texts, pa.string())) for texts in read_sexes(lists, name))
            sheets = [_with_columns(sheet, {name: column}) for sheet, column in zip(sheets, sexes, strict=True)]
    return sheets


def _with_columns(sheet: Sheet, columns: Mapping[str, Column]) -> Sheet:
    cells = {spelling_key(heading): column for heading, column in columns.items()}
    return replace(sheet, headings=tuple(dict.fromkeys([*sheet.headings, *columns])), cells={**sheet.cells, **cells})


def _iso(dates: Dates) -> Column:
    texts = np.where(np.isnat(dates.days), "", np.datetime_as_string(dates.days, "D"))
    return encode(pa.array(np.where(dates.unreadable, "unreadable", texts), pa.string()))


def _dated_by_birth(lists: Sequence[List]) -> bool:
    """Whether the date that puts a case in a period is a date of birth, or another date that records are matched on."""
    for one in lists:
        if heading := one.found.get(role_column("date")):
            also = [column for column, other in one.found.items() if other == heading and column not in _DATE_ROLES]
            if also or field_named(heading).personal:
                return True
    return False
