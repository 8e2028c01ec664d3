"""Going on after a problem, so that one message tells of all."""

from collections.abc import Iterator
from contextlib import contextmanager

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
