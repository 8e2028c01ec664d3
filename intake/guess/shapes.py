"""The settings that turn an export into a plain layout. Each step is taken too, so that guessing goes on from there."""

import numpy as np

from intake.guess.columns import Roles, column_choice, column_doubt
from intake.guess.profile import Profile
from intake.guess.result import Choice, Doubt
from intake.guess.sources import doubt_about_codes
from intake.shapes.counts import LikelyCounts, against_rows_as_cases
from intake.shapes.groups import Group
from intake.shapes.identifiers import Repeating, case_numbers, repeats, without_rows_of_patients
from intake.shapes.names import NOTHING, find_list, one_name_a_row, one_slot_a_row, slot_number, stem, without_codes
from intake.shapes.rows import FORMS, rows_of_details, with_details_shared, without_a_mark, without_rows_of_details
from intake.sheets import headings
from intake.sheets.headings import suggests
from intake.values.marks import blank
from register.text import code_key

_SOME = 0.1


def spread_names(roles: Roles, group: Group) -> None:
    """To a row for each notification, from several sources in one cell or over slots."""
    first, *later = group.made_from
    _take_source(roles, group)
    if not later:
        known, _ = find_list(roles.sheet, first, group.separator is not None) or (set(), None)
        roles.go_on_with(one_name_a_row(roles.sheet, first, known, group.separator))
        return
    slots = [{"source": heading} for heading in group.made_from]
    for role, patterns in (("label", headings.LABEL), ("received", (headings.RECEIVED[0], headings.CASE_DATE[-1]))):
        own = [
            next((h for h in roles.free if _in_slot(roles.free[h], heading, role, patterns)), "")
            for heading in group.made_from
        ]
        if all(own):
            slots = [slot | {role: heading} for slot, heading in zip(slots, own, strict=True)]
            roles.take(role, own[:1])
            roles.free = {heading: column for heading, column in roles.free.items() if heading not in own}
    roles.shape["further_slots"] = slots[1:] if len(slots[0]) > 1 else later
    known = {code_key(text) for heading in group.made_from for text in roles.sheet.column(heading).categories}
    roles.go_on_with(one_slot_a_row(roles.sheet, slots, known - NOTHING))


def join_rows_of_details(roles: Roles) -> None:
    """Many rows with no source, of cases that have one elsewhere, are no slips."""
    source = roles.taken["source"].heading
    label = roles.taken["label"].heading if "label" in roles.taken else None
    roles.go_on_with(without_rows_of_patients(roles.sheet, roles.identifier, blank(roles.sheet.column(source))))
    silent = rows_of_details(roles.sheet, roles.case, source, label, declared=True)
    heard_of = np.isin(roles.case[silent], roles.case[~silent])
    if silent.any() and (any(map(roles.sheet.has, FORMS)) or (silent.mean() > _SOME and heard_of.mean() > 0.5)):
        roles.shape["detail_rows"] = True
        roles.go_on_with(without_rows_of_details(roles.sheet, roles.case, silent, source, label))


def use_columns(roles: Roles, group: Group) -> None:
    """To ticks in a column for each source."""
    if group.made_from:
        _take_source(roles, group)
        roles.shape |= {"further_slots": list(group.made_from[1:])} if group.made_from[1:] else {}
    for heading in group.headings:
        roles.free.pop(heading, None)
    if group.codes:
        doubt = doubt_about_codes(group.codes)
        roles.doubts.append(doubt)
        roles.shape |= doubt.guess.settings if doubt.guess else {}
    roles.go_on_with(group.ticked_sheet())


def find_counts_or_cases(roles: Roles, group: Group) -> None:
    """What cannot be told is left open, and the reader then stops and names it."""
    sheet, free = roles.sheet, list(roles.free)
    found = against_rows_as_cases(sheet, free, group.ticked_rows)
    if isinstance(counts := found, LikelyCounts):
        if counts.sure:
            roles.take("count", list(counts.headings))
        tables = [Choice(heading, {"layout": "table", "columns.count": heading}) for heading in counts.headings]
        cases = Choice("None: each row is a case", {"layout": "cases", "columns.count": None})
        cases.settings["ignore_columns"] = list(counts.headings)
        message = f"The column {counts.quoted} {'was taken for the' if counts.sure else 'may hold'} counts."
        others = [cases] if counts.sure else [*tables, cases]
        roles.doubts.append(column_doubt("count", message, not counts.sure, tables[0] if counts.sure else None, others))
    elif not isinstance(repeating := found, Repeating):
        doubts = list(roles.doubts)
        roles.find_case(one_row_a_case=True)
        if repeats(roles.case):
            roles.free |= {heading: Profile(sheet, heading) for heading in roles.identifier}
            roles.identify_by(())
            roles.doubts = doubts
    elif repeating.sure:
        roles.identify_by(repeating.parts)
        roles.doubt_about_patients(repeating.parts[0])
        roles.go_on_with(without_rows_of_patients(sheet, roles.identifier, without_a_mark(sheet, group.headings)))
        roles.go_on_with(with_details_shared(roles.sheet, roles.case, without_a_mark(roles.sheet, group.headings)))
    else:
        roles.doubts.append(_doubt_about_repeats(roles, repeating.parts))


def _doubt_about_repeats(roles: Roles, parts: tuple[str, ...]) -> Doubt:
    pairs = [(*parts, h) for h in roles.free if suggests(h, *headings.UNIT, r"\byear\b") and h not in parts]
    choices = [column_choice("case", *pair) for pair in pairs if not repeats(case_numbers(roles.sheet, pair))]
    choices += [column_choice("case", *parts), Choice("None: each row is a case", {"ignore_columns": list(parts)})]
    message = f'"{parts[0]}" repeats, and the extract does not show whether the rows that share it are one case.'
    return column_doubt("case", message, True, None, choices)


def _take_source(roles: Roles, group: Group) -> None:
    roles.take("source", [group.made_from[0]], by_content=not group.named)
    for heading in group.made_from[1:]:
        del roles.free[heading]
    if group.filler:
        roles.shape["marks"] = {"unticked": list(group.filler)}
        message = f'"{group.filler[0]}" was taken to mean that a slot is not used. If it is a source, take this out.'
        roles.doubts.append(Doubt("marks", message, True))
        roles.go_on_with(without_codes(roles.sheet, group.made_from, group.filler))
    if group.separator is not None:
        roles.shape["source_separator"] = group.separator


def _in_slot(column: Profile, source: str, role: str, patterns: tuple[str, ...]) -> bool:
    """Whether the column holds the label, or the date, of the slot whose source stands under `source`."""
    if slot_number(column.heading) != slot_number(source):
        return False
    if role == "received":
        return suggests(stem(column.heading), *patterns) and bool(column.years or not column.size)
    worded = any(suggests(value, headings.LABEL_WORD) for value in column.sample[:4])
    return column.size <= 8 and (worded or suggests(stem(column.heading), *patterns))
