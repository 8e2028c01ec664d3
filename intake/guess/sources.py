"""The sources, from the values of one column or from a column each."""

from collections import Counter
from dataclasses import replace
from difflib import get_close_matches
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from estimation.table import MAX_SOURCES
from intake.guess.columns import Roles
from intake.guess.labels import label_of_word
from intake.guess.profile import Profile
from intake.guess.result import Choice, Doubt
from intake.shapes.groups import Codes, Group, other_groups, spread_groups
from intake.shapes.ranking import ranked
from intake.sheets import headings
from intake.sheets.headings import suggests
from intake.values.marks import Marks
from intake.values.spellings import BLANKS, MARKS
from register.text import code_key

_WHY = {
    "ticks": "These columns were taken for sources because they hold ticks. Take out any that describes the case.",
    "checkboxes": 'The checkboxes of "{field}" were taken for the sources, because most cases have a tick there.',
    "dates": "These columns were taken for sources, with a date for a tick. Take out any that dates something else.",
    "words": "These columns were taken for sources, each with its one word for a tick. Take out any that is none.",
    "mixed": "These columns were taken for sources, as every case has one of them. Take out any that is none.",
    "codes": "These columns were taken for sources because they share two codes. Take out any that describes the case.",
}
_MOST_CHOICES = 30
_RARE = 0.02


def primary_and_supplementary(sizes: dict[str, int]) -> tuple[tuple[str, ...], tuple[str, ...], list[Doubt]]:
    """All are primary, unless there are too many to model."""
    by_size = sorted(sizes, key=sizes.__getitem__, reverse=True)
    small = by_size[MAX_SOURCES:]
    message = "An extract cannot show which sources could hear of any case. Move the others to `supplementary`."
    primary = [name for name in sizes if name not in small]
    guess, *others = (
        Choice(text, {"sources": [name for name in primary if name not in moved], "supplementary": [*small, *moved]})
        for text, moved in (
            ("Yes, each could", []),
            *((f"All but {name}", [name]) for name in primary if len(primary) > 2),
        )
    )
    doubts = [Doubt("sources", message, False, "Could each of these sources hear of any case?", guess, tuple(others))]
    if small:
        message = f"At most {MAX_SOURCES} sources can be modelled, so the {len(small)} smallest are supplementary."
        doubts.append(Doubt("sources", message))
    return tuple(primary), tuple(small), doubts


def shown_sources(column: Profile, case: NDArray[np.integer]) -> list[str]:
    """Those that several cases share. `link` also writes each list's file under `origin`, so a short list is known."""
    shown = column.shown(case)
    if len(shown) == column.size or column.sheet.is_repeated("origin"):
        return shown
    files = {origin.rpartition(" line ")[0] for origin in column.sheet.column("origin").categories}
    known = {*map(code_key, shown), *(code_key(PurePath(file).stem) for file in files if file)}
    return [name for name in column.column.categories if code_key(name) in known]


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


def source_groups(roles: Roles, case: NDArray[np.int64]) -> list[Group]:
    """The sets of free columns that could be the sources, the likeliest first."""
    sheet, free = roles.sheet, list(roles.free)
    groups = [*other_groups(sheet, free, case), *spread_groups(sheet, free, case)]
    # One word in several columns is left to be a label.
    groups = [group for group in groups if not group.codes or group.codes.unticked]
    used = {h for group in groups if group.kind in ("checkboxes", "codes") for h in group.headings}
    used |= {heading for group in groups for heading in group.made_from}
    plain = _marked_alike([column for heading, column in roles.free.items() if heading not in used])
    groups.append(Group(sheet, case, tuple(column.heading for column in plain), "ticks"))
    return [group for group in ranked(groups, free) if len(group.headings) > 1]


