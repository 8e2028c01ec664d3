"""Figures as words and rounded text. Rounding never makes a figure look like all or none when it is not.

Numbers and dates follow the language being spoken. Babel is loaded only for one that is not English.
"""

from collections.abc import Callable, Iterable, Mapping
from datetime import date

from estimation.result import Interval
from register.period import Period
from reports.language import _, spoken

NO_FIGURE = "–"
AT_FOUND = "The model expects fewer cases than were already found, so this is no proof that none are missing."
# Not strftime's, which follow the machine's locale.
MONTHS = "January February March April May June July August September October November December"


def percent(share: float | None, digits: int = 0) -> str:
    if share is None:
        return NO_FIGURE
    rounded, step = round(100 * share, digits), 10**-digits
    if rounded == 100 and share < 1:
        return _("over {share}", share=_hundredths(100 - step, digits))
    if rounded == 0 and share > 0:
        return _("under {share}", share=_hundredths(step, digits))
    return _hundredths(rounded, digits)


def _hundredths(value: float, digits: int) -> str:
    if spoken().english:
        return f"{value:.{digits}f}%"
    from babel import Locale

    pattern = Locale.parse(spoken().locale).percent_formats[None]
    return f"{pattern.prefix[0]}{number(value, digits)}{pattern.suffix[0]}"


def fine_percent(share: float | None) -> str:
    return percent(share, 1)


def given_percent(share: float) -> str:
    """A share that was set and not measured, such as a target, with all its digits."""
    return _hundredths(100 * share, len(f"{100 * share:g}".partition(".")[2]))


def number(value: float | None, digits: int = 0) -> str:
    if value is None:
        return NO_FIGURE
    if spoken().english:
        return f"{value:z,.{digits}f}".replace("-", "−")
    from babel.numbers import format_decimal

    return format_decimal(f"{value:z.{digits}f}", f"#,##0.{'0' * digits}".rstrip("."), spoken().locale)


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
        return "" if interval.upper is None else _("up to {high}", high=form(interval.upper))
    if interval.upper is None:
        return _("{low} or more", low=form(interval.lower))
    return from_to(form(interval.lower), form(interval.upper))


def from_to(low: str, high: str) -> str:
    return _("{low} to {high}", low=low, high=high)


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
    if spoken().english:
        return f"{MONTHS.split()[day.month - 1]} {day.year}"
    from babel.dates import format_skeleton

    return format_skeleton("yMMMM", day, locale=spoken().locale)


def short_month(day: date) -> str:
    if spoken().english:
        return MONTHS.split()[day.month - 1][:3]
    from babel.dates import format_date

    return format_date(day, "LLL", spoken().locale).rstrip(".")


def long_date(day: date) -> str:
    if spoken().english:
        return f"{day.day} {month(day)}"
    from babel.dates import format_date

    return format_date(day, "long", spoken().locale)


def period_dates(period: Period) -> str:
    return from_to(month(period.start), month(period.end)) if period.start and period.end else "all dates"
