"""A checked sample, as it is written. Free of numpy, since the settings import it."""

import re
from dataclasses import dataclass

from estimation.errors import InputError

MOST_CHECKED = 10**7
_COUNT = r"\s*([0-9]{1,3}(?:,[0-9]{3}){1,4}|[0-9]{1,15})\s*"


@dataclass(frozen=True)
class Sample:
    """Of `cases` true cases that a search found without regard to the sources, `on_register` were on the register."""

    on_register: int
    cases: int

    @classmethod
    def read(cls, given: object) -> "Sample":
        """From a text such as 83/100, or the two numbers. Raises InputError."""
        text = "/".join(map(str, given)) if isinstance(given, tuple | list) else str(given)
        match = re.fullmatch(f"{_COUNT}/{_COUNT}", text)
        if not match:
            raise InputError(
                f"The checked sample {text!r} is not two whole numbers. Write 83/100 if 83 of the 100 true cases "
                "that you checked were on the register."
            )
        on_register, cases = (int(count.replace(",", "")) for count in match.groups())
        if on_register > cases:
            raise InputError(
                f"The checked sample {text.strip()} has more cases on the register than were checked. Put those on "
                "the register first, and all the true cases checked second, as in 83/100."
            )
        if not 0 < cases <= MOST_CHECKED:
            raise InputError(f"The checked sample {text.strip()} must have from 1 to {MOST_CHECKED:,} cases checked.")
        return cls(on_register, cases)
