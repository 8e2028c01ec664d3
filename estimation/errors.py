"""The two ways in which work stops short without a fault of ours."""

from estimation.coded import Coded


class InputError(ValueError):
    """A wrong call, wrong settings or unreadable input: exit code 2.

    Each problem says what, where and what to do. None holds patient data, so the text is safe to log.
    """

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class Unavailable(InputError):
    """The extract could not be got at, so the text holds nothing from it: not even a heading."""


class NotEstimable(Exception):
    """The counts cannot support an estimate, for the `reason` that this key and these values make."""

    def __init__(self, key: str, /, **values: object) -> None:
        super().__init__(key)
        self.reason = Coded.of(key, **values)
