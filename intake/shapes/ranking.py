"""Which group of columns is most likely the sources, without columns that do not belong and with those that do."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from estimation.table import MAX_SOURCES
from intake.shapes.groups import Group
from intake.shapes.ticks import holds_dates
from intake.sheets import headings
from intake.sheets.headings import suggests, words
from intake.values.marks import Marks

_MOST_COLUMNS = 60
_FEWEST_UNCOVERED = 5
_DATE_WORDS = {"date", "dt", "datum", "fecha", "data", "of", "de", "on"}
_FIELD = re.compile(r"(.+?) ?[/\[(:].+|(.+?)[._ -].+")


def ranked(groups: Sequence[Group], free: Sequence[str]) -> list[Group]:
    """The likeliest first. It may have taken in another of the `free` columns."""
    sized = [_trimmed(group) for group in groups if 0 < len(group.headings) <= _MOST_COLUMNS]
    if not sized:
        return []
    best, *others = sorted(sized, key=lambda group: (group.merit, -len(group.headings)), reverse=True)
    uncovered = ~best.ticked.any(axis=1)
    described = np.mean([suggests(h, headings.ATTRIBUTE, headings.CLINICAL) for h in best.headings]) >= 0.5
    for other in others if (described or uncovered.mean() > 0.2) and not (best.named or best.covers) else ():
        if other.kind == "names" and len(other.headings) <= MAX_SOURCES and other.ticked.any(axis=1).mean() > 0.98:
            return [other, best, *(group for group in others if group is not other)]
    if uncovered.sum() < _FEWEST_UNCOVERED or best.made_from or best.codes:
        return [best, *others]
    for other in others if best.kind == "checkboxes" else ():
        if other.kind in ("ticks", "checkboxes") and _completes(other, best):
            return [_with(best, other.headings), best, *(group for group in others if group is not other)]
    for heading in free if len(best.headings) > 1 else ():
        if whole := _with_one_more(best, heading):
            return [whole, best, *others]
    return [best, *others]


def _completes(other: Group, group: Group) -> bool:
    """Further sources have just the cases that the group lacks."""
    having, uncovered = other.ticked.sum(axis=1) > 0, ~group.ticked.any(axis=1)
    return bool(having[uncovered].all() and having.mean() ** uncovered.sum() < 1e-3)


def _with_one_more(group: Group, heading: str) -> Group | None:
    """A source that is marked in another way than the rest, such as a date beside ticks."""
    if heading in group.headings or suggests(heading, headings.ATTRIBUTE, headings.BOOKKEEPING):
        return None
    dated = holds_dates(group.sheet, heading)
    if group.kind in ("ticks", "checkboxes") and not dated:
        return None
    one = replace(group, headings=(heading,), kind="mixed")
    if not Marks.read(one.ticked_sheet(), heading).understood or not _completes(one, group):
        return None
    return replace(_with(group, [heading]), kind="dates" if dated and group.kind == "dates" else "mixed")


def _with(group: Group, more: Collection[str]) -> Group:
    return replace(group, headings=tuple(h for h in group.sheet.headings if h in group.headings or h in more))


def _without(group: Group, spare: Collection[str]) -> Group:
    return replace(group, headings=tuple(heading for heading in group.headings if heading not in spare))


def _trimmed(group: Group) -> Group:
    """Leaving out a source that is never alone loses no case, while an attribute taken for one bends the estimate.

    Plain ticks are trusted further: a column goes only if it is ticked for every case, or its heading agrees.
    """
    always = {heading for heading, column in zip(group.headings, group.ticked.T, strict=True) if column.all()}
    rest = _without(group, always)
    if always and len(rest.headings) > 1 and rest.covers and not group.made_from:
        return _trimmed(rest)
    if group.kind == "ticks":
        group = _without(group, [heading for heading in group.needless if suggests(heading, headings.CLINICAL)])
        return _one_field(group)
    if group.kind == "checkboxes" or not group.needless:
        return group
    # A column that is headed as all the sources are, with "seen by" say, is one of them.
    headed = [set(words(heading).split()) - _DATE_WORDS for heading in group.headings if heading not in group.needless]
    shared = set.intersection(*headed)
    return _without(group, [h for h in group.needless if not (shared and shared <= set(words(h).split()))])


def _one_field(group: Group) -> Group:
    """Other programs head checkboxes `source/lab` or `src_lab`. One such field may hold all the sources."""
    fields = {h: (match[1] or match[2]) if (match := _FIELD.fullmatch(h)) else h for h in group.headings}
    sizes = Counter(fields.values())
    for field in (field for field, size in sizes.items() if 1 < size < len(fields)):
        outside = [heading for heading in fields if fields[heading] != field]
        inside = replace(_without(group, outside), field=field)
        lost = np.mean(group.ticked.any(axis=1) & ~inside.ticked.any(axis=1))
        named = inside.named and lost < 0.1
        if all(h in group.needless or (named and sizes[fields[h]] > 1) for h in outside):
            return inside
    return group
