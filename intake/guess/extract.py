"""From a sheet to a guess at all its settings."""

import numpy as np

from estimation.errors import InputError
from intake.guess.columns import Roles, guess_strata
from intake.guess.labels import case_shares, guess_labels
from intake.guess.profile import Profile
from intake.guess.result import Doubt, Guess, Layout
from intake.guess.sources import (
    codes_in_columns,
    misspelt_sources,
    primary_and_supplementary,
    source_columns,
    ticks_of,
)
from intake.guess.status import guess_statuses
from intake.layouts.pattern_table import read_counted
from intake.layouts.source_columns import find_count_column
from intake.sheets.sheet import Sheet
from register.notifications import OTHERWISE

_ROLES = ("case", "source", "label", "unit", "date", "received", "count")
_ABSENT = {
    "label": "No column of labels was found, so every notification counts as spontaneous. If the register asked for "
    "some of them, it will look more complete than it is.",
    "unit": "No column of units was found, so there will be no report for each hospital.",
    "date": "No column was found that dates the case, so all cases are audited as one period.",
}


def guess_settings(sheet: Sheet) -> Guess:
    if not sheet.headed:
        raise InputError(f"{sheet.name}: {sheet.describe_headings()}")
    if not len(sheet):
        raise InputError(f"{sheet.name}: the extract is empty: it has headings but no rows. Export it again.")
    roles = _unassigned(sheet)
    roles.free.pop(find_count_column(sheet)[0] or "", None)
    roles.find_case()
    roles.find_source()
    repeats = len(np.unique(roles.case)) < len(sheet)
    if "source" in roles.taken and (repeats or len(source_columns(list(roles.free.values()))[0]) < 2):
        return _row_for_each_notification(roles)
    return _column_for_each_source(sheet)


def _unassigned(sheet: Sheet) -> Roles:
    repeated = [heading for heading in dict.fromkeys(sheet.headings) if sheet.is_repeated(heading)]
    doubts = [Doubt("columns", f'Several columns are headed "{name}", and none was used.', True) for name in repeated]
    free = {heading: Profile(sheet, heading) for heading in sheet.headings if heading not in repeated}
    return Roles(free, len(sheet), doubts=doubts)


def _row_for_each_notification(roles: Roles) -> Guess:
    roles.find_label()
    if "label" not in roles.taken:
        roles.find_unnamed_label()
    if "case" not in roles.taken:
        message = (
            "No column of case identifiers was found. Name it as `case`, "
            "or see docs/how-to/link-lists.md if there is none."
        )
        roles.doubts.append(Doubt("columns", message, grave=True))
    elif len(np.unique(roles.case)) == roles.rows:
        message = (
            f"No identifier in \"{roles.taken['case'].heading}\" comes twice. Is it the case's, or only the row's?"
        )
        roles.doubts.append(Doubt("columns", message, grave=True))
    source = roles.taken["source"]
    sizes = {name: source.rows[name] for name in source.shown(roles.case) if name != OTHERWISE}
    roles.doubts += misspelt_sources(sizes)
    return _completed("notifications", roles, sizes, _labels_of_column(roles), len(np.unique(roles.case)))


def _column_for_each_source(sheet: Sheet) -> Guess:
    roles = _unassigned(sheet)
    count, _ = find_count_column(sheet)
    roles.take("count", [count] if count in roles.free and count else [])
    columns, doubts = source_columns(list(roles.free.values()))
    if len(columns) < 2:
        raise InputError(
            f"{sheet.name}: no sources were found. An extract has a column that names the source of each row, or a "
            "column of 0/1, yes/no or x/blank for each source. See docs/reference/extracts.md; "
            "for a file from each source, docs/how-to/link-lists.md.",
            f"  {sheet.describe_headings()}",
        )
    roles.doubts += doubts
    for column in columns:
        del roles.free[column.heading]
    sizes = {column.heading: ticks_of(column) for column in columns}
    if "count" in roles.taken:
        cases = int(read_counted(sheet, list(sizes), count).counts.sum())
        return _completed("table", roles, sizes, None, cases)
    roles.find_case()
    rows, shares = codes_in_columns([column for column in columns if not column.marks], roles.case)
    if rows:
        labels, doubts = guess_labels(rows, shares)
        roles.doubts += doubts
        return _completed("cases", roles, sizes, labels, len(sheet))
    roles.find_label()
    return _completed("cases", roles, sizes, _labels_of_column(roles), len(sheet))


def _labels_of_column(roles: Roles) -> dict[str, tuple[str, ...]] | None:
    if (column := roles.taken.get("label")) is None:
        return None
    shown = column.shown(roles.case)
    rows = {code: count for code, count in column.rows.items() if code in shown}
    labels, doubts = guess_labels(rows, case_shares(column, roles.case), column.heading)
    roles.doubts += doubts
    return labels


def _completed(
    layout: Layout, roles: Roles, sizes: dict[str, int], labels: dict[str, tuple[str, ...]] | None, cases: int
) -> Guess:
    """Add what every layout has. `labels` is None if the extract has none."""
    roles.find_dates()
    roles.find_unit(cases)
    sources, supplementary, doubts = primary_and_supplementary(sizes)
    absent = [role for role in _ABSENT if role not in roles.taken and (role != "label" or labels is None)]
    doubts += [Doubt("columns", _ABSENT[role], role == "label") for role in absent if layout != "table"]
    statuses, on_statuses = guess_statuses(list(roles.free.values()), roles.case)
    free = [column for heading, column in roles.free.items() if not statuses.get(heading)]
    strata, others = guess_strata(free, roles.case, cases)
    return Guess(
        layout,
        {role: roles.taken[role].heading for role in _ROLES if role in roles.taken},
        sources,
        supplementary,
        labels or {},
        tuple(strata),
        tuple(others),
        doubts=(*roles.doubts, *doubts, *on_statuses),
        statuses=statuses,
    )
