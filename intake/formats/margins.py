"""Telling a table from the titles above it and the totals and remarks below it."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from register.text import spelling_key

Row = Sequence[str]

TOP_ROWS = 200
"""How many rows are looked at to find the headings."""
FOOT_ROWS = 12

_THINGS = r"(cases?|rows?|records?|notifications?|count|number|patients?)"
_TOTAL = re.compile(
    r"((grand|overall) )?(totals?|sum|summe|summa|suma|somme|gesamt(summe|ergebnis)?|insgesamt|totaal|totale|totalt"
    rf"|total général|total general|razem|celkem|yhteensä|i alt|итого|всего)( (of |number of )?{_THINGS})*"
    rf"(\s?[:=(]\s?| |$)(n ?= ?)?[\d,. ]*{_THINGS}?\)?"
)
_ROW_COUNT = re.compile(rf"\(?[\d,. ]+ {_THINGS}( \w+)?\)?\.?|n ?= ?[\d,. ]+")
_DATE = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}\b")
_CODE = re.compile(r"\d\d")
_TICKS = frozenset("01xynjtf")


def filled(row: Row) -> int:
    return sum(map(bool, row))


def is_rule(row: Row) -> bool:
    return all(re.fullmatch(r"[-=_]{2,}", cell) for cell in row if cell)


def find_header(rows: Sequence[Row], wanted: Collection[str]) -> int:
    """The row that holds most of the wanted headings, or else the one that is most like a row of headings.

    Headings are words that do not come again in their columns. A title has few of them, and so has a row of data.
    """
    keys = {spelling_key(heading) for heading in wanted}
    known = [len(keys & {spelling_key(cell) for cell in row}) for row in rows] if keys else [0]
    seen = _cells_seen(rows)
    words = [
        sum(seen[place, cell] == 1 and any(map(str.isalpha, cell)) for place, cell in enumerate(row))
        + (filled(row) > 1) * 0.5
        for row in rows
    ]
    candidates = [number for number in range(len(rows)) if not max(known) or known[number] == max(known)]
    # Data never stand above their headings, so the search ends at the first row that is as full as rows get.
    fullest = max(map(filled, rows))
    last = next((number for number in candidates if filled(rows[number]) == fullest), len(rows))
    return max((number for number in candidates if number <= last), key=words.__getitem__)


def looks_like_headings(row: Row, below: Sequence[Row]) -> bool:
    """False for a row of data: one with a date, or with a word or the shape of a code that its column also has.

    A heading may be a digit or a letter that is also a tick, but not half of them.
    """
    seen = _cells_seen([other for other in below if other != row])
    shapes = {(place, _shape(cell)) for place, cell in seen if _CODE.search(cell)}
    cells = [(place, cell) for place, cell in enumerate(row) if cell]
    ticks = [cell for place, cell in cells if cell in ("0", "1") or (len(cell) == 1 and (place, cell) in seen)]
    alike = [
        cell
        for place, cell in cells
        if ((place, cell) in seen and cell.lower() not in _TICKS)
        or (_CODE.search(cell) and (place, _shape(cell)) in shapes)
        or _DATE.match(cell)
    ]
    return not alike and 2 * len(ticks) < len(cells)


def foot_length(rows: Sequence[Row], lines: Sequence[int], width: int) -> int:
    """How many of a table's last rows, which are given without the empty ones, are totals or remarks."""
    length = 0
    for number in reversed(range(len(rows))):
        row, first = rows[number], _first_text(rows[number])
        if _is_totals(row, rows[:number]) and not any(_first_text(other) == first for other in rows[:number]):
            length = len(rows) - number
        elif filled(row) == 1 and width > 1 and any(row[:2]):
            like_data = _shape(first) in {_shape(_first_text(other)) for other in rows[:number] if filled(other) > 1}
            if not like_data and _is_remark(first, set_apart=number > 0 and lines[number] - lines[number - 1] > 1):
                length = len(rows) - number
        else:
            break
    return length


def _is_totals(row: Row, above: Sequence[Row]) -> bool:
    """Other words may follow "Total" on a row of sums alone, since a diagnosis can start with it too."""
    first, *others = [cell for cell in row if cell] or [""]
    sums = not any(map(str.isalpha, "".join(others))) and filled(row) < min(map(filled, above), default=0)
    return bool(_TOTAL.fullmatch(spelling_key(first))) or (sums and first.lower().startswith("total "))


def _is_remark(text: str, set_apart: bool) -> bool:
    """A cell alone on its row could also be a case that no source had."""
    rule = len(text) > 2 and not any(map(str.isalnum, text))
    return rule or bool(_ROW_COUNT.fullmatch(text)) or ": " in text or text.count(" ") >= (1 if set_apart else 2)


def _first_text(row: Row) -> str:
    return spelling_key(next((cell for cell in row if cell), ""))


def _cells_seen(rows: Sequence[Row]) -> Counter[tuple[int, str]]:
    """Rows that are the same count once, since joined files repeat their headings."""
    return Counter((place, cell) for row in set(map(tuple, rows)) for place, cell in enumerate(row) if cell)


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "9", cell)
