"""The register's late cases, and its cases beside those expected."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from estimation.expected.result import Expectation, ExpectedCases
from estimation.result import Interval
from reports.charts.canvas import Chart
from reports.charts.maturity import maturity_plot
from reports.parts import Cell, KeyFigure, Row, Table, count_cell, interval_cell
from reports.wording import NO_FIGURE, counted, fine_percent, limits, listed, long_date, number, percent, ratio
from results.result import Results
from results.timeliness.result import Timeliness

_DELAYS = ("Half within (days)", "Nine in ten within (days)")


@dataclass(frozen=True)
class Lateness:
    finding: str
    figures: Sequence[KeyFigure]
    speed: str
    lag: str
    chart: Chart
    by_month: Table
    sources: Table
    units: Table | None


@dataclass(frozen=True)
class Expected:
    finding: str
    left_out: Sequence[str]
    table: Table | None


def _lost(results: Results, timeliness: Timeliness) -> Interval:
    """Rounded so that with those still to come it adds up to the missing cases as they are shown."""
    if timeliness.likely_lost.estimate is None:
        return timeliness.likely_lost
    missing, due = results.estimates[0].missing.estimate or 0, timeliness.still_to_come.estimate or 0
    return replace(timeliness.likely_lost, estimate=round(missing) - round(due))


def lateness_sentence(results: Results, timeliness: Timeliness) -> str:
    due, lost = timeliness.still_to_come.estimate, _lost(results, timeliness).estimate
    missing = results.estimates[0].missing.estimate
    if due is None:
        return "The dates of receipt are too few to tell how many cases are still to come."
    if round(due) == 0:
        return "Hardly any of the period’s cases are still to come, so those missing are likely to stay lost."
    if lost is not None:
        return (
            f"Of the {number(missing)} or so missing cases, about {number(due)} should still come, and about "
            f"{number(lost)} are likely to stay lost."
        )
    return f"About {counted(due, 'more case')} of this period should still come." + (
        ""
        if missing is None
        else " That is more than the overlaps show as missing: it is too early to tell how many are lost."
    )


def lateness_of(results: Results, timeliness: Timeliness) -> Lateness:
    final = timeliness.final_completeness.estimate
    title = "Completeness" if final else "Share of the cases that will be found"
    shares = [share * (final or 1) for share in timeliness.arrived_by_month]
    speed = (
        f"Of the cases that the register will hear of, half are in within {counted(timeliness.median, 'day')} of their "
        f"date, and nine in ten within {number(timeliness.p90)}."
    )
    figures = (
        ("Still to come", timeliness.still_to_come, number),
        ("Likely to stay lost", _lost(results, timeliness), number),
        ("Completeness in the end", timeliness.final_completeness, fine_percent),
    )
    return Lateness(
        finding=lateness_sentence(results, timeliness),
        figures=[
            KeyFigure(name, form(it.estimate), limits(it, form))
            for name, it, form in figures
            if it.estimate is not None
        ],
        speed=f"{speed} The extract’s last receipt was on {long_date(timeliness.as_of)}.",
        lag=(
            f"These delays call for `lag_quarters: {timeliness.lag_quarters}` under `period` in the settings: that "
            "long after a period ends, too few cases are still to come to matter."
        ),
        chart=maturity_plot(shares, final or 1, title, f"{title}, by months since the case’s date. {speed}"),
        by_month=Table(
            "The chart’s figures, by month",
            ("Months", title),
            [Row(str(month), [Cell(percent(share))]) for month, share in enumerate(shares)],
        ),
        sources=Table(
            "Delay of each source’s spontaneous notifications",
            ("Source", *_DELAYS),
            [Row(each.source, [count_cell(each.median), count_cell(each.p90)]) for each in timeliness.sources],
            "From the case’s date, allowing for the long delays that cannot have been seen yet.",
        ),
        units=Table(
            "Delay until each unit’s cases are first heard of",
            ("Unit", *_DELAYS),
            [
                Row(
                    each.unit,
                    [count_cell(each.median), count_cell(each.p90)],
                    notes=["Slow"] * each.slow,
                    strong=each.slow,
                )
                for each in timeliness.units
            ],
        )
        if timeliness.units
        else None,
    )


def expected_of(results: Results, whole: ExpectedCases) -> Expected | None:
    parts = [("Whole register", whole), *((unit.unit, unit.expected_cases) for unit in results.units)]
    kinds = {
        title: name
        for title, name in (("earlier years", "by_history"), ("population", "by_population"))
        if any(part and getattr(part, name) for _, part in parts)
    }
    left_out = [caveat.message for caveat in whole.left_out]
    if not kinds:
        return Expected("", left_out, None) if left_out else None
    rows, short = [], []
    for name, part in parts:
        if part:
            comparisons = [getattr(part, kind) for kind in kinds.values()]
            low = any(each and each.low for each in comparisons)
            cells = [_found(part), *(cell for each in comparisons for cell in _cells(each))]
            rows.append(Row(name, cells, notes=["Clearly fewer"] * low, strong=low))
            short += ["the whole register" if part is whole else name] * low
    note = "The ratio is the cases found and still to come, over those expected."
    if "population" in kinds:
        by = f", allowing for {listed(whole.standardised_by)}" if whole.standardised_by else ""
        note += f" By population, a unit is held to the other units’ rate{by}, and the register to the reference rate."
    return Expected(
        f"Clearly fewer cases than expected: {listed(short)}." if short else "No count is clearly below that expected.",
        left_out,
        Table(
            "Cases found, beside those expected",
            ("Unit", "Found", *(title for kind in kinds for title in (f"Expected by {kind}", "Ratio"))),
            rows,
            note,
        ),
    )


def _found(part: ExpectedCases) -> Cell:
    return Cell(number(part.found), f"and {number(part.still_to_come)} to come" if round(part.still_to_come) else "")


def _cells(expectation: Expectation | None) -> list[Cell]:
    if expectation is None:
        return [Cell(NO_FIGURE)] * 2
    return [count_cell(expectation.expected), interval_cell(expectation.ratio, ratio)]
