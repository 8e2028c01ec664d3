"""Case identifiers, which are compared as text and then forgotten."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from intake.sheets.columns import Column, distinct

RUINED = r"(?i)^\d([.,]\d+E\+?|E\+)\d+$"
"""What a spreadsheet makes of a long number. Different cases may have become the same."""
_SPREADSHEET_ERROR = r"^#(N/A|NULL!|REF!|VALUE!|NAME\?|NUM!|DIV/0!|#+)$"
_PLACEHOLDER = r"(?i)^(na|n/a|nan|null|none|unknown|missing|\.|-|\?)$"


@dataclass(frozen=True, eq=False)
class Identifiers:
    """Each has a value for every row."""

    case: NDArray[np.int64]
    """A number from 0 for each identifier; -1 where there is none or it is ruined."""
    ruined: NDArray[np.bool_]
    look_alike: NDArray[np.bool_]
    """It differs from another only in letter case, leading zeros or a final `.0`."""
    placeholder: NDArray[np.bool_]
    """It is a word such as NA, which may stand for no identifier."""


def read_identifiers(column: Column) -> Identifiers:
    values = distinct(column)
    ruined = _matching(values, RUINED)
    usable = ~ruined & ~_matching(values, f"^$|{_SPREADSHEET_ERROR}")
    numbers = np.where(usable, np.cumsum(usable) - 1, -1)
    loose = pc.utf8_ltrim(pc.utf8_lower(values), "0")
    if pc.any(pc.ends_with(loose, ".0")).as_py():
        loose = pc.replace_substring_regex(loose, r"\.0$", "")
    groups = pc.dictionary_encode(loose).indices.to_numpy()
    alike = usable & (np.bincount(groups, usable)[groups] > 1)
    rows = column.codes
    return Identifiers(numbers[rows], ruined[rows], alike[rows], _matching(values, _PLACEHOLDER)[rows])


def _matching(values: pa.Array, pattern: str) -> NDArray[np.bool_]:
    return pc.match_substring_regex(values, pattern).to_numpy(zero_copy_only=False)
