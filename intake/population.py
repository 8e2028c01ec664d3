"""The file of each unit's population by year."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from estimation.errors import InputError
from intake.formats.any_file import read_sheet
from intake.sheets.columns import recode
from intake.sheets.paths import shown_name
from intake.sheets.problems import Problems, on_lines
from intake.sheets.sheet import Sheet
from intake.values.case_counts import read_counts
from register.notifications import ExtractFile
from register.population import PopulationTable
from register.settings import Settings
from register.text import code_key, spelling_key

YEAR, POPULATION = "year", "population"
_TOTALS = {"total", "totals", "all", "sum"}
_NOT_KNOWN = {"", "na", "n/a", "nan", "null", ".", "-", "?"}
_WITH_DECIMALS = re.compile(r"[0-9]+[.,]([0-9]{1,2}|[0-9]{4,})")


def read_population(file: str, settings: Settings) -> tuple[PopulationTable, ExtractFile]:
    """A row with no figure is left out, as is one of totals. Any other column is an attribute to standardise by."""
    path, unit = settings.path(file), settings.columns.unit
    sheet = read_sheet(path, name=shown_name(path, settings), hints=[YEAR, POPULATION])
    needed = dict.fromkeys([YEAR, POPULATION], "`population.file`") | ({unit: "`columns.unit`"} if unit else {})
    if problems := sheet.problems(needed):
        raise InputError(*problems)
    if not len(sheet):
        raise InputError(f"{sheet.name}: the file of populations has headings but no rows. Export it again.")
    others = [name for name in sheet.headings if name and spelling_key(name) not in map(spelling_key, needed)]
    attributes = pd.DataFrame({name: _keys(sheet, name) for name in others}, index=pd.RangeIndex(len(sheet)))
    keys = attributes.assign(**{"": _keys(sheet, unit), YEAR: _keys(sheet, YEAR)})
    used = ~(_keys(sheet, POPULATION).isin(_NOT_KNOWN) | keys.isin(_TOTALS).any(axis=1)).to_numpy()

    with Problems() as found:
        if (rows := used & ~keys[YEAR].str.fullmatch("[12][0-9]{3}").to_numpy()).any():
            found.add(f"{sheet.name}: the year on {on_lines(sheet.lines[rows])} is not one such as 2025. Correct it.")
        if (rows := used & keys[used].duplicated(keep=False).reindex(keys.index, fill_value=False).to_numpy()).any():
            found.add(
                f"{sheet.name}: {on_lines(sheet.lines[rows])} give the same unit's population for the same year more "
                "than once. Keep one row for each, or add the column that tells them apart."
            )
        with found.gathered():
            people = _people(sheet)
    listed = {code_key(name): each.name for each in settings.units for name in each.names}
    names = [listed.get(key, name) for key, name in zip(keys[""], sheet.column(unit), strict=True)]
    table = pd.DataFrame({"unit": names, YEAR: keys[YEAR], POPULATION: people, "line": sheet.lines})[used]
    return PopulationTable(sheet.name, table.astype({YEAR: int}), attributes[used]), sheet.file


def _keys(sheet: Sheet, heading: str | None) -> pd.Series:
    column = sheet.column(heading)
    return pd.Series(np.array([code_key(text) for text in column.categories], object)[column.codes], dtype="str")


def _people(sheet: Sheet) -> np.ndarray:
    """Person-years and estimates of a population may have decimals, which a count may not."""
    column = sheet.column(POPULATION)
    texts = ["" if code_key(text) in _NOT_KNOWN else text for text in column.categories]
    texts = [str(round(float(text.replace(",", ".")))) if _WITH_DECIMALS.fullmatch(text) else text for text in texts]
    whole = replace(sheet, cells={POPULATION: recode(column, texts)})
    return read_counts(whole, POPULATION, np.ones(len(sheet), dtype=bool))[0].astype(float)
