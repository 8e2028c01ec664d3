"""Quarters, and the window of quarters that an audit covers."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Annotated

from pydantic import ConfigDict, Field

from estimation.errors import InputError
from register.settings import Settings

NO_QUARTER = -1


def quarter_of(day: date) -> int:
    """Quarters are numbered on from year 0, so that neighbours differ by one."""
    return day.year * 4 + (day.month - 1) // 3


def quarter_name(quarter: int) -> str:
    return f"{quarter // 4}Q{quarter % 4 + 1}"


def quarter_number(name: str) -> int:
    year, _, within = name.partition("Q")
    return int(year) * 4 + int(within) - 1


def first_day(quarter: int) -> date:
    return date(quarter // 4, quarter % 4 * 3 + 1, 1)


def last_day(quarter: int) -> date:
    return first_day(quarter + 1) - timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """A named window of case dates. The period `all` has no ends."""

    __pydantic_config__ = ConfigDict(populate_by_name=True)

    name: str
    start: Annotated[date | None, Field(alias="from")] = None
    end: Annotated[date | None, Field(alias="to")] = None

    @property
    def quarters(self) -> range | None:
        return range(quarter_of(self.start), quarter_of(self.end) + 1) if self.start and self.end else None


ALL = Period("all")


def resolve_period(name: str | None, settings: Settings, today: date) -> Period:
    """The period of that name, or by default the last whose notifications have had time to arrive."""
    if (name is None and settings.columns.date is None) or (name is not None and name.strip().lower() == ALL.name):
        return ALL
    last = quarter_of(today) - 1 - settings.period.lag_quarters if name is None else _named_quarter(name)
    if settings.columns.date is None:
        raise InputError(
            f"{settings.file.name}: the period {name} needs case dates, and `columns` names no `date` column. "
            "Name one, or use --period all."
        )
    return Period(quarter_name(last), first_day(last - settings.period.quarters + 1), last_day(last))


def _named_quarter(name: str) -> int:
    match = re.fullmatch(r"([12][0-9]{3})[- ]?Q([1-4])", name.strip(), re.IGNORECASE)
    if not match:
        raise InputError(f"{name!r} is not a period. Give the period's last quarter, such as 2026Q3, or `all`.")
    return int(match[1]) * 4 + int(match[2]) - 1
