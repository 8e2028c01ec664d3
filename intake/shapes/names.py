"""Sources written by name, several to a row: in one cell, or over numbered slots."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations as pairs

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from intake.sheets import headings
from intake.sheets.columns import encode, joined, recode, where
from intake.sheets.headings import suggests, words
from intake.sheets.sheet import Sheet
from intake.values.spellings import BLANKS, MARKS
from register.text import code_key

USUAL_SEPARATORS = (";#", ";", "|", "\n", ",", "+", "、", "，", "；")
"""No source's name is likely to be other sources' names joined by one of these."""
_JOINING = ("/", "&", "\\", " and ", " und ", " et ", " y ", " e ", " en ")
_WITHIN_NAMES = (":", "-", "_", " ", "")
_WRAPPING = "[]{}\"' \t\r\n"
NOTHING = BLANKS | {"0", "none", "no"}
_PLACE = (
    r"\b([0-9]+( (st|nd|rd|th))?|first|second|third|fourth|fifth|sixth|primary|secondary|tertiary|other|[a-f]"
    r"|main|initial|additional|further|subsequent)\b"
)
_ONLY = re.compile("^only | (only|alone)$", re.IGNORECASE)
_MOST_NAMES = 60
_MOST_LISTS = 5_000


def names_in(text: str, known: Collection[str], separator: str | None = None) -> list[str]:
    """The sources that a cell lists. `known` goes by `code_key`, and a cell that holds none of them stays whole."""
    if code_key(text) in known:
        return [text]
    separators = USUAL_SEPARATORS if separator is None else (*USUAL_SEPARATORS, separator)
    ways = [_split(text, [one]) for one in separators] + [_split(text, separators)]
    best = max(ways, key=lambda names: sum(code_key(name) in known for name in names) / max(len(names), 1))
    return best if any(code_key(name) in known for name in best) else [text]


def one_name_a_row(sheet: Sheet, heading: str, known: Collection[str], separator: str | None) -> Sheet:
    column = sheet.column(heading)
    texts = column.categories.tolist()
    if len(texts) > _MOST_LISTS:
        return sheet
    lists = [names_in(text, known, separator) for text in texts]
    if lists == [[text] for text in texts]:
        return sheet
    lengths = np.array(list(map(len, lists)))
    rows = np.repeat(np.arange(len(sheet)), lengths[column.codes])
    within = np.arange(len(rows)) - np.searchsorted(rows, rows)
    names = encode(pa.array([name for names in lists for name in names], pa.large_string()))
    return sheet.take(rows).with_columns({heading: names[(np.cumsum(lengths) - lengths)[column.codes[rows]] + within]})


def one_slot_a_row(sheet: Sheet, slots: Sequence[Mapping[str, str]], known: Collection[str]) -> Sheet:
    """Each slot gives the heading of its `source`, and of what else is its own. The first slot's headings remain."""
    filled = np.column_stack(
        [
            where(sheet.column(slot["source"]), lambda text: code_key(text) in known or code_key(text) not in NOTHING)
            for slot in slots
        ]
    )
    filled[:, 0] |= ~filled.any(axis=1)
    rows, places = np.nonzero(filled)
    columns = {
        heading: joined([sheet.column(slot.get(role, heading)) for slot in slots])[places * len(sheet) + rows]
        for role, heading in slots[0].items()
    }
    return sheet.take(rows).with_columns({h: column.remove_unused_categories() for h, column in columns.items()})


def ticks_of_names(
    sheet: Sheet, columns: Sequence[str], known: Collection[str], separator: str | None
) -> dict[str, NDArray[np.bool_]]:
    """For each source that the columns name, as it is first spelt, the rows that name it."""
    spellings: dict[str, str] = {}
    ticks: defaultdict[str, NDArray[np.bool_]] = defaultdict(lambda: np.zeros(len(sheet), dtype=bool))
    for column in map(sheet.column, columns):
        having = defaultdict(list)
        for code, text in enumerate(column.categories.tolist()):
            for name in names_in(text, known, separator):
                if code_key(name) in known or code_key(name) not in NOTHING:
                    having[spellings.setdefault(code_key(name), name)].append(code)
        for name, codes in having.items():
            ticks[name] |= np.isin(column.codes, codes)
    return dict(ticks)


