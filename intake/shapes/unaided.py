"""From a sheet of any shape to a column for each source, with no settings to go by: what `estimate` needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError
from intake.layouts.source_columns import holds_marks, plain_sources
from intake.shapes.counts import LikelyCounts, against_rows_as_cases, find_count_column
from intake.shapes.groups import Group, coded_group, other_groups, spread_groups
from intake.shapes.identifiers import (
    Repeating,
    case_numbers,
    each_a_case,
    likely_cases,
    repeats,
    without_rows_of_patients,
)
from intake.shapes.ranking import ranked
from intake.shapes.rows import one_row_a_case, without_a_mark, without_rules
from intake.shapes.ticks import ticks_by_codes, ticks_by_dates, ticks_by_words
from intake.sheets import headings
from intake.sheets.columns import combinations
from intake.sheets.headings import suggests
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from intake.values.marks import Marks, blank


@dataclass(frozen=True)
class Given:
    """What the caller says of the table. Each is the flag of `estimate` with that name."""

    sources: Sequence[str] | None = None
    by: Sequence[str] = ()
    count_column: str | None = None
    case_column: Sequence[str] = ()
    ignore_columns: Sequence[str] = ()
    ticked: Sequence[str] = ()
    unticked: Sequence[str] = ()
    empty_is_no: bool = False

    @property
    def named(self) -> dict[str, str]:
        """Each heading that is given for something else than a source, and its flag."""
        counts = [self.count_column] if self.count_column else []
        flags = {"--by": self.by, "--count-column": counts, "--case-column": self.case_column}
        return {h: flag for flag, named in (flags | {"--ignore-columns": self.ignore_columns}).items() for h in named}


def with_source_columns(sheet: Sheet, given: Given) -> tuple[Sheet, list[str], str | None]:
    """The sheet with a tick in each source's column, those columns, and the column of counts if there is one."""
    sheet = without_rules(sheet)
    taken = [*given.named, *(given.sources or ())]
    count, notes = (given.count_column, []) if given.count_column else find_count_column(sheet, taken)
    sheet, free = replace(sheet, notes=(*sheet.notes, *notes)), sheet.others([*taken, count])
    group = _likeliest(sheet, free, given) if given.sources is None else _as_given(sheet, free, given.sources, given)
    sheet, sources = _ticked(group), list(group.headings)
    free = [heading for heading in free if heading not in (*sources, *group.made_from)]
    if len(sources) < 2 or not all(map(sheet.has, sources)):
        return sheet, sources, count
    if count is None:
        sheet, count, used = _cases_or_counts(sheet, sources, free, given)
        free = [heading for heading in free if heading not in used]
    return (sheet if given.sources else _with_notes(sheet, group, free)), sources, count


def _likeliest(sheet: Sheet, free: list[str], given: Given) -> Group:
    if not sheet.headed:
        raise InputError(f"{sheet.name}: {sheet.describe_headings()}")
    twice = [h for h in sheet.headings if sheet.is_repeated(h) and not suggests(h, headings.BOOKKEEPING)]
    if problems := sheet.problems(dict.fromkeys(twice, "")):
        raise InputError(*problems)
    own = [heading for heading in free if not suggests(heading, headings.ATTRIBUTE)]
    marked = ticks_by_codes(sheet, own, given.ticked, given.unticked)
    # A column that holds other things beside the codes stays as it is.
    sheet = sheet.with_columns({h: marked.column(h) for h in own if holds_marks(marked, h)})
    case = likely_cases(sheet, [*given.case_column, *free])
    groups = other_groups(sheet, free, case)
    grouped = {heading for group in groups if group.kind in ("checkboxes", "codes") for heading in group.headings}
    ticks = plain_sources(sheet, [heading for heading in free if heading not in grouped], repeats(case) > 0)
    plain = Group(sheet, case, tuple(ticks), "ticks")
    best, *others = ranked([plain, *groups, *_spread(sheet, free, case, ())], free) or [plain]
    if not best.made_from and len(best.headings) > 1:
        _refuse_notifications(sheet, [heading for heading in free if heading not in best.headings], case)
    others = [group for group in others if group.headings != best.headings]
    if others and (others[0].merit == best.merit or (others[0].merit > best.merit and best.kind == "names")):
        raise InputError(
            f"{sheet.name}: the sources could be {_listed(best.headings)}, or else {_listed(others[0].headings)}. "
            "Name them with --sources."
        )
    return best


def _refuse_notifications(sheet: Sheet, free: list[str], case: NDArray[np.int64]) -> None:
    """Ticks beside a column that names each row's source describe the case."""
    for heading in free if repeats(case) else ():
        column = sheet.column(heading)
        if suggests(heading, headings.SOURCE[0]):
            rows = ~blank(column)
            if repeats(case[rows]) > 2 * repeats(combinations(case[rows], column.codes[rows])):
                raise InputError(
                    f'{sheet.name}: the column "{heading}" seems to name the source of each row. For a row for each '
                    "notification, use `ascertain init` and then `ascertain audit`. Or else give --sources."
                )


