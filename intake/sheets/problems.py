"""Telling of problems: pointing at rows without quoting them, and going on so that one message tells of all."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.result import Caveat
from register.rare_values import FEWEST_CASES, Withheld

_MOST_TOLD = 6


class Problems:
    """On leaving its block, raises one InputError with the problems of every `gathered` block inside."""

    def __init__(self) -> None:
        self._found: list[str] = []

    def __enter__(self) -> "Problems":
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if self._found and (error is None or isinstance(error, InputError)):
            raise InputError(*dict.fromkeys([*self._found, *(error.problems if error else ())])) from None

    def add(self, *problems: str) -> None:
        self._found += problems

    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add(*error.problems)


Lines = NDArray[np.int64]


def on_lines(lines: Sequence[int] | Lines, shown: int = 3) -> str:
    """`line 7`, `lines 7, 9` or `12 lines (first: 7, 9, 40)`."""
    first = ", ".join(str(line) for line in lines[:shown])
    if len(lines) > shown:
        return f"{len(lines):,} lines (first: {first})"
    return f"line {first}" if len(lines) == 1 else f"lines {first}"


def about_withheld(withheld: Sequence[Withheld]) -> str:
    """Why these values are not quoted, and the names that they may be slips for."""
    cells = pd.concat([one.cells for one in withheld])
    near = [f'"{name}" for {_where(own)}' for name, own in cells[cells["nearest"] != ""].groupby("nearest", sort=False)]
    why = f"A value that fewer than {FEWEST_CASES} cases share is not shown, as it could be a patient's name."
    return f"{why} The nearest known name is {'; '.join(near[:_MOST_TOLD])}." if near else why


def withheld_note(withheld: Withheld, consequence: str) -> Caveat:
    """For a command that runs no quality checks."""
    column = f'The column "{withheld.heading}"' if withheld.heading else f"The {withheld.role}"
    message = f"{column} has a rare value on {_where(withheld.cells)}. {about_withheld([withheld])} {consequence}"
    return Caveat("rare_value", message)


def _where(cells: pd.DataFrame) -> str:
    files = cells["line"].groupby(cells["file"], observed=True, sort=False)
    return " and ".join([f"{on_lines(sorted(set(lines)), shown=5)} of {file}" for file, lines in files][:_MOST_TOLD])
