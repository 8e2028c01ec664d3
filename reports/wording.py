"""Figures as words and rounded text. Rounding never makes a figure look like all or none when it is not."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date

from estimation.result import Interval
from register.period import Period

NO_FIGURE = "–"
AT_FOUND = "The model expects fewer cases than were already found, so this is no proof that none are missing."
# Not strftime's, which follow the machine's locale.
MONTHS = "January February March April May June July August September October November December"


def percent(share: float | None, digits: int = 0) -> str:
    if share is None:
        return NO_FIGURE
    rounded, step = round(100 * share, digits), 10**-digits
    if rounded == 100 and share < 1:
        return f"over {100 - step:.{digits}f}%"
    if rounded == 0 and share > 0:
        return f"under {step:.{digits}f}%"
    return f"{rounded:.{digits}f}%"


def fine_percent(share: float | None) -> str:
    return percent(share, 1)


def given_percent(share: float) -> str:
    """A share that was set and not measured, such as a target, with all its digits."""
    return f"{100 * share:g}%"


def number(value: float | None, digits: int = 0) -> str:
    return NO_FIGURE if value is None else f"{value:z,.{digits}f}".replace("-", "−")


def signed(value: float | None, digits: int = 0) -> str:
    return ("+" if value is not None and round(value, digits) > 0 else "") + number(value, digits)


def ratio(value: float | None) -> str:
    """About three significant digits, for rates and ratios."""
    if value is not None and 0 < value < 0.005:
        return "under 0.01"
    return number(value, 2 if value is None or abs(value) < 10 else 1 if abs(value) < 100 else 0)


def limits(interval: Interval, form: Callable[[float], str] = number) -> str:
    """Empty when the interval has neither limit."""
    if interval.lower is None:
        return "" if interval.upper is None else f"up to {form(interval.upper)}"
    if interval.upper is None:
        return f"{form(interval.lower)} or more"
    return f"{form(interval.lower)} to {form(interval.upper)}"


def with_limits(interval: Interval, form: Callable[[float], str] = number) -> str:
    if interval.estimate is None:
        return NO_FIGURE
    span = limits(interval, form)
    return f"{form(interval.estimate)} ({span})" if span else form(interval.estimate)


def counted(count: float, noun: str) -> str:
    return f"{number(count)} {noun}{'' if round(count) == 1 else 's'}"


def listed(names: Iterable[str], joint: str = "and") -> str:
    *others, last = list(names) or [""]
    return f"{', '.join(others)} {joint} {last}" if others else last


def stratum_name(stratum: Mapping[str, str]) -> str:
    return ", ".join(f"{attribute}: {value}" for attribute, value in stratum.items()) or "Whole register"


def month(day: date) -> str:
    return f"{MONTHS.split()[day.month - 1]} {day.year}"


def long_date(day: date) -> str:
    return f"{day.day} {month(day)}"


def period_dates(period: Period) -> str:
    return f"{month(period.start)} to {month(period.end)}" if period.start and period.end else "all dates"
