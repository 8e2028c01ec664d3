"""Columns of dates. The order of day and month is decided for a whole column, and never guessed."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from estimation.errors import InputError
from estimation.result import Caveat
from intake.formats.stored_dates import DAY_ZERO, StataOrSasSheet
from intake.sheets.columns import distinct, recode
from intake.sheets.problems import on_lines
from intake.sheets.sheet import Sheet
from intake.values.date_forms import EXCEL_DAY_ZERO, NO_DATE, Day, month_in_digits, readings
from register.file_options import DateOrder, date_order, names_months

_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first", "year-first", "excel")
_TIME = (
    r"(?i)(,? +(at )?|[T:_])\d\d?(:\d\d(:\d\d([.,]\d+)?)?|\.\d\d\.\d\d) ?([ap]\.?m\.?)?"
    r" ?(z|utc|gmt|[bce]{1,2}[sd]?t)? ?([+-]\d\d(:?\d\d)?)?$"
)
_SERIAL_TIME = r"^(\d{5})[.,]\d*[1-9]\d*$"
_ZERO_DECIMALS = r"^(\d{4,8})[.,]0+$"
_SHORT_YEAR = re.compile(r"%y|(?i:(?<!y)yy(?!y)|eurocat|day.?first|month.?first)")
_SCATTER_YEARS = 3
_NEAR_YEARS = 5
_DECADES = 30
_OLD = 1940
_TELLING_DATES = 10
_TELLING_MONTHS = 4


@dataclass(frozen=True, eq=False)
class Dates:
    days: NDArray[np.datetime64]
    """NaT where the cell is empty or unreadable."""
    unreadable: NDArray[np.bool_]
    partial: NDArray[np.bool_]
    """The day or the month is unknown, and was filled in."""
    short_year: NDArray[np.bool_]
    """The year has two digits, and the century was filled in."""
    notes: tuple[Caveat, ...] = ()


def read_dates(
    columns: Sequence[tuple[Sheet, str | None]], date_format: str | None = None, latest_year: int | None = None
) -> list[Dates]:
    """Read each `(sheet, heading)`. A column that does not show its order takes the one that all others show.

    A year of two digits falls no later than `latest_year`: by default next year, for expected dates of delivery.
    """
    latest_year = latest_year or date.today().year + 1
    written = [_Written(sheet, heading, latest_year, date_format) for sheet, heading in columns]
    if date_format is not None:
        return [column.read(date_order(date_format)) for column in written]
    possible = [column.possible_orders() for column in written]
    shown = {orders[0] for orders in possible if len(orders) == 1}
    problems, dates = [], []
    for column, orders in zip(written, possible, strict=True):
        borrowed = [order for order in orders if order in shown]
        if (len(borrowed) != 1 or column.may_be_months) and column.differs_between(orders):
            problems.append(column.doubt(orders))
        else:
            dates.append(column.read(next(iter(borrowed or orders), None)))
    if problems:
        raise InputError(*problems)
    return dates


def sample_days(texts: Sequence[str]) -> list[date]:
    """Some reading of each text that has one, to tell whether a column holds dates at all."""
    latest_year = date.today().year + 1
    days = [
        (len(text) == 6 and month_in_digits(text, latest_year))
        or next(iter(readings(text, latest_year).values()), None)
        for text in _without_times(pa.array(texts, pa.string())).to_pylist()
    ]
    return [day.date for day in days if day]


def _without_times(texts: pa.Array) -> pa.Array:
    """Done before all else: with their times, a million rows are a million distinct values."""
    for pattern, replacement in ((_TIME, ""), (_ZERO_DECIMALS, r"\1"), (_SERIAL_TIME, r"\1.5")):
        texts = pc.replace_substring_regex(texts, pattern, replacement)
    return texts


def _years_near(days: Sequence[date]) -> range:
    return range(min(days).year - _NEAR_YEARS, max(days).year + _NEAR_YEARS + 1) if days else range(0)


class _Written:
    """One column of one sheet, with every reading of each of its distinct values."""

    def __init__(self, sheet: Sheet, heading: str | None, latest_year: int, date_format: str | None) -> None:
        self.sheet, self.heading = sheet, heading
        column = sheet.column(heading)
        self.column = recode(column, _without_times(distinct(column)))
        self.texts: list[str] = self.column.categories.tolist()
        self.readings = [{} if text in NO_DATE else readings(text, latest_year) for text in self.texts]
        self.notes: list[Caveat] = []
        self.may_be_months = False
        if isinstance(sheet, StataOrSasSheet) and not (date_format and date_order(date_format) == "excel"):
            self._count_from(DAY_ZERO, latest_year)
        self._settle_months(latest_year, date_format)
        self._settle_serials()
        self.plain = [found[None].date for found in self.readings if None in found and found[None].day_known]
        """The dates that need no order."""
        self._drop_stray_numbers()
        self._refuse_half_converted()

    def possible_orders(self) -> list[DateOrder]:
        """Those that read most values; none if the order plays no part."""
        read = Counter(order for found in self.readings for order in found if order)
        orders = [order for order in _ORDERS if read[order] == max(read.values(), default=None)]
        if (
            len(orders) > 1
            and "year-first" in orders
            and self._years("year-first") > self._years(orders[0]) + _SCATTER_YEARS
        ):
            # 15/03/24 could be 24 March 2015, but then the days would be taken for years and scatter over decades.
            orders.remove("year-first")
        if (
            "excel" in orders
            and len(self.texts) >= _TELLING_DATES
            and len({text[0] for text in self.texts if text}) == 1
        ):
            # 41153 could be 4 November 1953, but then every case would fall on a 4th, over many decades.
            orders = [order for order in orders if order == "excel" or self._years(order) < _DECADES]
        self._refuse_mixture(orders)
        return orders

    def differs_between(self, orders: Sequence[DateOrder]) -> bool:
        return self.may_be_months or any(len({found.get(order) for order in orders}) > 1 for found in self.readings)

    def doubt(self, orders: Sequence[DateOrder]) -> str:
        formats = [*orders, *(["YYYYMM"] if self.may_be_months else [])]
        choices = " or ".join(f"`date_format: {one}`" for one in formats)
        return (
            f'{self.sheet.name}: the dates in column "{self.heading}" can be read in more than one way, and none of '
            f"them shows which is meant. Set {choices}."
        )

    def read(self, order: DateOrder | None) -> Dates:
        days = [self._day(found, order) for found in self.readings]
        values = np.array([day.date if day else None for day in days], dtype="datetime64[D]").astype("datetime64[s]")
        unreadable = np.array(
            [not day and text not in NO_DATE for day, text in zip(days, self.texts, strict=True)], bool
        )
        vague = np.array([day is not None and not day.month_known for day in days], bool)[self.column.codes]
        message = (
            f'{self.sheet.name}: the date in column "{self.heading}" has a year but no month on '
            f"{on_lines(self.sheet.lines[vague])}. It was put in the middle of its year, which is right for periods "
            "that end with a fourth quarter, and may not be for others."
        )
        notes = (*self.notes, *([Caveat("month_unknown", message)] if vague.any() else []))
        partial = np.array([day is not None and not day.day_known for day in days], bool)
        short_year = np.array([day is not None and not day.century_known for day in days], bool)
        rows = self.column.codes
        return Dates(values[rows], unreadable[rows], partial[rows], short_year[rows], notes)

    @staticmethod
    def _day(found: dict[DateOrder | None, Day], order: DateOrder | None) -> Day | None:
        # Among typed dates, a cell that has lost its format shows a serial number, which nothing else can be.
        return found.get(None) or found.get(order) or (found["excel"] if list(found) == ["excel"] else None)

    def _years(self, order: DateOrder) -> int:
        years = [found[order].date.year for found in self.readings if order in found]
        return max(years) - min(years)

    def _count_from(self, day_zero: date, latest_year: int) -> None:
        """Bare numbers in a Stata or SAS file count its own days, unless that puts them in the future."""
        numbers = {place: text for place, text in enumerate(self.texts) if text not in NO_DATE}
        if not all(re.fullmatch(r"-?[0-9]{1,5}", text) for text in numbers.values()):
            return
        days = {place: day_zero + timedelta(int(text)) for place, text in numbers.items()}
        future = sum(day.year > latest_year for day in days.values())
        if any("excel" in found for found in self.readings) and 2 * future < len(days):
            for place, day in days.items():
                self.readings[place] = {None: Day(day)} if 1880 <= day.year <= latest_year else {}
            message = (
                f'{self.sheet.name}: column "{self.heading}" holds numbers without a date format. They were read as '
                f"days since {day_zero}, as in Stata and SAS. If they came from Excel, set `date_format: excel`."
            )
            self.notes.append(Caveat("date_format_guessed", message))

    def _settle_months(self, latest_year: int, date_format: str | None) -> None:
        """201203 is March 2012 in one column, and 20 December 2003 or 3 December 2020 in another."""
        whole = [
            day.date
            for text, found in zip(self.texts, self.readings, strict=True)
            for order, day in found.items()
            if day.century_known and order != "excel" and len(text) > 4
        ]
        years = _years_near(whole) if whole else range(latest_year + 1)
        months = {
            place: month_in_digits(text, latest_year)
            for place, (text, found) in enumerate(zip(self.texts, self.readings, strict=True))
            if text.isdigit() and text not in NO_DATE and len(text) in (5, 6)
            if not ("excel" in found and found["excel"].date.year in years)
        }
        fitting = [month.date for month in months.values() if month and month.date.year in years]
        given = date_format or ""
        if not names_months(given):
            if not fitting or len(fitting) <= (0.5 if whole else 0.9) * len(months):
                return
            as_told = [self.readings[place].get(date_order(given)) for place in months] if given else [None]
            if all(day and day.date.year in years for day in as_told) and _SHORT_YEAR.search(given):
                return
            several = len(fitting) >= _TELLING_MONTHS and len({month.month for month in fitting}) > 2
            # Months that no order can read as days need no other witness.
            if not whole and not several and all(self.readings[place] for place in months):
                self.may_be_months = not given
                return
        for place, month in months.items():
            self.readings[place] = {None: month} if month else {}

    def _settle_serials(self) -> None:
        """Beside dates such as 25/03/2024, a number is one that a spreadsheet converted, and shows no order."""
        written = [
            found[order].date
            for text, found in zip(self.texts, self.readings, strict=True)
            for order in _ORDERS[:2]
            if order in found and not text.isdigit()
        ]
        years = _years_near(written)
        for number, found in enumerate(self.readings):
            if "excel" in found and found["excel"].date.year in years:
                self.readings[number] = {None: found["excel"]}
        # Births before May 1927 have serials of four digits, which show themselves by not being years.
        short = [number for number, text in enumerate(self.texts) if re.fullmatch("[1-9][0-9]{3}", text)]
        serials = [found["excel"].date.year for found in self.readings if "excel" in found]
        if min(serials, default=_OLD) < _OLD and not written and not all(self.readings[number] for number in short):
            for number in short:
                self.readings[number] = {"excel": Day(EXCEL_DAY_ZERO + timedelta(int(self.texts[number])))}

    def _drop_stray_numbers(self) -> None:
        """Among mostly plain dates, a number is a date that lost its format only if it lies near them."""
        if 2 * len(self.plain) < sum(map(bool, self.readings)) or not self.plain:
            return
        years = _years_near(self.plain)
        for number, found in enumerate(self.readings):
            if "excel" in found:
                self.readings[number] = {order: day for order, day in found.items() if day.date.year in years}

    def _refuse_half_converted(self) -> None:
        """A spreadsheet set to the other order swaps day and month where it can, and leaves the rest as text."""
        as_text = [found for found in self.readings if found.keys() & {"day-first", "month-first"}]
        days = {day.day for day in self.plain}
        only_early = len(self.plain) >= _TELLING_DATES and len(days) > 2 and max(days) <= 12
        if only_early and as_text and not any({"day-first", "month-first"} <= found.keys() for found in as_text):
            raise InputError(
                f'{self.sheet.name}: in column "{self.heading}" days up to the 12th are written in one way and later '
                "days in another. A spreadsheet has most likely swapped day and month in the first. Export the "
                "extract again, and use it without saving it from a spreadsheet."
            )

    def _refuse_mixture(self, orders: Sequence[DateOrder]) -> None:
        """A few dates in the other order are slips, and unreadable. With many, those that fit both cannot be read."""
        only = [
            np.array([one in found and other not in found for found in self.readings], bool)
            for one, other in (("day-first", "month-first"), ("month-first", "day-first"))
        ]
        fewer, more = sorted(int(values.sum()) for values in only)
        if {"day-first", "month-first"} & set(orders) and fewer > 1 and fewer * 4 >= more:
            day_first, month_first = (on_lines(self.sheet.lines[values[self.column.codes]]) for values in only)
            raise InputError(
                f'{self.sheet.name}: the dates in column "{self.heading}" have the day first on {day_first} and the '
                f"month first on {month_first}. Export them in one format, and name it as `date_format`."
            )