def _as_given(sheet: Sheet, free: list[str], sources: Sequence[str], given: Given) -> Group:
    case = likely_cases(sheet, [*given.case_column, *free])
    if not any(map(sheet.has, sources)):
        for group in _spread(sheet, free, case, sources):
            if all(map(group.sheet.has, sources)):
                return replace(group, headings=tuple(sources))
    if problems := sheet.problems(dict.fromkeys(sources, "--sources")):
        raise InputError(*problems)
    sheet = ticks_by_codes(sheet, sources, given.ticked, given.unticked)
    sheet = ticks_by_words(ticks_by_dates(sheet, sources), sources)
    coded = coded_group(sheet, sources, case)
    return Group(sheet, case, tuple(sources), "ticks", codes=coded.codes if coded else None)


def _spread(sheet: Sheet, free: list[str], case: NDArray[np.int64], names: Sequence[str]) -> list[Group]:
    """Beside a column of labels, names are left to `init`: here a solicited notification would count as a capture."""
    labelled = any(suggests(heading, headings.LABEL[0]) for heading in free)
    return [group for group in spread_groups(sheet, free, case, names) if group.kind != "names" or not labelled]


def _ticked(group: Group) -> Sheet:
    sheet, codes = group.ticked_sheet(), group.codes
    if codes is None or codes.unticked is None:
        return sheet
    if not codes.sure:
        raise InputError(
            f'{sheet.name}: {_listed(group.headings)} hold "{codes.ticked}" and "{codes.unticked}", and the table does '
            f"not show which means that the source had the case. Say so, as in --ticked {codes.ticked} --unticked "
            f"{codes.unticked}."
        )
    message = (
        f'{sheet.name}: "{codes.ticked}" was taken for yes and "{codes.unticked}" for no, since every case must have '
        "a source. To choose, give --ticked and --unticked."
    )
    return sheet.noted("marks_inferred", message)


def _cases_or_counts(
    sheet: Sheet, sources: list[str], free: list[str], given: Given
) -> tuple[Sheet, str | None, Sequence[str]]:
    """A row is taken for a case only if no column looks like counts, or like an identifier that repeats."""
    parts = given.case_column
    ticked = np.column_stack([Marks.read(sheet, heading).ticked for heading in sources])
    found = None if parts else against_rows_as_cases(sheet, free, ticked, given.by)
    if isinstance(counts := found, LikelyCounts):
        if not counts.sure:
            raise InputError(counts.doubt(sheet.name))
        message = f"{sheet.name}: each pattern stands once, so the column {counts.quoted} was taken for the counts."
        return sheet.noted("count_column", message), counts.headings[0], counts.headings
    if isinstance(found, Repeating):
        parts = found.parts
        if not found.sure:
            raise InputError(
                f'{sheet.name}: the column "{parts[0]}" looks like an identifier, but is not different on each row. '
                "If rows that share it are one case, name it with --case-column. If each row is one case, name it "
                "with --ignore-columns."
            )
    return (_joined(sheet, parts, sources) if parts else sheet), None, parts


def _joined(sheet: Sheet, parts: Sequence[str], sources: list[str]) -> Sheet:
    sheet = without_rows_of_patients(sheet, parts, without_a_mark(sheet, sources))
    case, identifier = case_numbers(sheet, parts), " and ".join(f'"{heading}"' for heading in parts)
    problems = [problem for heading in sources for problem in Marks.read(sheet, heading).problems(empty_is_no=True)]
    if (case < 0).any():
        problems.append(
            f"{sheet.name}: there is no usable identifier in {identifier} on {on_lines(sheet.lines[case < 0])}. Fill "
            "it in, or export that column as text."
        )
    if problems:
        raise InputError(*problems)
    if not repeats(case):
        return sheet
    message = (
        f"{sheet.name}: rows that share {identifier} were taken for one case, which a source had if any of them says "
        f'so. If each row is a case of its own, give --ignore-columns "{parts[0]}".'
    )
    return one_row_a_case(sheet, each_a_case(case), sources).noted("rows_of_one_case", message)


def _with_notes(sheet: Sheet, group: Group, rest: list[str]) -> Sheet:
    if rest:
        message = f"{sheet.name}: these columns were not taken for sources: {_listed(rest)}. To choose, give --sources."
        sheet = sheet.noted("columns_left_out", message)
    described = [heading for heading in group.headings if suggests(heading, headings.ATTRIBUTE, headings.BOOKKEEPING)]
    if doubtful := list(dict.fromkeys([*described, *group.needless])):
        message = (
            f"{sheet.name}: these columns were taken for sources, but may describe the case: {', '.join(doubtful)}. "
            "If so the estimate is wrong: name the sources with --sources."
        )
        sheet = sheet.noted("doubtful_source", message)
    return sheet


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:10]) + (" and more" if len(names) > 10 else "")
