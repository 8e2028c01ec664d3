"""Columns of attributes: codes for unknown, words for codes, bands of a number."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from estimation.errors import InputError
from estimation.result import Caveat
from intake.sheets.columns import Column, named, trim
from intake.sheets.stack import Stack
from intake.values.spellings import BLANKS, one_spelling
from register.settings.strata import Attribute
from register.text import UNKNOWN, code_key, natural_order

_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|\.[0-9]+)(e[-+]?[0-9]+)?")
_NO_NUMBER = BLANKS | {"n/a", "#n/a", "?", UNKNOWN}


def read_attribute(stack: Stack, heading: str, attribute: Attribute) -> tuple[Column, list[Caveat]]:
    """Missing where it is empty or coded as unknown. The categories stand in the order in which to show them."""
    spelled = one_spelling(stack.as_written(heading))
    notes = [spelled.note(heading, stack.place)] if spelled.respelled.any() else []
    codes = {code_key(trim(word)): code for word, code in stack.codes_of(heading).items()}
    unknown = {code_key(code) for code in attribute.unknown}
    words = {code_key(code): word for code, word in attribute.values.items()}
    # A word may also stand in the extract in the place of its code.
    words = {code_key(word): word for word in words.values()} | words
    bands = band_names(attribute.bands)

    def meaning(text: str) -> str | None:
        """Empty for what should be a number and is not."""
        key = code_key(text)
        code = codes.get(key, key)
        if key in unknown or code in unknown:
            return None
        if key in words or code in words:
            return words.get(key) or words[code]
        if not bands or key in _NO_NUMBER:
            return None if bands else text
        return bands[bisect_right(attribute.bands, float(code.replace(",", ".")))] if _NUMBER.fullmatch(code) else ""

    names = [meaning(text) for text in spelled.column.categories.tolist()]
    if "" in names:
        wrong = np.isin(spelled.column.codes, [number for number, name in enumerate(names) if name == ""])
        raise InputError(
            f'The attribute "{heading}" has `bands`, but is not a number on {stack.place(wrong)}. Correct it, or '
            f"list what stands there under `attributes: {heading}: unknown`."
        )
    present = set(filter(None, names))
    listed = [name for name in dict.fromkeys([*bands, *attribute.values.values()]) if name in present]
    # The last name is for the missing cells, whose code is -1.
    return named(spelled.column, [*names, None], listed + sorted(present - set(listed), key=natural_order)), notes


def band_names(lower_limits: Sequence[float]) -> list[str]:
    """For 20 and 35: under 20, 20–34, 35 and over."""
    if not lower_limits:
        return []
    whole = all(limit == int(limit) for limit in lower_limits)

    def between(lower: float, upper: float) -> str:
        if not whole:
            return f"{lower:.12g} to under {upper:.12g}"
        return f"{lower:.12g}" if upper - lower == 1 else f"{lower:.12g}–{upper - 1:.12g}"

    middle = [between(lower, upper) for lower, upper in pairwise(lower_limits)]
    return [f"under {lower_limits[0]:.12g}", *middle, f"{lower_limits[-1]:.12g} and over"]
