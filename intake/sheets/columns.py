"""Columns of text, held as categories so that work is done once for each distinct value."""

import math
import re
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from register.text import printable

Column: TypeAlias = "pd.Categorical[Any]"

EXACT_IN_DOUBLE = 1e15
"""Spreadsheets keep 15 digits, so a longer number has been rounded."""

SPACES = " \t\r\n\v\f\u00a0\u2007\u2009\u202f\u3000\ufeff\u200b\u200e\u200f\x1a\0"
"""And invisible marks, such as the end of a DOS file and the padding of a fixed-width field."""


def cell_text(value: Any, exact_below: float = EXACT_IN_DOUBLE) -> str:
    """A typed cell as it would be written. A number that has lost digits shows that, as 1.23E+15."""
    if isinstance(value, str):
        return value
    if value is None or value is pd.NaT or value is pd.NA:
        return ""
    if isinstance(value, float | np.floating):
        if math.isnan(value):
            return ""
        if abs(float(value)) >= exact_below:
            return f"{value:.14E}"
        text = str(int(value)) if value == int(value) else f"{float(str(value)):.15g}"
        # With three decimals it would look like a count whose point marks the thousands.
        return text + "0" if text[-4:-3] == "." else text
    if isinstance(value, Decimal):
        return re.sub(r"\.0*$|(\.\d*?)0+$", r"\1", f"{value:f}") if value.is_finite() else ""
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, bytes | bytearray | memoryview):
        text = bytes(value).decode("utf-8", "replace")
        # Binary keys that are no text must stay apart.
        return text if "\ufffd" not in text and text.isprintable() else value.hex()
    return str(value)


def trim(text: str) -> str:
    return text.strip(SPACES)


def heading_text(cell: object) -> str:
    """On one line and safe to print, as messages show headings."""
    return printable(" ".join(trim(cell_text(cell)).split()))


def trim_all(texts: pa.Array) -> pa.Array:
    return pc.utf8_trim(texts, SPACES)


def encode(texts: pa.Array | pa.ChunkedArray) -> Column:
    """A column whose categories stand in the order in which they first appear."""
    encoded = texts if pa.types.is_dictionary(texts.type) else pc.dictionary_encode(texts.cast(pa.large_string()))
    if isinstance(encoded, pa.ChunkedArray):
        encoded = encoded.combine_chunks()
    return pd.Categorical.from_codes(encoded.indices.to_numpy(), pd.Index(encoded.dictionary, dtype="str"))


def distinct(column: Column) -> pa.Array:
    values = pa.array(column.categories, pa.large_string())
    return values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values


def recode(column: Column, values: pa.Array | Sequence[str]) -> Column:
    """Put one new text in the place of each category. Those that become equal are joined."""
    new = encode(values if isinstance(values, pa.Array) else pa.array(values, pa.large_string()))
    return pd.Categorical.from_codes(new.codes[column.codes], dtype=new.dtype)


def trimmed(column: Column) -> Column:
    """Without spaces around the text, and without the ="00123" in which exports hide text from a spreadsheet."""
    values = distinct(column)
    plain = trim_all(values)
    if pc.any(pc.starts_with(plain, '="')).as_py():
        plain = pc.replace_substring_regex(plain, '^="([^"]*)"$', r"\1")
    return column if plain.equals(values) else recode(column, plain)


def named(column: Column, names: Sequence[str | None], order: Sequence[str]) -> Column:
    """Put one of `order` in the place of each category, or None for missing."""
    place = {name: number for number, name in enumerate(order)}
    codes = np.array([-1 if name is None else place[name] for name in names], dtype=np.int32)
    return pd.Categorical.from_codes(codes[column.codes], pd.Index(list(order), dtype="str"))


def where(column: Column, test: Callable[[str], object]) -> NDArray[np.bool_]:
    return np.array([bool(test(value)) for value in column.categories.tolist()], dtype=bool)[column.codes]


def matching(column: Column, pattern: str) -> NDArray[np.bool_]:
    """As `where`, and quick however many values there are. The pattern is in RE2's syntax."""
    return pc.match_substring_regex(distinct(column), pattern).to_numpy(zero_copy_only=False)[column.codes]


def combinations(*codes: NDArray[Any]) -> NDArray[np.int64]:
    """A number from 0 for each row, shared by the rows that agree in all these codes."""
    numbers = np.zeros(len(codes[0]), dtype=np.int64)
    for column in codes:
        numbers = pd.factorize(numbers * (int(column.max(initial=0)) + 2) + column)[0]
    return numbers


def constant(text: str, rows: int) -> Column:
    return pd.Categorical.from_codes(np.zeros(rows, dtype=np.int8), pd.Index([text], dtype="str"))


def joined(columns: Sequence[Column]) -> Column:
    return columns[0] if len(columns) == 1 else pd.api.types.union_categoricals(list(columns))
