"""What can be said about a file when looking at it does not settle how to read it."""

import re
from dataclasses import dataclass
from typing import Literal

from estimation.errors import InputError

DateOrder = Literal["day-first", "month-first", "year-first", "excel"]

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " "}
_ORDER_NAMES: dict[str, DateOrder] = {
    "dayfirst": "day-first",
    "eurocat": "day-first",
    "dmy": "day-first",
    "monthfirst": "month-first",
    "mdy": "month-first",
    "yearfirst": "year-first",
    "iso": "year-first",
    "ymd": "year-first",
    "excel": "excel",
    "ym": "year-first",
    "my": "day-first",
}


@dataclass(frozen=True)
class FileOptions:
    """None leaves the matter to be told from the file."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header_line: int | None = None


def delimiter_character(given: str) -> str:
    character = _DELIMITER_NAMES.get(given.lower(), given)
    if len(character) != 1 or character in '"\r\n\0' or character.isalnum():
        raise InputError(f'{given!r} cannot be the delimiter. Give one character, such as ";", or the word tab.')
    return character


def checked_encoding(given: str) -> str:
    try:
        b"a\0\0\0".decode(given, "replace")
    except (LookupError, ValueError):
        raise InputError(f"{given!r} is not a known encoding. Usual ones are utf-8, utf-16 and cp1252.") from None
    return given


def names_months(date_format: str) -> bool:
    """Whether it is a pattern without a day, such as `YYYYMM`."""
    return bool(re.fullmatch(r"y+m+|m+y+", re.sub(r"[\W_]", "", date_format.lower())))


def date_order(date_format: str) -> DateOrder:
    """The order that a word (`day-first`) or a pattern (`%d/%m/%Y`, `DD.MM.YY`) stands for."""
    word = re.sub(r"[-_ ]", "", date_format.lower())
    # Only the first three parts matter: a later M is the minutes of a time.
    parts = re.findall(r"d+|m+|y+", re.sub(r"%b|mon(th)?", "m", date_format.lower().replace("%f", "ymd")))
    order = _ORDER_NAMES.get(word) or _ORDER_NAMES.get("".join(part[0] for part in parts[:3]))
    if order is None:
        raise InputError(
            f"{date_format!r} is not a date format. Give day-first, month-first, year-first, eurocat, excel, "
            "or a pattern such as DD/MM/YYYY."
        )
    return order
