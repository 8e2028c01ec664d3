"""From a sheet to a guess at all its settings."""

from dataclasses import replace

import numpy as np

from estimation.errors import InputError
from intake.guess.columns import Roles, column_choice, column_doubt, guess_strata
from intake.guess.labels import case_shares, guess_labels
from intake.guess.profile import Profile
from intake.guess.result import Doubt, Guess, Layout
from intake.guess.shapes import find_counts_or_cases, join_rows_of_details, spread_names, use_columns
from intake.guess.sources import (
    code_beside_ticks,
    codes_in_columns,
    doubts_about_groups,
    misspelt_sources,
    primary_and_supplementary,
    shown_sources,
    source_groups,
    ticks_of,
)
from intake.guess.status import guess_statuses
from intake.layouts.pattern_table import read_counted
from intake.shapes.counts import LikelyCounts, against_rows_as_cases, named_counts
from intake.shapes.groups import RARE, Group
from intake.shapes.identifiers import each_a_case, likely_cases, repeats
from intake.shapes.rows import without_rules
from intake.sheets import headings
from intake.sheets.headings import suggests
from intake.sheets.sheet import Sheet
from intake.sheets.spreadsheet_errors import columns_with_errors, error_notes, errors_set_aside
from intake.values.case_counts import COUNT
from intake.values.marks import blank
from register.notifications import OTHERWISE
from register.rare_values import FEWEST_CASES
from register.settings.extract import EARLIEST, SOURCE_DATES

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
    with errors_set_aside(sheet) as plain:
        guess = _guess(without_rules(plain))
    if guess.layout != "notifications" and "source" not in guess.columns:
        # A lookup that failed on every row leaves nothing to tell a source by, but its place beside the others.
        places = [place for place, heading in enumerate(sheet.headings) if heading in guess.sources]
        beside = sheet.headings[max(min(places, default=0) - 1, 0) : max(places, default=0) + 2]
        lost = [h for h in columns_with_errors(sheet) if h in beside and blank(plain.column(h)).all()]
        guess = replace(guess, sources=tuple(dict.fromkeys([*guess.sources, *lost])))
    errors = [Doubt("extract", note.message, grave=True) for note in error_notes(sheet)]
    return replace(guess, doubts=(*guess.doubts, *errors))


def _guess(sheet: Sheet) -> Guess:
    roles = Roles.of(sheet)
    count = None if sheet.is_repeated(COUNT) else named_counts(sheet, list(roles.free))
    roles.free.pop(count or "", None)
    groups = source_groups(roles, likely_cases(sheet, list(roles.free)))
    best = groups[0] if groups else None
    if _is_a_table(roles, best, count):
        return _column_for_each_source(sheet, groups, count)
    roles.find_case()
    if best and best.kind == "names" and (best.named or not _has_a_source_column(roles)):
        if roles.identifier:
            spread_names(roles, best)
            return _row_for_each_notification(roles, groups)
    else:
        roles.find_source()
        if "source" in roles.taken and not (best and _outweighs(best, roles)):
            return _row_for_each_notification(roles, groups)
    return _column_for_each_source(sheet, groups, count)


def _is_a_table(roles: Roles, best: Group | None, count: str | None) -> bool:
    """Counts repeat as identifiers do, and a stratum differs between their rows as a source does."""
    if best is None or best.kind == "dates":
        return False
    if count:
        return bool(best.made_from)
    found = against_rows_as_cases(roles.sheet, _beside(roles, best), best.ticked_rows)
    return isinstance(found, LikelyCounts) and found.sure


def _has_a_source_column(roles: Roles) -> bool:
    return any(suggests(h, headings.SOURCE[0]) and column.varies(roles.case) > 0 for h, column in roles.free.items())


def _outweighs(group: Group, roles: Roles) -> bool:
    """Whether the sources are these columns, rather than the values of the column that was taken."""
    source = roles.taken["source"]
    if not source.varies(roles.case):
        return group.kind in ("ticks", "checkboxes") or group.named or group.covers
    if suggests(source.heading, headings.SOURCE[0]):
        return False
    on_each_row = group.ticked_rows.sum(axis=1)
    covers = group.covers or replace(group, case=each_a_case(roles.case)).covers
    # Too few cases for chance to tell.
    covers |= not group.made_from and on_each_row.min() > 0 and on_each_row.max() > 1
    return group.named or (covers and not suggests(source.heading, *headings.SOURCE))


def _beside(roles: Roles, group: Group) -> list[str]:
    return [heading for heading in roles.free if heading not in (*group.headings, *group.made_from)]


