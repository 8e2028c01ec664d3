"""Which column holds the counts, under any heading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimation.result import Caveat
from intake.layouts.source_columns import is_row_number
from intake.shapes.identifiers import Repeating, repeating_identifier
from intake.sheets import headings
from intake.sheets.columns import combinations, matching
from intake.sheets.headings import suggests
from intake.sheets.sheet import Sheet
from intake.values.case_counts import COUNT
from register.text import spelling_key

_ALWAYS = re.compile(r"counts?|_?freq(uency)?|n|n[_. ]?cases|(number|no\.?)[_ ]of[_ ]cases|cases|anzahl|effectif")
_OFTEN = (
    r"^(n |num |no |nb |total )?(of |de )?(total\w*|count|freq\w*|frec\w*|sum\w*|somme|gesamt|obs\w*|tally|haufigkeit"
    r"|aantal|antal|antall|nombre|liczba|pocet|lukumaara|conteggio|recuento|cantidad|quantidade|количество|число"
    r"|cases|casos|casi|falle|fallzahl|patients|persons|people|individuals)( (count|cases|n))?$"
    r"|^(n|nb|nombre|anzahl|aantal|antal|liczba|count|total|(number|no|num\w*) (of|de|di)) .*(cas|fall|patient|person)"
)
_SHARE = r"percent|\b(pct|perc|prop\w*|share|rate|cum\w*|expected|fitted)\b"
_MEASURE = r"\b(year|yr|month|week\w*|quarter|day\w*|date|weight|height|score|gest\w*|post ?code|zip|code|icd\w*)\b"
_WEIGHT = r"^(case |f |freq\w* )?weights?$|\bcount$"
"""Stata, SAS and SPSS call counts weights."""
_RECORD = r"^record ?id$"
_MOST_ROWS = 2**17


def named_counts(sheet: Sheet, free: Sequence[str]) -> str | None:
    """`count`, or else a column of numbers with a heading such as Freq, which R and Stata give it."""
    if sheet.is_repeated(COUNT) or COUNT in map(spelling_key, free):
        return sheet.heading(COUNT)
    named = [heading for heading in free if _ALWAYS.fullmatch(spelling_key(heading))]
    return next((h for h in named if _is_numbers(sheet, h) and not is_row_number(sheet, h)), None)


def find_count_column(sheet: Sheet, taken: Sequence[str]) -> tuple[str | None, list[Caveat]]:
    """The same among all columns but those `taken`, with a note unless its heading is `count`."""
    count = named_counts(sheet, sheet.others(taken))
    message = f'{sheet.name}: the column "{count}" was taken for the counts.'
    return count, [Caveat("count_column", message)] if count and spelling_key(count) != COUNT else []


@dataclass(frozen=True)
class LikelyCounts:
    """Columns that speak against taking each row for a case. If `sure` there is one, and it holds the counts."""

    headings: tuple[str, ...]
    sure: bool

    @property
    def quoted(self) -> str:
        return " or ".join(f'"{heading}"' for heading in self.headings[:5])

    def doubt(self, file: str) -> str:
        """For a command that has flags and no settings."""
        return (
            f"{file}: the column {self.quoted} may hold counts. If it does, name it with --count-column. If each row "
            "is one case, name it with --ignore-columns."
        )


def against_rows_as_cases(
    sheet: Sheet, free: Sequence[str], ticked: NDArray[np.bool_], strata: Sequence[str] = ()
) -> LikelyCounts | Repeating | None:
    """Why a row may not be taken for a case, if a `free` column gives a reason. `ticked` is rows by sources."""
    repeating = repeating_identifier(sheet, free, ticked)
    if repeating and repeating.sure:
        return repeating
    return likely_counts(sheet, free, ticked, strata) or repeating


def likely_counts(
    sheet: Sheet, free: Sequence[str], ticked: NDArray[np.bool_], strata: Sequence[str] = ()
) -> LikelyCounts | None:
    """A table gives itself away by having each pattern once in each stratum, where cases would often be alike.

    `ticked` is rows by sources. Of the `free` columns, those with a few values may be `strata` too.
    """
    if not 1 < len(sheet) <= _MOST_ROWS or any(_identifies_each_row(sheet, heading) for heading in free):
        return None
    numbers = [heading for heading in free if _could_be_counts(sheet, heading, ticked)]
    worded = [heading for heading in numbers if suggests(heading, _OFTEN)]
    alone = _collisions_avoided(sheet, ticked, strata)
    # Most patterns, each once, are a table however small it is.
    whole = len(sheet) > 2 and 2 * len(sheet) > 2 ** ticked.shape[1] and _collisions_avoided(sheet, ticked, ()) > 0
    other = (_MEASURE, headings.ATTRIBUTE, *headings.UNIT, *headings.CASE, *(() if whole else (headings.PERSONAL,)))
    plain = [heading for heading in numbers if suggests(heading, _WEIGHT) or not suggests(heading, *other)]
    most = ticked.any(axis=1).sum() / 2 + 1
    few = [h for h in free if len(sheet.column(h).categories) <= most and not suggests(h, _SHARE)]
    # Where the patterns alone tell the rows apart, no other column is a stratum.
    evidence = {h: alone or _collisions_avoided(sheet, ticked, [*strata, *(o for o in few if o != h)]) for h in numbers}
    # A full table avoids one such pair for every two rows. Rows of cases avoid a few by chance.
    telling, hinting = (0, 0) if whole else (np.clip(len(sheet) / 10, 3, 10), np.clip(len(sheet) / 20, 1.5, 7))
    for candidates, least in ((worded, 0), (plain, telling)):
        if found := [heading for heading in candidates if evidence[heading] > least]:
            return LikelyCounts(tuple(found), sure=len(found) == 1)
    # A table that was split by a column that is gone has each pattern equally often.
    rows = np.bincount(combinations(*ticked.T))
    # So can cases by chance, but they have details: more columns than a table, or some such as dates.
    details = [h for h in free if h not in numbers and not suggests(h, _SHARE)]
    detailed = len(details) > 2 or any(h not in few and not _is_numbers(sheet, h) for h in details)
    even = len(rows) > 2 and len(sheet) > 6 and rows.min() == rows.max() and not detailed
    doubtful = [
        h for h in numbers if h in worded or evidence[h] > (hinting if h in plain else telling) or (even and h in plain)
    ]
    return LikelyCounts(tuple(doubtful), sure=False) if doubtful else None


def _collisions_avoided(sheet: Sheet, ticked: NDArray[np.bool_], strata: Sequence[str]) -> float:
    """0 if two rows are alike. Otherwise the pairs that would be, were the rows cases and the columns unrelated."""
    columns = [*ticked.T.astype(np.int64), *(sheet.column(heading).codes for heading in strata)]
    # Rows of totals have no pattern, and may be several.
    marked = ticked.any(axis=1)
    if marked.mean() < 0.5 or combinations(*(column[marked] for column in columns)).max() + 1 < marked.sum():
        return 0
    # Cases would hardly have every pattern exactly once in every stratum.
    if strata and ticked.shape[1] > 1 and marked.all():
        groups = combinations(*columns[ticked.shape[1] :]).max() + 1
        if groups > 2 and len(sheet) == groups * (2 ** ticked.shape[1] - 1):
            return np.inf
    pairs, sizes = len(sheet) * (len(sheet) - 1), [np.bincount(column).astype(float) for column in columns]
    chances = [size @ size / len(sheet) ** 2 for size in sizes[: ticked.shape[1]]]
    # A column that differs on every row, as dates may, tells the rows apart by itself.
    chances += [size @ (size - 1) / pairs for size in sizes[ticked.shape[1] :]]
    return float(pairs / 2 * np.prod(chances))


def _could_be_counts(sheet: Sheet, heading: str, ticked: NDArray[np.bool_]) -> bool:
    """Counts that were masked or annotated, as in <5 and 24 (33%), are counts still, for their reader to refuse."""
    column = sheet.column(heading)
    if suggests(heading, _SHARE) or "%" in heading or is_row_number(sheet, heading):
        return False
    whole = matching(column, r"^<?[0-9]+([.,' \x{a0}\x{202f}][0-9]{3})*([.,]0+)?( ?\(.*\)|[;*†]+)?$")
    if whole.mean() < 0.6 or matching(column, r"^[01]*$").all():
        return False
    # In a row for each case, a total may be that of the row's ticks.
    return not (np.asarray(column) == ticked.sum(axis=1).astype(str)).all()


def _identifies_each_row(sheet: Sheet, heading: str) -> bool:
    named = suggests(heading, *headings.CASE[:2], _RECORD) and not suggests(heading, _OFTEN)
    return named and len(sheet.column(heading).categories) == len(sheet)


def _is_numbers(sheet: Sheet, heading: str) -> bool:
    if sheet.is_repeated(heading):
        return False
    texts = [text for text in sheet.column(heading).categories[:1000] if text]
    numbers = [text for text in texts if re.fullmatch(r"[0-9][0-9.,' \u00a0]*", text)]
    return len(numbers) >= max(1, len(texts) - 1) and not set(numbers) <= {"0", "1"}
