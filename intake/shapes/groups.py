"""Which columns belong together as the sources, when nobody has said. Symptoms and consent are ticked too."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from intake.layouts.source_columns import holds_marks
from intake.shapes.names import NOTHING, find_list, find_slots, stem, ticks_of_names, without_codes
from intake.shapes.rows import Numbers
from intake.shapes.ticks import (
    CHECKBOX,
    history_columns,
    holds_dates,
    own_word,
    ticks_by_codes,
    ticks_by_dates,
    ticks_by_words,
)
from intake.sheets import headings
from intake.sheets.columns import where
from intake.sheets.headings import suggests
from intake.sheets.sheet import Sheet
from intake.values.marks import Marks, blank, ticks_column
from intake.values.spellings import BLANKS, MARKS
from register.rare_values import FEWEST_CASES
from register.text import code_key

RARE = "rare source"
"""How a source is headed whose name may not be shown."""
_USUALLY_YES = r"^(1|pos\w*|present|reported|notified|found|seen|x|y\w*|да|так|ano|da|igen|evet|ναι|是|有)$"
_USUALLY_NO = r"^(no|not|non|none|un\w+|neg\w*|absent|нет|ne|nem|hay.r|οχι|否|无)\b"


@dataclass(frozen=True)
class Codes:
    """How a group of columns says yes and no. If not `sure`, it may as well be the other way round."""

    ticked: str
    unticked: str | None
    sure: bool = True


@dataclass(frozen=True, eq=False, repr=False)
class Group:
    """Columns that are marked alike. `case` numbers each row's case, from 0 and without gaps.

    Those of the kinds `histories` and `names` were `made_from` other columns, and are new in `sheet`.
    """

    sheet: Sheet
    case: Numbers
    headings: tuple[str, ...]
    kind: Literal["ticks", "checkboxes", "dates", "words", "codes", "mixed", "histories", "names"]
    field: str = ""
    codes: Codes | None = None
    made_from: tuple[str, ...] = ()
    separator: str | None = None
    filler: tuple[str, ...] = ()

    def ticked_sheet(self) -> Sheet:
        """The sheet with 1 for a tick in these columns."""
        if self.codes:
            unticked = [self.codes.unticked] if self.codes.unticked else []
            return ticks_by_codes(self.sheet, self.headings, [self.codes.ticked], unticked)
        if self.kind in ("ticks", "histories", "names"):
            return self.sheet
        if self.kind == "mixed":
            return ticks_by_words(ticks_by_dates(self.sheet, self.headings), self.headings)
        return (ticks_by_dates if self.kind == "dates" else ticks_by_words)(self.sheet, self.headings)

    @cached_property
    def ticked_rows(self) -> NDArray[np.bool_]:
        """Rows by columns. A label counts, and so does a slip."""
        sheet = self.ticked_sheet()
        return np.column_stack([~Marks.read(sheet, heading).silent for heading in self.headings])

    @cached_property
    def ticked(self) -> NDArray[np.bool_]:
        """Cases by columns."""
        return np.column_stack([np.bincount(self.case, column) > 0 for column in self.ticked_rows.T])

    @property
    def named(self) -> bool:
        return suggests(self.field, *headings.SOURCES) and self.ticked.any(axis=1).mean() > 0.5

    @property
    def covers(self) -> bool:
        """Any list has something on every row, a list of diagnoses too."""
        return self.kind != "names" and _cover(self.ticked)

    @property
    def needless(self) -> list[str]:
        """Columns without which the others cover the cases as well: attributes, or sources that are never alone."""
        sources = self.ticked.sum(axis=1)
        core = self.ticked[:, self.ticked[sources == 1].any(axis=0)]
        if self.made_from or self.named or core.shape[1] < 2 or ((sources > 0) & ~core.any(axis=1)).any():
            return []
        alone = self.ticked[sources == 1].any(axis=0)
        expected = _by_chance(core) * self.ticked.mean(axis=0) if _cover(core) else np.zeros(len(alone))
        return [h for h, own, cases in zip(self.headings, alone, expected, strict=True) if not own and cases >= 2.5]

    @cached_property
    def merit(self) -> tuple[bool | float, ...]:
        overlap = bool((self.ticked.sum(axis=1) > 1).any())
        described = all(suggests(heading, headings.ATTRIBUTE, headings.BOOKKEEPING) for heading in self.headings)
        usual = self.kind in ("ticks", "checkboxes") and not described
        # Shares within a tenth count as the same.
        share = round(float(self.ticked.any(axis=1).mean()), 1)
        return len(self.headings) > 1, self.named, overlap and self.covers, usual, overlap, share, self.kind == "ticks"


def _by_chance(ticked: NDArray[np.bool_]) -> float:
    """How many cases would have no tick if the columns had nothing to do with each other."""
    return float(len(ticked) * (1 - ticked.mean(axis=0)).prod())


def _cover(ticked: NDArray[np.bool_]) -> bool:
    """Every case has a source, as not every case has a symptom. Among many boxes some are ticked anyway."""
    return _by_chance(ticked) >= 2 and bool((~ticked.any(axis=1)).sum() <= _by_chance(ticked) / 4)


def other_groups(sheet: Sheet, free: Sequence[str], case: Numbers) -> list[Group]:
    """Every group but that of plain ticks under plain headings."""
    fields = defaultdict(list)
    for heading in free:
        if (match := CHECKBOX.fullmatch(heading)) and _is_checkbox(sheet, heading):
            fields[match[1]].append(heading)
    groups = [Group(sheet, case, tuple(boxes), "checkboxes", field) for field, boxes in fields.items()]
    boxes = {heading for group in groups for heading in group.headings}
    rest = [h for h in free if h not in boxes and not suggests(h, headings.ATTRIBUTE, headings.BOOKKEEPING)]
    if coded := coded_group(sheet, rest, case):
        groups.append(coded)
    words = {heading: word for heading in rest if (word := own_word(sheet, heading))}
    own = [heading for heading, word in words.items() if list(words.values()).count(word) == 1]
    dates = [h for h in rest if not suggests(h, headings.BIRTH, headings.VISIT) and holds_dates(sheet, h)]
    for group in (Group(sheet, case, tuple(own), "words"), Group(sheet, case, tuple(dates), "dates")):
        if len(group.headings) > 1:
            shares = zip(group.headings, group.ticked.mean(axis=0), strict=True)
            gappy = [h for h, share in shares if share < (0.8 if suggests(h, headings.CASE_DATE[0]) else 0.98)]
            groups.append(replace(group, headings=tuple(gappy)))
    return [group for group in groups if len(group.headings) > 1]


def spread_groups(sheet: Sheet, free: Sequence[str], case: Numbers, names: Sequence[str] = ()) -> list[Group]:
    """A group for each column of histories, column of lists and set of slots. `names` are the sources, if known."""
    groups = []
    for heading in free:
        if columns := history_columns(sheet, heading, names):
            groups.append(
                Group(sheet.with_columns(columns), case, tuple(columns), "histories", heading, None, (heading,))
            )
    one_row = len(np.unique(case)) == len(case)
    histories = {group.field for group in groups}
    for slots, filler in find_slots(sheet, free):
        plain = without_codes(sheet, slots, filler)
        known = {code_key(text) for heading in slots for text in plain.column(heading).categories} - NOTHING
        groups.append(replace(_of_names(plain, case, slots, names, known, None), filler=tuple(filler)))
    for heading in free:
        if heading not in histories and (found := find_list(sheet, heading, one_row)):
            groups.append(_of_names(sheet, case, (heading,), names, *found))
    return groups


def _of_names(
    sheet: Sheet, case: Numbers, used: tuple[str, ...], names: Sequence[str], known: set[str], separator: str | None
) -> Group:
    columns = {}
    for number, (name, rows) in enumerate(ticks_of_names(sheet, used, known, separator).items(), 1):
        # A rare value may be anything, such as a patient's name in the wrong column. That stands in one list only.
        lists = len(np.unique(sheet.column(used[0]).codes[rows])) if len(used) == 1 else 0
        shown = name if name in names or lists > 1 or len(np.unique(case[rows])) >= FEWEST_CASES else f"{RARE} {number}"
        columns[f"{used[0]}___{shown}" if sheet.has(shown) else shown] = ticks_column(rows)
    return Group(sheet.with_columns(columns), case, tuple(columns), "names", stem(used[0]), None, used, separator)


def coded_group(sheet: Sheet, free: Sequence[str], case: Numbers) -> Group | None:
    """Columns that share two codes of their own, such as 1 and 2, or one word beside empty cells."""
    usual = {heading: codes for heading in free if (codes := _usual_codes(sheet, heading))}
    [(codes, times)] = Counter(usual.values()).most_common(1) or [(frozenset(), 0)]
    if times < 2:
        return None
    columns = tuple(heading for heading in usual if usual[heading] == codes)
    if len(codes) == 1:
        return Group(sheet, case, columns, "codes", codes=Codes(min(codes), None))
    empty = np.column_stack([blank(sheet.column(heading)) for heading in columns])
    # With empty cells for no, two codes are the two labels.
    if empty[~empty.all(axis=1)].mean() > 0.05:
        return None
    marks = {code: _having(sheet, columns, code)[~empty.any(axis=1)] for code in sorted(codes)}
    return Group(sheet, case, columns, "codes", codes=_yes_and_no(marks))


def _is_checkbox(sheet: Sheet, heading: str) -> bool:
    return holds_marks(sheet, heading) or bool(own_word(sheet, heading) or blank(sheet.column(heading)).all())


def _having(sheet: Sheet, columns: Sequence[str], code: str) -> NDArray[np.bool_]:
    return np.column_stack([where(sheet.column(heading), lambda text: code_key(text) == code) for heading in columns])


def _usual_codes(sheet: Sheet, heading: str) -> frozenset[str]:
    """The one or two codes that fill a column, unless they are plain ticks or labels. A few slips do not hide them."""
    column = sheet.column(heading)
    if len(column.categories) > 8 or Marks.read(sheet, heading).understood:
        return frozenset()
    rows: Counter[str] = Counter()
    for text, number in column.value_counts().items():
        rows[code_key(str(text))] += int(number) if code_key(str(text)) not in BLANKS else 0
    times = (+rows).most_common()
    codes, slips = [code for code, _ in times[:2]], dict(times[2:])
    if sum(slips.values()) > rows.total() / 5 or any(code in MARKS for code in slips):
        return frozenset()
    plain = all(code in MARKS for code in codes) or (len(codes) == 1 and not blank(column).any())
    return frozenset(() if plain or any(suggests(code, headings.LABEL_WORD) for code in codes) else codes)


def _yes_and_no(marks: dict[str, NDArray[np.bool_]]) -> Codes:
    """No case has "no" from every source. Against custom, that alone is too little to go by."""
    yes, no = sorted(marks, key=lambda code: (not suggests(code, _USUALLY_YES), marks[code].mean()))
    for one, other in ((yes, no), (no, yes)):
        if MARKS.get(other) is False or (suggests(other, _USUALLY_NO) and not suggests(one, _USUALLY_NO)):
            return Codes(one, other)
    if suggests(yes, _USUALLY_YES) and (marks[yes].any(axis=1).all() or _cover(marks[yes])):
        return Codes(yes, no, bool(marks[yes].all(axis=1).any() or not _cover(marks[no]) or marks[yes].mean() < 0.5))
    for one, other in ((yes, no), (no, yes)):
        if marks[one].any(axis=1).all() and _by_chance(marks[one]) >= 3 and marks[one].mean() < 0.5:
            return Codes(one, other)
    return Codes(yes, no, sure=False)