def find_list(sheet: Sheet, heading: str, one_row_a_case: bool) -> tuple[set[str], str | None] | None:
    """If the column's cells are lists: the names in them, by `code_key`, and the separator if it is not a usual one.

    Lists give themselves away by parts that also stand alone. "Hospital, North" and "Hospital, South" are two names.
    """
    categories = sheet.column(heading).categories
    if not 2 < len(categories) <= _MOST_LISTS:
        return None
    texts = {code_key(text.replace("\n", ";")) for text in categories.tolist()} - NOTHING
    named = suggests(heading, *headings.SOURCES)
    joining = _JOINING if one_row_a_case else ()
    unusual = (*joining, *(_WITHIN_NAMES if named else _WITHIN_NAMES[:2])) if joining else ()
    for separators in [
        *([one] for one in USUAL_SEPARATORS),
        USUAL_SEPARATORS,
        *([one, *USUAL_SEPARATORS] for one in unusual),
    ]:
        lists = [names for text in texts if (names := _split(text, separators))]
        times = Counter(name for names in lists for name in set(names))
        alone = {names[0] for names in lists if len(names) == 1}
        several = [names for names in lists if len(names) > 1]
        if not several or len(times) > _MOST_NAMES or _mixed(alone, times, (*USUAL_SEPARATORS, *joining)):
            continue
        if separators[0] in unusual:
            # A weak source may never stand alone. A few words in many mixtures of any length are lists all the same.
            mixtures = bool(separators[0]) and len(lists) >= 2 * len(times) and len(set(map(len, lists))) > 2
            sound = all((mixtures or set(names) <= alone) and len(set(names)) == len(names) for names in several)
            if sound and (named or len(several) >= len(alone)):
                return set(times), separators[0]
        elif len(alone) > 1 or separators[0] in (";", ";#", "|"):
            shown = [names for names in several if all(times[name] > 1 for name in names)]
            if 2 * len(shown) >= len(several):
                return set(times), None
    return None


def find_slots(sheet: Sheet, free: Sequence[str]) -> list[tuple[tuple[str, ...], list[str]]]:
    """Sets of columns such as source_1 and source_2, which draw on the same names and seldom repeat one on a row.

    Each comes with its code for an unused slot, if it has one.
    """
    stems = defaultdict(list)
    for heading in free:
        stems[stem(heading)].append(heading)
    sets = [(tuple(columns), _filler(sheet, columns)) for columns in stems.values() if len(columns) > 1]
    sets = [(slots, filler) for slots, filler in sets if _are_slots(without_codes(sheet, slots, filler), slots)]
    return sorted(sets, key=lambda found: not suggests(stem(found[0][0]), *headings.SOURCE))


def without_codes(sheet: Sheet, columns: Sequence[str], codes: Collection[str]) -> Sheet:
    """Empty cells for the codes that say that a slot is not used."""
    keys = set(map(code_key, codes))
    written = {heading: sheet.column(heading) for heading in columns if keys}
    return sheet.with_columns(
        {h: recode(c, ["" if code_key(text) in keys else text for text in c.categories]) for h, c in written.items()}
    )


def _filler(sheet: Sheet, columns: Sequence[str]) -> list[str]:
    """A code such as 9 that fills most of the last slot, and hardly ever the first."""
    first, last = sheet.column(columns[0]), sheet.column(columns[-1])
    code = str(last.categories[int(np.bincount(last.codes).argmax())])
    fills = (last == code).mean() > 0.5 and (first == code).mean() < 0.05
    return [code] if fills and code_key(code) not in NOTHING else []


def stem(heading: str) -> str:
    """The heading without the number of its slot."""
    return " ".join(re.sub(_PLACE, "", words(heading)).split())


def slot_number(heading: str) -> str:
    return "".join(match[0] for match in re.finditer(_PLACE, words(heading)))


def _are_slots(sheet: Sheet, columns: Sequence[str]) -> bool:
    if any(len(sheet.column(heading).categories) > _MOST_NAMES for heading in columns):
        return False
    cells = pd.DataFrame({heading: sheet.column(heading)[:5000].map(code_key, None) for heading in columns}, dtype=str)
    cells = cells.mask(cells.isin(NOTHING))
    first, *later = (set(cells[heading].dropna()) for heading in columns)
    if len(first) < 2 or first <= set(MARKS) or not first & set().union(*later):
        return False
    if any(suggests(name, headings.LABEL_WORD) for name in first):
        return False
    filled = cells.notna().sum(axis=1)
    repeating = np.any([cells[one] == cells[other] for one, other in pairs(columns, 2)], axis=0).sum()
    # Two codes for yes and no, or for the labels, repeat on many rows, and do not crowd to the left.
    leftmost = cells[columns[0]].notna().sum() >= 0.9 * (filled > 0).sum()
    return bool(leftmost and (filled == 1).any() and repeating <= 0.2 * (filled > 1).sum())


def _mixed(alone: Collection[str], names: Collection[str], separators: Sequence[str]) -> bool:
    """Whether a part is still a list, written with another separator."""
    parts = (_split(name, separators) for name in names)
    return any(len(inner) > 1 and all(part in alone for part in inner) for inner in parts)


def _split(text: str, separators: Sequence[str]) -> list[str]:
    """Lists that were written by a program come in brackets and quotes."""
    parts = re.split("|".join(map(re.escape, separators)), text)
    return [name for part in parts if (name := _ONLY.sub("", part.strip(_WRAPPING)))]
