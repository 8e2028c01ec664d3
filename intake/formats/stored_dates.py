"""Dates in Stata, SAS and SPSS files: numbers, whose display format tells what they count and from when."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

import numpy as np
import pandas as pd

from intake.sheets.columns import cell_text
from intake.sheets.sheet import Sheet

DAY_ZERO = date(1960, 1, 1)
"""Of Stata and SAS."""
_SPSS_DAY_ZERO = date(1582, 10, 14)
_DAY = 86_400
_ISO = "(E|B|IS|ND)8601"
# Three letters before DF name a language.
_SAS_SECONDS = (
    rf"DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC|WEEKV)|{_ISO}(D[TNXZ]|LX)|NLDATM\w*|\w{{3}}DFDT"
    r"|JDATEYTW?|JNENGOTW?"
)
_SAS_TIME = rf"TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|{_ISO}(T[MXZ]|LZ)|NLTIM(E|AP)|JTIME\w*"
_SAS_DAYS = (
    r"DATE|DAY|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQ|YYQR)[BCDNPS]?|YYQZ|MONYY|YYMON|MONNAME|MONTH|QTRR?|YEAR|DOWNAME"
    rf"|(WEEK|WORD)DAT[EX]|WEEKDAY|(YY)?WEEK[UVW]|JULIAN|JULDAY|PDJUL[GI]|{_ISO}DA|NLDATE\w*"
    r"|\w{3}DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)|MINGUO|J?NENGOW?|HDATE|HEBDATE|JDATE\w+"
)
_SPSS_SECONDS = r"[AEJS]?DATE|QYR|MOYR|WKYR|DATETIME|YMDHMS"
_SPSS_TIME = r"[DM]?TIME"
# The quarters that ended with a leap second, which Stata's %tC counts.
_LEAP_SECONDS = (
    "1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07 1985-07 1988-01 "
    "1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01"
)
_LEAPS = (np.array(_LEAP_SECONDS.split(), "datetime64[s]") - np.datetime64(DAY_ZERO)).astype(np.int64)
_LEAPS += np.arange(len(_LEAPS))


@dataclass(frozen=True, eq=False, repr=False)
class StataOrSasSheet(Sheet):
    """A bare number in a column of dates counts from `DAY_ZERO`, not from the day that spreadsheets count from."""


def dates_as_text(numbers: pd.Series, kind: str, display: str | None, labelled: Collection[object]) -> pd.Series:
    """The column as it is, unless its format is one of dates or times. Numbers that are `labelled` stay codes."""
    unit = _unit(kind, display or "") if numbers.dtype.kind in "fiu" or numbers.dtype == object else None
    if unit is None or pd.api.types.infer_dtype(numbers) == "string":
        return numbers
    values, zero = numbers.to_numpy(float, na_value=np.nan), _SPSS_DAY_ZERO if kind == "sav" else DAY_ZERO
    coded = np.isin(values, [code for code in labelled if isinstance(code, int | float)])
    if unit in ("c", "C"):
        values = values / 1000
        values -= np.searchsorted(_LEAPS, values, side="right") if unit == "C" else 0
    if unit in ("c", "C", "time"):
        # A format that shows only the time may stand on a whole date.
        unit = "time" if np.nanmedian(np.abs(np.append(values, 0))) < 1000 * _DAY and unit == "time" else "seconds"
        unit = "time" if not ((values < 0) | (values >= _DAY)).any() else unit
    if unit == "seconds":
        values, unit = values / _DAY, "d"
    codes, distinct = pd.factorize(np.floor(values), use_na_sentinel=False)
    texts = np.array([_text(partial(_WRITERS[unit], zero), value) for value in distinct], dtype=object)[codes]
    texts[coded] = [cell_text(code) for code in numbers[coded]]
    return pd.Series(texts, numbers.index, dtype="str")


def _unit(kind: str, display: str) -> str | None:
    """Stata's letter for it, or `seconds` since day zero, or a `time` in seconds."""
    if kind == "dta":
        found = re.match(r"%-?(?:t([cCdwmqhyb])|d)", display)
        return found and (found[1] or "d")
    word = re.sub(r"[0-9]*(\.[0-9]*)?$", "", display.strip().upper())
    units = (
        {"seconds": _SPSS_SECONDS, "time": _SPSS_TIME}
        if kind == "sav"
        else {"seconds": _SAS_SECONDS, "time": _SAS_TIME, "d": _SAS_DAYS}
    )
    return next((unit for unit, formats in units.items() if re.fullmatch(formats, word)), None)


def _text(write: Callable[[int], object], value: float) -> str:
    try:
        return "" if np.isnan(value) else str(write(int(value)))
    except (OverflowError, ValueError):
        # As a bare number it might pass for a date of another kind.
        return "no date"


_WRITERS: dict[str, Callable[[date, int], object]] = {
    "d": lambda zero, days: zero + timedelta(days),
    # Stata's years have 52 weeks, and each starts a new one.
    "w": lambda zero, weeks: date(zero.year + weeks // 52, 1, 1) + timedelta(7 * (weeks % 52)),
    "m": lambda zero, months: f"{zero.year + months // 12}-{months % 12 + 1:02}",
    "q": lambda zero, quarters: f"{zero.year + quarters // 4}Q{quarters % 4 + 1}",
    "h": lambda zero, halves: f"{zero.year + halves // 2}H{halves % 2 + 1}",
    "y": lambda zero, year: year,
    # A business calendar lies in a file of its own.
    "b": lambda zero, days: f"business day {days}",
    "time": lambda zero, seconds: f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}",
}