def doubts_about_groups(roles: Roles, chosen: Group | None, groups: list[Group]) -> list[Doubt]:
    """Which columns were taken for sources and why, and every column of ticks that was not."""
    taken = chosen.headings if chosen else ()
    rivals = [
        group for group in groups if group is not chosen and group.kind in ("ticks", "checkboxes", "words", "dates")
    ]
    rivals = [group for group in rivals if group.headings != taken]
    ticked = {
        heading for group in groups if group.kind != "dates" and not group.made_from for heading in group.headings
    }
    left = [
        h for h, column in roles.free.items() if (column.marks or h in ticked or _alike(h, chosen)) and h not in taken
    ]
    told = f"These hold ticks, and were not taken for sources: {', '.join(left)}." if left else ""
    if lists := [group.made_from[0] for group in groups if group.kind == "names" and chosen and group is not chosen]:
        told = f"{told} These hold lists of names, and were not taken for sources: {', '.join(lists)}.".strip()
    if chosen is None or chosen.made_from:
        return [Doubt("sources", told)] if told else []
    message = _WHY[chosen.kind].format(field=chosen.field)
    if chosen.needless:
        message += f" No case is known from {' or '.join(chosen.needless)} alone, as nearly every source has some."
    sets = [group.headings for group in rivals if not chosen.codes]
    sets += [tuple(h for h in taken if h != out) for out in taken if len(taken) > 2]
    sets += [(*taken, heading) for heading in left if roles.free[heading].marks]
    guess, *others = (Choice(", ".join(names), {"sources": list(names)}) for names in (taken, *sets[:_MOST_CHOICES]))
    grave = not chosen.named or any(group.named for group in rivals)
    return [
        Doubt("sources", f"{message} {told}".strip(), grave, "Which columns are the sources?", guess, tuple(others))
    ]


def _alike(heading: str, chosen: Group | None) -> bool:
    """Whether a column is marked as the chosen ones are, where those hold no plain ticks."""
    if chosen is None or chosen.kind not in ("dates", "words", "codes", "mixed"):
        return False
    marks = Marks.read(replace(chosen, headings=(heading,)).ticked_sheet(), heading)
    return bool(marks.understood and marks.ticked.any() and marks.silent.any())


def code_beside_ticks(columns: list[Profile], codes: list[str]) -> Doubt | None:
    """Where every case has a tick, one more code means no or solicited. Neither is a capture."""
    ticked = np.any([Marks.read(column.sheet, column.heading).ticked for column in columns], axis=0)
    if len(codes) != 1 or label_of_word(codes[0]) or not ticked.all():
        return None
    message = (
        f'Beside ticks and empty cells, the sources\' columns hold "{codes[0]}". It was taken for solicited, since '
        f"every case has a tick. If it means no, write `marks: {{unticked: {codes[0]}}}` instead."
    )
    solicited = Choice("Solicited", {"labels": {"solicited": codes}})
    no = Choice("No", {"labels": None, "marks": {"unticked": codes}})
    return Doubt("labels", message, True, f'What does "{codes[0]}" mean?', solicited, (no,))


def doubt_about_codes(codes: Codes) -> Doubt:
    one, other = codes.ticked, str(codes.unticked)
    choices = [Choice(yes, {"marks": {"ticked": [yes], "unticked": [no]}}) for yes, no in ((one, other), (other, one))]
    question = "Which code means that the source had the case?"
    if codes.sure:
        message = (
            f'In the sources\' columns "{one}" was taken for yes and "{other}" for no, since every case must have a '
            "source. If they mean spontaneous and solicited, list them under `labels` instead."
        )
        return Doubt("marks", message, True, question, choices[0], (choices[1],))
    message = (
        f'The sources\' columns hold "{one}" and "{other}", and the extract does not show which means yes. The audit '
        f"stops until that is said here, as in `marks: {{ticked: {one}, unticked: {other}}}`."
    )
    return Doubt("marks", message, True, question, None, tuple(choices))


def _marked_alike(columns: list[Profile]) -> list[Profile]:
    """Ticks can also be attributes, so those are chosen that belong together: by labels or by spelling."""
    labelled = _holding_labels(columns)
    marked = [column for column in columns if column.marks or column in labelled]
    plain = [c for c in marked if not suggests(c.heading, headings.ATTRIBUTE, headings.BOOKKEEPING)]
    plain = plain if len(plain) > 1 else marked
    chosen = [column for column in plain if column in labelled or _tick(column) in _usual_ticks(plain, labelled)]
    return chosen if len(chosen) > 1 else plain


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
