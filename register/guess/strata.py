"""Which columns are likely to be wanted as strata. A name or an identifier never is."""

import re

import numpy as np
from numpy.typing import NDArray

from register import headings
from register.guess.profile import Profile
from register.headings import suggests

_MOST_STRATA = 4
_MOST_VALUES = 12
_CASES_TO_A_VALUE = 10


def guess_strata(columns: list[Profile], case: NDArray[np.integer], cases: int) -> tuple[list[str], list[str]]:
    """Those to estimate by, and those only to mention."""
    possible = [
        column
        for column in columns
        if 1 < column.size <= min(_MOST_VALUES, cases / _CASES_TO_A_VALUE)
        and column.filled > 0.5
        and not column.plain_dates
        and not suggests(column.heading, headings.PERSONAL, headings.BOOKKEEPING)
        and column.varies(case) < 0.2
    ]
    known = [column for column in possible if suggests(column.heading, headings.ATTRIBUTE)]
    plain = [column for column in possible if column not in known and _cannot_be_people(column)]
    chosen = (known + plain)[:_MOST_STRATA]
    return [c.heading for c in possible if c in chosen], [c.heading for c in possible if c not in chosen]


def _cannot_be_people(column: Profile) -> bool:
    """Words with capitals could be the names of a few doctors, and so could any words under a heading such as V1."""
    words = "" if column.heading[-1].isdigit() else "|[a-z][a-z_ -]*"
    return column.marks or all(re.fullmatch(r"\w|[0-9]{2}|[0-9<>]+[-–+][0-9]*" + words, v) for v in column.sample)
