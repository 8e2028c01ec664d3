"""Matching what cells hold to the names and codes that are known."""

from collections.abc import Mapping
from typing import TypeVar

from register.extract.columns import Column
from register.extract.sheet import Sheet
from register.text import code_key

T = TypeVar("T")

# Access writes yes as -1.
_TICKED = "1 -1 x y yes true t checked ja j oui si sí sì sim tak kyllä wahr vrai verdadero vero waar ✓ ✔ √ ☑ ☒"
_UNTICKED = "0 n no false f unchecked nein nee nej nei non não nao nie ei falsch faux falso onwaar ☐"
MARKS = dict.fromkeys(_TICKED.split(), True) | dict.fromkeys(_UNTICKED.split(), False)
"""How a column of one source says that it had a case, or did not."""
BLANKS = frozenset({"", "-", "–", ".", "na", "nan", "null"})
"""How it says nothing."""


def meanings(sheet: Sheet, heading: str | None, known: Mapping[str, T]) -> tuple[Column, list[T | None]]:
    """The column, and what each of its categories stands for. `known` goes by `code_key`.

    A value label of Stata or SPSS is known by its word, or else by its code.
    """
    column, codes = sheet.column(heading), sheet.codes_of(heading)
    found = [known.get(code_key(text), known.get(codes.get(text, text))) for text in column.categories.tolist()]
    return column, found
