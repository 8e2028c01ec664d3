"""A unit's cases over time: by quarter, or by half-year or year where a quarter is too small to show."""

from collections.abc import Sequence
from dataclasses import dataclass

from register.period import quarter_number
from reports.disclosure.counts import Shown, between, show, show_parts, within
from results.units.result import Told, UnitQuarter, UnitResult

MAX_QUARTERS = 12
LENGTHS = (1, 2, 4)


@dataclass(frozen=True)
class ShownSpan:
    """`quarters` are numbered as in `register.period`."""

    quarters: range
    found: Shown
    in_period: bool
    provisional: bool


def spans_of(unit: UnitResult, threshold: int) -> tuple[ShownSpan, ...]:
    """The shortest at which every count is exact, or else the longest."""
    choices = span_choices(unit, threshold)
    return next(filter(all_exact, choices), choices[-1] if choices else ())


def span_choices(unit: UnitResult, threshold: int) -> list[tuple[ShownSpan, ...]]:
    """For each length, shortest first, the spans counted back from the period's end."""
    end = max((place + 1 for place, quarter in enumerate(unit.quarters) if quarter.in_period), default=0)
    quarters = unit.quarters[:end][-MAX_QUARTERS:]
    inside = sum(quarter.in_period for quarter in quarters)
    return [
        _spans(quarters[len(quarters) % length :], length, unit.found, threshold)
        for length in LENGTHS
        # A span across the period's start, less the period's total, would give the quarters before it.
        if length <= len(quarters) and (inside % length == 0 or inside == len(quarters))
    ]


def all_exact(spans: Sequence[ShownSpan]) -> bool:
    return all(span.found.exact and not span.found.hidden for span in spans)


def spans_as_told(unit: UnitResult, told: Told) -> tuple[ShownSpan, ...]:
    quarters = {quarter.quarter: quarter for quarter in unit.quarters}
    return tuple(
        ShownSpan(
            range(quarter_number(span.quarters[0]), quarter_number(span.quarters[-1]) + 1),
            within(span.low, span.high, told.small_count),
            quarters[span.quarters[0]].in_period,
            any(quarters[name].provisional for name in span.quarters),
        )
        for span in told.spans
    )


def year_before(spans: Sequence[ShownSpan]) -> Shown | None:
    """It says nothing that the spans do not. A period of over a year overlaps the year before, and has none."""
    wanted = {quarter - 4 for span in spans if span.in_period for quarter in span.quarters}
    earlier = [span for span in spans if not span.in_period and wanted.issuperset(span.quarters)]
    if not wanted or sum(len(span.quarters) for span in earlier) < len(wanted):
        return None
    if len(earlier) == 1:
        return earlier[0].found
    low, high = sum(span.found.low for span in earlier), sum(span.found.high for span in earlier)
    return None if any(span.found.hidden for span in earlier) else between(low, high)


def _spans(quarters: Sequence[UnitQuarter], length: int, found: int, threshold: int) -> tuple[ShownSpan, ...]:
    groups = [quarters[start : start + length] for start in range(0, len(quarters), length)]
    counts = [sum(quarter.found for quarter in group) for group in groups]
    inside = [count for count, group in zip(counts, groups, strict=True) if group[0].in_period]
    # The period's other cases, undated or too old for the chart, are what the spans leave of the total.
    _, *parts = show_parts([found - sum(inside), *inside], threshold)
    return tuple(
        ShownSpan(
            range(quarter_number(group[0].quarter), quarter_number(group[-1].quarter) + 1),
            parts.pop(0) if group[0].in_period else show(count, threshold),
            group[0].in_period,
            any(quarter.provisional for quarter in group),
        )
        for count, group in zip(counts, groups, strict=True)
    )
