"""The ways in which one date is written, and what it means in each order of day, month and year."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from register.file_options import DateOrder

NO_DATE = frozenset(
    {"", "NA", "NULL", "NaT", "NaN", "nan", ".", "\\N", "99999", "999999", "99999999", "0000-00-00", "00000000"}
)
"""What R, SQL, pandas, Stata and EUROCAT write where there is no date."""

EXCEL_DAY_ZERO = date(1899, 12, 30)
_EXCEL_LAST_DAY = 73_050
_UNKNOWN = 99
# English, German, French, Spanish, Italian, Dutch, Portuguese and the Scandinavian languages, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco marts",
    "april avril abril aprile",
    "may mai mayo maggio mei maio maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_FILLERS = re.compile(r"(?<=[0-9])(st|nd|rd|th|er)\b|\b(of|de)\b")
# An unknown day or month, as trials and hospital systems write it: UNMAR2024, 2024-03-XX, ??/03/2024, 2024---25.
_LEFT_OPEN = re.compile(
    r"(?<![a-z])(unk|un|uk|nk|xxx?)(?![a-z])|^(un|uk|nk|xx)(?=[a-z]{3}[0-9])|(?<=^un)unk|(?<=^[0-9]{4})(xx(?=xx$))"
    r"|(?<=^[0-9]{4}xx)xx$|\?\?|\*\*|__|^--(?=[/. ])|(?<=[/.])--|(?<=^[0-9]{6})--$|(?<=^[0-9]{4}-)-(?=-[0-9])"
)
_PARTS = re.compile(r"[0-9]+|[a-z]+")


@dataclass(frozen=True)
class Day:
    """A date. Where only its month is known it is the 15th, and where only its year, 1 July."""

    date: date
    day_known: bool = True
    month_known: bool = True
    century_known: bool = True


def readings(text: str, latest_year: int) -> dict[DateOrder | None, Day]:
    """What the text means in each order in which it is a date; under None if the order makes no difference.

    A year of two digits is the last with those digits up to `latest_year`.
    """
    text = (
        text.lower()
        if text.isascii()
        else unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    )
    text = text if text.isdigit() else _LEFT_OPEN.sub("99", text)
    if not re.fullmatch(r"[0-9a-z ,./-]{4,40}", text) or text.startswith("-"):
        return {}
    found: dict[DateOrder | None, Day | None]
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text):
        found = {"excel": _serial(int(text[:5]))}
        # A spreadsheet drops the zero from 010324.
        found |= _in_digits("0" + text, latest_year) if text.isdigit() else {}
    elif text.isdigit():
        found = _in_digits(text, latest_year)
    else:
        found = _in_parts(_PARTS.findall(_FILLERS.sub(" ", _WEEKDAY.sub("", text))), latest_year)
    return {order: day for order, day in found.items() if day}


def month_in_digits(text: str, latest_year: int) -> Day | None:
    """What `202403` or `032024` means if it is a month. Only the rest of its column can tell whether it is."""
    if not (text.isascii() and text.isdigit() and len(text) in (5, 6)):
        return None
    text = text.zfill(6)
    months = (_day(text[:4], text[4:], "99", latest_year), _day(text[2:], text[:2], "99", latest_year))
    return next((month for month in months if month and month.date.year <= latest_year), None)


def _serial(number: int) -> Day | None:
    return Day(EXCEL_DAY_ZERO + timedelta(number)) if 10_000 <= number <= _EXCEL_LAST_DAY else None


def _in_digits(text: str, latest_year: int) -> dict[DateOrder | None, Day | None]:
    if len(text) == 4:
        return {None: _day(text, "99", "99", latest_year)}
    if len(text) == 14:
        return {None: _day(text[:4], text[4:6], text[6:8], latest_year)}
    if len(text) not in (6, 7, 8):
        return {}
    text = text.zfill(8) if len(text) == 7 else text
    # Of the forms with a year of two digits, only EUROCAT's is known to have 99 for an unknown part.
    short = len(text) == 6
    coded = (short and text[2:4] == "99") or (text[:2] == "99" and text[2:4] != "99")
    return {
        "day-first": _day(text[4:], text[2:4], text[:2], latest_year),
        "month-first": None if coded else _day(text[4:], text[:2], text[2:4], latest_year),
        "year-first": None if short and text.endswith("99") else _day(text[:-4], text[-4:-2], text[-2:], latest_year),
    }


def _in_parts(parts: list[str], latest_year: int) -> dict[DateOrder | None, Day | None]:
    match parts:
        case [year, "q", "1" | "2" | "3" | "4" as quarter] | ["q", "1" | "2" | "3" | "4" as quarter, year]:
            return {None: _day(year, str(3 * int(quarter) - 1), "99", latest_year)}
        case [year, "h", "1" | "2" as half]:
            return {None: _day(year, str(6 * int(half) - 3), "99", latest_year)}
        case [year] if len(year) == 4:
            return {None: _day(year, "99", "99", latest_year)}
        case [first, last] if len(first) == 4 and first.isdigit():
            return {None: _day(first, last, "99", latest_year)}
        case [first, last] if len(last) == 4:
            return {None: _day(last, first, "99", latest_year)}
        case [first, middle, last] if len(first) == 4 and first.isdigit():
            return {None: _day(first, middle, last, latest_year)}
        case [first, middle, last] if first.isalpha():
            return {None: _day(last, first, middle, latest_year)}
        case [first, middle, last] if middle.isalpha():
            return {None: _day(last, middle, first, latest_year)}
        case [first, middle, last]:
            return {
                "day-first": _day(last, middle, first, latest_year),
                "month-first": _day(last, first, middle, latest_year),
                "year-first": _day(first, middle, last, latest_year) if len(middle) == len(last) == 2 else None,
            }
    return {}


def _day(year: str, month: str, day: str, latest_year: int) -> Day | None:
    if not (year.isdigit() and day.isdigit() and len(year) in (2, 4) and len(day) <= 2):
        return None
    full_year = int(year) if len(year) == 4 else latest_year - (latest_year - int(year)) % 100
    number = int(month) if month.isdigit() and len(month) <= 2 else _month_named(month)
    if not 1880 <= full_year < 2100:
        return None
    # Beside a year of two digits, 00 could be the year itself.
    day_known = int(day) != _UNKNOWN and not (day == "00" and len(year) == 4)
    if number == _UNKNOWN or (month == "00" and len(year) == 4 and not day_known):
        return (
            Day(date(full_year, 7, 1), False, False, len(year) == 4) if not day_known or 1 <= int(day) <= 31 else None
        )
    try:
        return Day(date(full_year, number, int(day) if day_known else 15), day_known, True, len(year) == 4)
    except ValueError:
        return None


@cache
def _month_named(word: str) -> int:
    """0 unless the word is the start of the names of one month only."""
    months = [
        number for number, names in enumerate(_MONTH_NAMES, 1) if any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(months) == 1 and len(word) >= 3 else 0
