"""Pointing at rows in a message without quoting them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Lines = NDArray[np.int64]


def on_lines(lines: Sequence[int] | Lines, shown: int = 3) -> str:
    """`line 7`, `lines 7, 9` or `12 lines (first: 7, 9, 40)`."""
    first = ", ".join(str(line) for line in lines[:shown])
    if len(lines) > shown:
        return f"{len(lines):,} lines (first: {first})"
    return f"line {first}" if len(lines) == 1 else f"lines {first}"
