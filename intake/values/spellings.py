"""Matching what cells hold to known names and codes, and taking several spellings of one value as one."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from estimation.result import Caveat
from intake.sheets.columns import Column, named, trimmed
from intake.sheets.sheet import Sheet
from intake.sheets.spreadsheet_errors import is_error
from register.text import code_key, natural_order

_MOST_SHOWN = 5


@dataclass(frozen=True, eq=False)
class Spelled:
    column: Column
    """Missing where the cell is empty or shows a spreadsheet's error."""
    respelled: NDArray[np.bool_]
    """The rows whose value is more often written in another way."""

    def places(self, place: Callable[[NDArray[np.bool_]], str], listed: Collection[str] = ()) -> str:
        """Each value's odd spellings beside its usual one. Only names `listed` in the settings may be quoted."""
        codes, told = self.column.codes, []
        values = pd.unique(codes[self.respelled]).tolist()
        for code in values[:_MOST_SHOWN]:
            name, usual = self.column.categories[code], (codes == code) & ~self.respelled
            first = place(np.arange(len(codes)) == usual.argmax())
            known = f' ("{name}")' if name in listed else ""
            told.append(f"{place((codes == code) & self.respelled)} with {first}{known}")
        more = f"; and so for {len(values) - _MOST_SHOWN:,} more" if len(values) > _MOST_SHOWN else ""
        return "; ".join(told) + more

    def note(self, heading: str, place: Callable[[NDArray[np.bool_]], str]) -> Caveat:
        message = (
            f'Values of "{heading}" that differ only in spacing or letter case were taken as one: {self.places(place)}.'
        )
        return Caveat("value_spellings", message)


def one_spelling(written: Column, preferred: Iterable[str] = ()) -> Spelled:
    """Each value gets the `preferred` spelling, or else its most frequent one."""
    tidy = ["" if is_error(text) else " ".join(text.split()) for text in _trimmed_categories(written)]
    keys = [code_key(text) for text in tidy]
    rows = np.bincount(written.codes, minlength=len(keys))
    usual: dict[str, int] = {}
    # Among spellings that are as frequent, one in mixed case wins, whatever the order of the rows.
    for number in sorted(range(len(keys)), key=lambda n: (-rows[n], tidy[n].isupper(), tidy[n].islower(), tidy[n])):
        usual.setdefault(keys[number], number)
    shown = {key: tidy[number] for key, number in usual.items()} | {code_key(name): name for name in preferred}
    names = [shown[key] if key else None for key in keys]
    respelled = np.array([bool(key) and usual[key] != number for number, key in enumerate(keys)], dtype=bool)
    return Spelled(named(written, names, sorted(set(filter(None, names)), key=natural_order)), respelled[written.codes])


def _trimmed_categories(column: Column) -> list[str]:
    return trimmed(pd.Categorical.from_codes(np.arange(len(column.categories)), dtype=column.dtype)).tolist()


T = TypeVar("T")

# Access writes yes as -1.
_TICKED = "1 -1 x y yes true t checked ja j oui si sí sì sim tak kyllä wahr vrai verdadero vero waar ✓ ✔ √ ☑ ☒"
_UNTICKED = "0 n no false f unchecked nein nee nej nei non não nao nie ei falsch faux falso onwaar ☐"
MARKS = dict.fromkeys(_TICKED.split(), True) | dict.fromkeys(_UNTICKED.split(), False)
"""How a column of one source says that it had a case, or did not."""
NOT_APPLICABLE = frozenset({"-", "–", "—", "−", "--", "---", "n/a", "n.a.", "n.a", "not applicable"})
BLANKS = NOT_APPLICABLE | {"", ".", "na", "nan", "null"}
"""How it says nothing."""


def meanings(sheet: Sheet, heading: str | None, known: Mapping[str, T]) -> tuple[Column, list[T | None]]:
    """The column, and what each of its categories stands for. `known` goes by `code_key`.

    A value label of Stata or SPSS is known by its word, or else by its code.
    """
    column, codes = sheet.column(heading), sheet.codes_of(heading)
    found = [known.get(code_key(text), known.get(codes.get(text, text))) for text in column.categories.tolist()]
    return column, found
