"""What a row says of its case in any layout: the identifier, the unit, the dates and the attributes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimation.errors import InputError
from estimation.result import Caveat
from intake.exclusion import read_statuses
from intake.layouts.attributes import read_attribute
from intake.sheets import limits
from intake.sheets.columns import Column, named
from intake.sheets.limits import refuse_many_strata, refuse_many_values
from intake.sheets.problems import Problems
from intake.sheets.stack import Stack
from intake.values.dates import read_dates
from intake.values.identifiers import read_identifiers
from intake.values.spellings import one_spelling
from register.settings import Settings
from register.settings.strata import Attribute
from register.text import code_key, natural_order, spelling_key

_FEW_UNITS = 100


@dataclass(frozen=True, eq=False, repr=False)
class Details:
    """One row for each row of the sheets, with those columns of `Notifications` that are not about the source."""

    rows: pd.DataFrame
    attributes: pd.DataFrame
    notes: list[Caveat]


def read_details(stack: Stack, settings: Settings, counts: np.ndarray | None = None) -> Details:
    """Without a column of identifiers, or with `counts`, each row is a case of its own."""
    size = len(stack.lines)
    details = Details(
        pd.DataFrame({"file": stack.files, "line": stack.lines, "count": 1 if counts is None else counts}),
        pd.DataFrame(index=pd.RangeIndex(size)),
        [],
    )
    if settings.columns.case is None or counts is not None:
        details.rows["case"], details.rows["case_ruined"] = np.arange(size), False
        cases = int(details.rows["count"].sum())
    else:
        _add_cases(details, stack, settings.columns.case_heading)
        cases = int(details.rows["case"].to_numpy().max(initial=-1) + 1 + (details.rows["case"] < 0).sum())
    with Problems() as problems:
        with problems.gathered():
            _add_units(details, stack, settings, cases)
        with problems.gathered():
            _add_dates(details, stack, settings)
        for name in settings.attribute_names:
            with problems.gathered():
                column, notes = read_attribute(stack, name, settings.attributes.get(name, Attribute()))
                if spelling_key(name) == spelling_key(settings.columns.unit or ""):
                    column = _under_listed_names(column, stack, settings)
                if any(name in strata.by for strata in settings.strata):
                    refuse_many_values(name, column, cases)
                details.attributes[name] = column
                details.notes.extend(notes)
    statuses, notes = read_statuses(stack, settings)
    details.attributes[list(statuses)] = pd.DataFrame(statuses, details.attributes.index)
    details.notes.extend(notes)
    refuse_many_strata(sum(len(details.attributes[list(strata.by)].drop_duplicates()) for strata in settings.strata))
    return details


def _add_cases(details: Details, stack: Stack, heading: str) -> None:
    identifiers = read_identifiers(stack.column(heading))
    details.rows["case"], details.rows["case_ruined"] = identifiers.case, identifiers.ruined
    if identifiers.look_alike.any():
        message = (
            "Some case identifiers differ only in letter case, leading zeros or a final .0, on "
            f"{stack.place(identifiers.look_alike)}. They were taken for different cases. If they are one, the "
            "register looks less complete than it is: export the identifiers as text."
        )
        details.notes.append(Caveat("identifiers_alike", message))
    if identifiers.placeholder.sum() > 1:
        message = (
            f"The case identifier is a word that often means none on {stack.place(identifiers.placeholder)}. Rows "
            "with the same word were taken for one case. If they are not, give each case its identifier."
        )
        details.notes.append(Caveat("identifier_placeholder", message))


def _add_units(details: Details, stack: Stack, settings: Settings, cases: int) -> None:
    written = stack.as_written(settings.columns.unit)
    listed = [name for unit in settings.units for name in unit.names]
    spelled = one_spelling(written, listed)
    units = len(spelled.column.categories)
    if units > limits.MAX_UNITS or units > max(_FEW_UNITS, cases * 0.8):
        raise InputError(
            f'The column "{settings.columns.unit}" names {units:,} units for {cases:,} cases, too many to give each a '
            f"report (at most {limits.MAX_UNITS:,}, and not one for nearly every case). Check `columns.unit`."
        )
    details.rows["unit"] = _under_listed_names(spelled.column, stack, settings)
    if spelled.respelled.any():
        message = (
            "Names of units that differ only in spacing or letter case were taken as one unit: "
            f"{spelled.places(stack.place, listed)}."
        )
        details.notes.append(Caveat("unit_spellings", message))


def _under_listed_names(units: Column, stack: Stack, settings: Settings) -> Column:
    """Each alias as its unit's name. A value label of Stata or SPSS is known by its word, or else by its code."""
    listed = {code_key(alias): unit.name for unit in settings.units for alias in unit.aliases}
    if not listed:
        return units
    codes = {code_key(word): code for word, code in stack.codes_of(settings.columns.unit).items()}
    keys = {text: code_key(text) for text in units.categories.tolist()}
    spelt = {code_key(unit.name): unit.name for unit in settings.units} | listed
    names = [spelt.get(key) or listed.get(codes.get(key, key), text) for text, key in keys.items()]
    # The last name is for the missing cells, whose code is -1.
    return named(units, [*names, None], sorted(set(names), key=natural_order))


def _add_dates(details: Details, stack: Stack, settings: Settings) -> None:
    headings = {"date": settings.columns.date, "received": settings.columns.received}
    read = read_dates(
        [(sheet, heading) for heading in headings.values() for sheet in stack.sheets], settings.date_format
    )
    for name, dates in zip(headings, (read[: len(stack.sheets)], read[len(stack.sheets) :]), strict=True):
        details.rows[name] = np.concatenate([column.days for column in dates])
        details.rows[f"{name}_unreadable"] = np.concatenate([column.unreadable for column in dates])
        details.notes.extend(note for column in dates for note in column.notes)
