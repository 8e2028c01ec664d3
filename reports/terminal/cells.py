"""Figures as short text, in ASCII so that any console shows them."""

from collections.abc import Callable

from estimation.result import Interval
from estimation.sensitivity.result import Figures

FIGURE_COLUMNS = ("missed", "total", "completeness")


def whole(number: float) -> str:
    return f"{number:,.0f}"


def percent(share: float) -> str:
    """Only a register with nothing missing reads 100%."""
    return f"{min(share, 0.999) if share < 1 else share:.1%}"


def decimal(number: float) -> str:
    """At least three significant digits."""
    return whole(number) if abs(number) >= 100 or number == 0 else f"{number:#.3g}"


def level_name(level: float) -> str:
    return f"{level * 100:g}%"


def limits(interval: Interval, show: Callable[[float], str] = whole) -> str:
    if interval.lower is None:
        return "no interval" if interval.upper is None else f"at most {show(interval.upper)}"
    if interval.upper is None:
        return f"{show(interval.lower)} or more"
    return f"{show(interval.lower)} to {show(interval.upper)}"


def with_limits(interval: Interval, show: Callable[[float], str] = whole) -> str:
    return "no estimate" if interval.estimate is None else f"{show(interval.estimate)} ({limits(interval, show)})"


def figure_cells(figures: Figures) -> list[str]:
    """The cells under FIGURE_COLUMNS, or the reason why there are none."""
    if figures.total.estimate is None:
        return [f"no estimate: {figures.reason}"]
    return [with_limits(figures.missed), whole(figures.total.estimate), with_limits(figures.completeness, percent)]


def stratum_name(stratum: dict[str, str]) -> str:
    return ", ".join(f"{attribute}: {value}" for attribute, value in stratum.items()) or "all cases"
