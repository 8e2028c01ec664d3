"""Leaving out the cases that `exclude` and `include` rule out, before anything is checked or counted.

A row's status travels among its attributes, as a yes or a no, until the rows of a case are known. So the cells of a
status column, which may be any column, are never kept.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from estimation.errors import InputError
from estimation.result import Caveat
from intake.sheets.columns import Column, joined, named
from intake.sheets.headings import words
from intake.sheets.sheet import Sheet
from intake.sheets.stack import Stack
from intake.values.spellings import meanings
from register.counting import latest, quarters_of
from register.notifications import Notifications
from register.settings import Settings
from register.text import code_key, spelling_key

_ANSWERS = ("no", "yes")


@dataclass(frozen=True)
class _Criterion:
    setting: str
    heading: str
    values: tuple[str, ...]

    @property
    def column(self) -> str:
        """Its name among the attributes. No heading holds a line break."""
        return f"{self.setting}\n{self.heading}"


def _criteria(settings: Settings) -> Iterator[_Criterion]:
    for setting, condition in (("exclude", settings.exclude), ("include", settings.include)):
        yield from (_Criterion(setting, heading, values) for heading, values in condition.items())


def read_statuses(stack: Stack, settings: Settings) -> tuple[dict[str, Column], list[Caveat]]:
    """For each column under `exclude` or `include`, whether each row has a listed value. Missing where it has none."""
    columns = {}
    notes: list[Caveat] = []
    for criterion in _criteria(settings):
        listed = _spellings(criterion, settings)
        columns[criterion.column] = joined([_answers(sheet, criterion.heading, listed) for sheet in stack.sheets])
        notes += _doubts(criterion, stack, columns[criterion.column])
    return columns, notes


def _answers(sheet: Sheet, heading: str, listed: set[str]) -> Column:
    cells, found = meanings(sheet, heading, dict.fromkeys(listed, "yes"))
    texts = cells.categories.tolist()
    return named(cells, [(one or "no") if text else None for text, one in zip(texts, found, strict=True)], _ANSWERS)


def _spellings(criterion: _Criterion, settings: Settings) -> set[str]:
    """The listed values, and the codes and other names that the settings give them."""
    heading, keys = spelling_key(criterion.heading), set(map(code_key, criterion.values))
    alike = [
        (word, code)
        for name, attribute in settings.attributes.items()
        if spelling_key(name) == heading
        for code, word in attribute.values.items()
    ]
    for column, listed in ((settings.columns.unit, settings.units), (settings.columns.source, settings.all_sources)):
        alike += [(one.name, alias) for one in listed for alias in one.aliases if spelling_key(column or "") == heading]
    return keys | {code_key(other) for name, other in alike if code_key(name) in keys}


def _doubts(criterion: _Criterion, stack: Stack, answers: Column) -> Iterator[Caveat]:
    """A slip in the settings or the extract would leave ruled-out cases counted, and nobody the wiser."""
    setting, heading, cells = criterion.setting, criterion.heading, stack.column(criterion.heading)
    listed = {words(value) for value in criterion.values if not any(map(str.isdigit, value))} - {""}
    few = cells.categories.tolist() if len(cells.categories) <= 1000 else []
    nearly = np.isin(cells.codes, [code for code, text in enumerate(few) if words(text) in listed]) & (answers == "no")
    if nearly.any():
        yield Caveat(
            "status_misspelt",
            f'On {stack.place(nearly)}, "{heading}" differs only in punctuation from a value under `{setting}`, and '
            "was not taken for it. Correct it, or list that spelling too.",
        )
    elif not (answers == "yes").any() and "" not in criterion.values:
        yield Caveat(
            "status_never_met",
            f'No row of "{heading}" has a value that `{setting}` lists. If some should, spell it as the extract does.',
        )


def without_excluded(notifications: Notifications, settings: Settings) -> Notifications:
    """Of a case's values in one column, the latest received decides. A row with no identifier is judged alone."""
    if not (criteria := list(_criteria(settings))):
        return notifications
    rows = notifications.rows.sort_values("received", kind="stable", na_position="first")
    case = pd.factorize(np.where(rows["case"] >= 0, rows["case"], -1 - np.arange(len(rows))))[0]
    count = latest(case, rows["count"].to_numpy())
    out, blank = np.zeros(len(count), dtype=bool), {}
    for criterion in criteria:
        answer = latest(case, notifications.attributes[criterion.column].cat.codes.loc[rows.index].to_numpy())
        listed = (answer == 1) | ((answer < 0) & ("" in criterion.values))
        if criterion.setting == "include":
            blank[criterion.heading] = (answer < 0) & ~listed & ~out
        out |= listed if criterion.setting == "exclude" else ~listed
    if out.all():
        raise InputError(
            f"{settings.file.name}: `exclude` and `include` leave no case of the extract. Check that their values are "
            "spelt as in the extract, and that `include` lists the cases to keep."
        )
    notes = [
        Caveat(
            "status_empty",
            f'Cases that `include` left out as "{heading}" is empty on all their rows: {count[cases].sum():,}. To keep '
            'them, add "" to its values.',
        )
        for heading, cases in blank.items()
        if cases.any()
    ]
    by_quarter = pd.Series(count[out]).groupby(latest(case, quarters_of(rows["date"]))[out]).sum()
    kept = rows.index[~out[case]].sort_values()
    attributes = notifications.attributes.drop(columns=[criterion.column for criterion in criteria])
    requests = notifications.requests
    return replace(
        notifications,
        requests=None if requests is None else requests[requests["case"].isin(rows["case"][~out[case]])],
        rows=_only(notifications.rows, kept),
        attributes=_only(attributes, kept),
        notes=(*notifications.notes, *notes),
        excluded=dict(zip(by_quarter.index.tolist(), by_quarter.tolist(), strict=True)),
    )


def _only(frame: pd.DataFrame, rows: pd.Index) -> pd.DataFrame:
    return frame.loc[rows].reset_index(drop=True)
