"""Telling of problems: pointing at rows without quoting them, and going on so that one message tells of all."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError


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
