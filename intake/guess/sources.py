"""The sources, from the values of one column or from a column each."""

import re
from collections import Counter, defaultdict
from difflib import get_close_matches

import numpy as np
from numpy.typing import NDArray

from estimation.table import MAX_SOURCES
from intake.guess.labels import label_of_word
from intake.guess.profile import FEW, Profile
from intake.guess.result import Doubt
from intake.sheets import headings
from intake.sheets.headings import best_named, suggests
from intake.values.spellings import BLANKS, MARKS
from register.text import code_key

_CHECKBOX = re.compile(r"(.+?)(?:___.+| \(choice=.+\))")
_RARE = 0.02


def primary_and_supplementary(sizes: dict[str, int]) -> tuple[tuple[str, ...], tuple[str, ...], list[Doubt]]:
    """All are primary, unless there are too many to model."""
    by_size = sorted(sizes, key=sizes.__getitem__, reverse=True)
    small = by_size[MAX_SOURCES:]
    message = "An extract cannot show which sources could hear of any case. Move the others to `supplementary`."
    doubts = [Doubt("sources", message)]
    if small:
        message = f"At most {MAX_SOURCES} sources can be modelled, so the {len(small)} smallest are supplementary."
        doubts.append(Doubt("sources", message))
    return tuple(name for name in sizes if name not in small), tuple(small), doubts


def misspelt_sources(sizes: dict[str, int]) -> list[Doubt]:
    doubts = []
    for name, size in sizes.items():
        larger = [other for other in sizes if size < _RARE * sizes[other]]
        for meant in get_close_matches(name, larger, n=1, cutoff=0.75):
            message = f'"{name}" is rare and may be a slip for "{meant}". If so, list it under that one\'s `aliases`.'
            doubts.append(Doubt("sources", message))
    return doubts


def label_codes(column: Profile) -> list[str]:
    """The values of a source's column that are not ticks."""
    return [value for value in column.sample if code_key(value) not in MARKS and code_key(value) not in BLANKS]


def source_columns(columns: list[Profile]) -> tuple[list[Profile], list[Doubt]]:
    """Ticks can also be attributes, so those are chosen that belong together: by field, by labels or by spelling."""
    labelled = _holding_labels(columns)
    marked = [column for column in columns if column.marks or column in labelled]
    fields: defaultdict[str, list[Profile]] = defaultdict(list)
    for column in marked:
        if match := _CHECKBOX.fullmatch(column.heading):
            fields[match[1]].append(column)
        elif not suggests(column.heading, headings.ATTRIBUTE, headings.BOOKKEEPING):
            fields[""].append(column)
    groups = [field for field in fields if 1 < len(fields[field]) <= FEW]
    named = best_named(groups, (*headings.SOURCE, "notif|ascertain"))
    # Every case has a source, as not every case has a symptom. Among many boxes some are ticked anyway.
    best = max(named or groups, key=lambda field: (_share_ticked(fields[field]), -len(fields[field])), default="")
    if best:
        message = f'The checkboxes of "{best}" were taken for the sources, because most cases have a tick there.'
        return fields[best], [] if len(named) == 1 else [Doubt("sources", message, grave=True)]
    plain = fields[""] if len(fields[""]) > 1 else marked
    chosen = [column for column in plain if column in labelled or _tick(column) in _usual_ticks(plain, labelled)]
    chosen = chosen if len(chosen) > 1 else plain
    message = "These columns were taken for sources because they hold ticks. Take out any that describes the case."
    if left := [column.heading for column in marked if column not in chosen]:
        message += f" These also hold ticks, and were not taken: {', '.join(left)}."
    return chosen, [Doubt("sources", message, grave=True)]


def ticks_of(column: Profile) -> int:
    return sum(rows for value, rows in column.rows.items() if _is_ticked(value))


def codes_in_columns(columns: list[Profile], case: NDArray[np.integer]) -> tuple[dict[str, int], dict[str, float]]:
    """For each label in the sources' columns, its notifications and the share of the cases that have one."""
    rows: Counter[str] = Counter()
    cases: dict[str, np.ndarray] = {}
    spelling: dict[str, str] = {}
    shown = {code_key(value) for column in columns for value in column.shown(case)}
    for column in columns:
        for value in (value for value in label_codes(column) if code_key(value) in shown):
            code = spelling.setdefault(code_key(value), value)
            rows[code] += column.rows[value]
            cases[code] = cases.get(code, False) | (column.column == value)
    return dict(rows.most_common()), {code: float(has.mean()) for code, has in cases.items()}


def _is_ticked(value: str) -> bool:
    return MARKS.get(code_key(value), code_key(value) not in BLANKS)


def _share_ticked(columns: list[Profile]) -> float:
    """Of the rows, those with a tick in any of the columns. Shares within a tenth count as the same."""
    ticked = [column.column.isin(list(filter(_is_ticked, column.rows))) for column in columns]
    return round(float(np.any(ticked, axis=0).mean()), 1)


def _holding_labels(columns: list[Profile]) -> list[Profile]:
    """Columns with gaps that hold a label's word, or the same one or two codes as another such column."""
    gappy = [c for c in columns if 0 < c.size <= 4 and label_codes(c) and ticks_of(c) < len(c.column) and not c.marks]
    codes = {column: frozenset(map(code_key, label_codes(column))) for column in gappy}
    shared = [pair for pair, times in Counter(codes.values()).items() if times > 1 and len(pair) <= 2]
    return [c for c in gappy if any(map(label_of_word, codes[c])) or any(codes[c] <= pair for pair in shared)]


def _tick(column: Profile) -> str | None:
    return next((code_key(value) for value in column.rows if MARKS.get(code_key(value))), None)


def _usual_ticks(columns: list[Profile], labelled: list[Profile]) -> set[str | None]:
    """None is the tick of a column in which nothing is ticked."""
    ticks = Counter(_tick(column) for column in columns if column not in labelled and _tick(column))
    usual = {tick for tick, times in ticks.items() if times == max(ticks.values())}
    return {None} if len(labelled) > 1 else {None, *usual}