def _row_for_each_notification(roles: Roles, groups: list[Group]) -> Guess:
    if roles.identifier:
        join_rows_of_details(roles)
    if "label" not in roles.taken:
        roles.find_label()
    if "label" not in roles.taken:
        roles.find_unnamed_label()
    if not roles.identifier:
        message = (
            "No column of case identifiers was found. Name it as `case`, "
            "or see docs/how-to/link-lists.md if there is none."
        )
        roles.doubts.append(column_doubt("case", message, True, None, (column_choice("case", h) for h in roles.free)))
    elif not repeats(roles.case):
        guess = column_choice("case", *roles.identifier)
        message = f"No identifier in \"{guess.text}\" comes twice. Is it the case's, or only the row's?"
        roles.doubts.append(column_doubt("case", message, True, guess, (column_choice("case", h) for h in roles.free)))
    source = roles.taken["source"]
    sizes = {name: source.rows[name] for name in shown_sources(source, roles.case) if name != OTHERWISE}
    if len(sizes) < 2 and len(sizes) < len(source.rows.keys() - {OTHERWISE}):
        message = (
            f'A value of "{source.heading}" that fewer than {FEWEST_CASES} cases share could be a patient\'s name, and '
            "was not written here. List the sources yourself."
        )
        roles.doubts.append(Doubt("sources", message, grave=True))
    roles.doubts += [*misspelt_sources(sizes), *doubts_about_groups(roles, None, groups)]
    return _completed("notifications", roles, sizes, _labels_of_column(roles), len(np.unique(roles.case)))


def _column_for_each_source(sheet: Sheet, groups: list[Group], count: str | None) -> Guess:
    if not groups:
        raise InputError(
            f"{sheet.name}: no sources were found. An extract has a column that names the source of each row, or a "
            "column of 0/1, yes/no or x/blank for each source. See docs/reference/extracts.md; "
            "for a file from each source, docs/how-to/link-lists.md.",
            f"  {sheet.describe_headings()}",
        )
    roles, group = Roles.of(sheet), groups[0]
    roles.take("count", [count] if count else [])
    roles.doubts += doubts_about_groups(roles, group, groups)
    use_columns(roles, group)
    if not count:
        find_counts_or_cases(roles, group)
    columns = [Profile(roles.sheet, heading) for heading in group.headings]
    sizes = {column.heading: ticks_of(column) for column in columns if not column.heading.startswith(RARE)}
    if "count" in roles.taken:
        counted = read_counted(roles.sheet, group.headings, roles.taken["count"].heading, empty_is_no=True)
        return _completed("table", roles, sizes, None, int(counted.counts.sum()))
    rows, shares = codes_in_columns([column for column in columns if not column.marks], roles.case)
    if doubt := code_beside_ticks(columns, list(rows)):
        roles.doubts.append(doubt)
        return _completed("cases", roles, sizes, {"solicited": tuple(rows)}, roles.rows)
    if rows and group.kind == "ticks":
        labels, doubts = guess_labels(rows, shares)
        roles.doubts += doubts
        return _completed("cases", roles, sizes, labels, roles.rows)
    roles.find_label()
    dated = group.kind == "dates"
    return _completed("cases", roles, sizes, _labels_of_column(roles), roles.rows, sources_are_dated=dated)


def _labels_of_column(roles: Roles) -> dict[str, tuple[str, ...]] | None:
    if (column := roles.taken.get("label")) is None:
        return None
    shown = column.shown(roles.case)
    rows = {code: count for code, count in column.rows.items() if code in shown}
    labels, doubts = guess_labels(rows, case_shares(column, roles.case), column.heading)
    roles.doubts += doubts
    return labels


def _completed(
    layout: Layout,
    roles: Roles,
    sizes: dict[str, int],
    labels: dict[str, tuple[str, ...]] | None,
    cases: int,
    sources_are_dated: bool = False,
) -> Guess:
    """Add what every layout has. `labels` is None if the extract has none."""
    roles.find_dates()
    roles.find_unit(cases)
    sources, supplementary, doubts = primary_and_supplementary(sizes)
    columns: dict[str, str | tuple[str, ...]] = {role: column.heading for role, column in roles.taken.items()}
    if roles.identifier:
        columns["case"] = roles.identifier if len(roles.identifier) > 1 else roles.identifier[0]
    if sources_are_dated and "date" not in columns:
        columns["date"] = EARLIEST
        message = "No column dates the case, so the earliest of its sources' dates puts it in a period."
        others = [*(column_choice("date", heading) for heading in roles.could_be("date")), column_choice("date")]
        doubts.append(column_doubt("date", message, False, column_choice("date", EARLIEST), others))
    elif sources_are_dated and "received" not in columns:
        message = (
            f"If the sources' dates are those on which the register heard from them, add `received: {SOURCE_DATES}`. "
            "The audit can then tell which notifications were asked for."
        )
        own = [column_choice("received", SOURCE_DATES)]
        doubts.append(column_doubt("received", message, False, column_choice("received"), own))
    for role in _ABSENT if layout != "table" else ():
        if role not in columns and (role != "label" or labels is None):
            others = [column_choice(role, heading) for heading in roles.could_be(role)]
            doubts.append(column_doubt(role, _ABSENT[role], role == "label", column_choice(role), others))
    statuses, on_statuses = guess_statuses(list(roles.free.values()), roles.case)
    free = [column for heading, column in roles.free.items() if not statuses.get(heading)]
    strata, mentioned = guess_strata(free, roles.case, cases)
    return Guess(
        layout,
        {role: columns[role] for role in _ROLES if role in columns},
        sources,
        supplementary,
        labels or {},
        tuple(strata),
        tuple(mentioned),
        doubts=(*roles.doubts, *doubts, *on_statuses),
        statuses=statuses,
        shape=roles.shape,
    )
