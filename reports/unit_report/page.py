"""The data of a unit's page: all that its template, built in or the register's own, is given."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from estimation.result import Interval
from reports.charts.canvas import Chart
from reports.charts.funnel import FunnelPlot, funnel_plot
from reports.charts.unit_bars import gauge_plot, sources_plot, spans_plot
from reports.disclosure.counts import fewer_than
from reports.disclosure.spans import ShownSpan
from reports.disclosure.unit import MIN_FUNNEL_POINTS, ShownUnit, funnel_points
from reports.language import _, own_words
from reports.parts import KeyFigure, Table, with_name
from reports.trend import Trend, trend_of
from reports.unit_report import notes, sentences, tables
from reports.wording import given_percent, percent
from results.result import Results
from results.steps import is_later, next_step
from results.units.result import UnitResult

MAX_TREND_POINTS, MAX_FIGURES = 8, 4
# The words that the front has for alerts and caveats. Caveats that do not fit are on the back.
ROOM_FOR_NOTES = 90
_AGREEING = {"lower": ("below", "far below"), "in line": ("within",), "higher": ("above", "far above")}


@dataclass(frozen=True)
class RegisterFigures:
    """What every unit's page shows of the register, worked out once for each language."""

    threshold: int
    completeness: Interval
    funnel: FunnelPlot | None
    others_drawn: bool
    trend: Trend | None


@dataclass(frozen=True)
class UnitPage:
    unit: str
    answer: str
    explanation: str
    action: str
    advice: str
    alerts: Sequence[str]
    """In full. `other_alerts` has, in brief, those that the answer and the action leave untold."""
    figures: Sequence[KeyFigure]
    comparison_chart: Chart | None
    sources: Table | None
    sources_chart: Chart | None
    quarters: Table | None
    """By quarter, half-year or year."""
    quarters_chart: Chart | None
    funnel_chart: Chart | None
    funnel_position: str
    funnel_figures: str
    shares: Table | None
    trend: Trend | None
    level: str
    small_count: str
    """Such as "fewer than 5". Empty when nothing is hidden."""
    provisional: bool
    estimated: bool
    other_alerts: Sequence[str]
    caveats: Sequence[str]
    more_caveats: Sequence[str]
    at_a_glance: Sequence[KeyFigure]
    more_figures: Sequence[KeyFigure]
    last_period: str
    last_action: str
    """What the report for `last_period` asked for, and what became of it. Empty if there was none."""
    funnel_agrees: bool
    """Whether the unit is in the funnel plot, beside others, and where the verdict would have it."""


def backdrop_of(results: Results, threshold: int) -> RegisterFigures:
    funnel, points = results.unit_model and results.unit_model.funnel, funnel_points(results.units, threshold)
    whole, plot, dotted = results.estimates[0], None, len(points) >= MIN_FUNNEL_POINTS
    if funnel and points:
        # The curves may begin at the smallest unit's size.
        limits = tuple(limit for limit in funnel.limits if limit.size >= threshold)
        plot = funnel_plot(replace(funnel, limits=limits), points, dotted)
    # The limits of a tiny register would give its count away.
    completeness = Interval() if whole.at_found or whole.found < threshold else whole.completeness
    trend = trend_of(results.trend[-MAX_TREND_POINTS:], counts=False)
    return RegisterFigures(threshold, completeness, plot, dotted, trend)


def unit_page(result: UnitResult, unit: ShownUnit, results: Results, register: RegisterFigures) -> UnitPage:
    """Every count is taken from `unit`. `result` gives only what holds none, such as the step to take."""
    step, last = result.next_step or next_step(result, results.period), result.last_step
    action, advice = sentences.action(unit, step, is_later(step, results.period))
    alerts = [alert for alert in unit.alerts if alert.source == step.source or not is_later(alert, results.period)]
    other_alerts = list(notes.other_alerts(alerts, step))
    caveats, more_caveats = _fitting(filter(None, notes.caveats(result, unit, results)), other_alerts)
    if register.completeness.estimate is not None:
        more_caveats += notes.of_the_register(unit.unit, results)
    target = results.target.completeness if results.target else None
    # Beside a shortfall, an estimate that cannot see it would read as comfort.
    leads = unit.completeness.estimate is not None and (not unit.shortfall or unit.comparison == "lower")
    figures = _figures(unit, register)
    unsaid = "missing" if unit.shortfall else None
    at_a_glance = _at_a_glance(unit, figures, target, leads)
    position = sentences.funnel_position(unit.funnel.position if unit.funnel else None)
    named = [(_("Your unit"), unit.funnel)] if unit.funnel else []
    spans = _spans(unit)
    drawn = [source for source in unit.sources if source.here or source.on_request]
    return UnitPage(
        unit=unit.unit,
        answer=sentences.answer(unit),
        explanation=sentences.explanation(unit, notes.in_full(result.coded_reason, unit.reason or "")),
        action=action,
        advice=advice,
        alerts=[with_name(notes.in_full(alert, alert.message), own_words(alert.source)) for alert in alerts],
        figures=list(figures.values()),
        comparison_chart=gauge_plot(unit.completeness, target) if leads else None,
        sources=tables.sources_table(unit, results.labelled),
        sources_chart=sources_plot(drawn, results.labelled) if drawn else None,
        quarters=tables.spans_table(spans) if spans else None,
        quarters_chart=spans_plot(spans, _described(spans)) if spans else None,
        funnel_chart=None
        if register.funnel is None
        else register.funnel.naming(named, _("Funnel plot of the units.") + f" {position}"),
        funnel_position=position,
        funnel_figures=_("Each dot is a unit, placed by its own cases alone. Small units scatter more by chance.")
        if register.others_drawn
        else _("There are too few other units to show them without giving away which is which."),
        shares=tables.shares_table(unit.shares),
        trend=register.trend,
        level=given_percent(results.level),
        small_count=fewer_than(register.threshold) if register.threshold > 1 else "",
        provisional=any(warning.code == "extract_immature" for warning in results.warnings),
        estimated=unit.completeness.estimate is not None,
        other_alerts=other_alerts,
        caveats=caveats,
        more_caveats=more_caveats,
        at_a_glance=at_a_glance,
        more_figures=[figure for key, figure in figures.items() if figure not in at_a_glance and key != unsaid],
        last_period=last.period if last else "",
        last_action=sentences.last_step(last) if last else "",
        funnel_agrees=register.others_drawn and _funnel_agrees(unit),
    )


def _fitting(caveats: Iterable[str], alerts: Sequence[str]) -> tuple[list[str], list[str]]:
    """Those for the front, which always has the first, and the rest."""
    front: list[str] = []
    rest: list[str] = []
    for caveat in caveats:
        fits = not front or len(" ".join([*alerts, *front, caveat]).split()) <= ROOM_FOR_NOTES
        (front if fits else rest).append(caveat)
    return front, rest


def _figures(unit: ShownUnit, register: RegisterFigures) -> dict[str, KeyFigure]:
    figures = {"found": KeyFigure(_("Your cases found"), unit.found.text)}
    if unit.missing:
        likely = unit.missing_limits and _("likely {range}", range=unit.missing_limits)
        figures["missing"] = KeyFigure(_("Estimated missing"), unit.missing, likely)
    for key, name, interval in (
        ("own", _("Your completeness"), unit.completeness),
        ("register", _("Whole register"), register.completeness),
    ):
        if interval.estimate is not None:
            figures[key] = KeyFigure(name, percent(interval.estimate), sentences.likely(interval))
    return figures


def _at_a_glance(unit: ShownUnit, figures: dict[str, KeyFigure], target: float | None, leads: bool) -> list[KeyFigure]:
    wanted = [
        figures["found"],
        unit.year_before and KeyFigure(_("A year earlier"), unit.year_before.text),
        figures["own"] if leads else unit.shortfall and KeyFigure(_("Cases expected"), unit.shortfall.expected),
        KeyFigure(_("Register’s target"), given_percent(target), _("of all cases")) if target else None,
        figures.get("register"),
        None if unit.shortfall else figures.get("missing"),
    ]
    return [figure for figure in wanted if figure][:MAX_FIGURES]


def _spans(unit: ShownUnit) -> Sequence[ShownSpan]:
    """Empty where they would show no count, or nothing to set one beside."""
    if len(unit.spans) < 2 or not any(span.found.low and not span.found.hidden for span in unit.spans):
        return ()
    *earlier, last = unit.spans
    # A small total is "fewer than 5" at the top of the page, so it is no mystery in the chart.
    return (
        (*earlier, replace(last, found=unit.found)) if unit.found.hidden and not earlier[-1].in_period else unit.spans
    )


def _described(spans: Sequence[ShownSpan]) -> str:
    counts = "; ".join(f"{tables.span_name(span)}: {tables.span_count(span)}" for span in spans)
    return _("Bar chart of your cases on the register. {counts}.", counts=counts)


def _funnel_agrees(unit: ShownUnit) -> bool:
    """The plot is a stricter test than the verdict, of a rawer figure, so it can seem to say otherwise."""
    point, likely = unit.funnel, unit.completeness
    if point is None or unit.comparison is None or unit.late or (unit.alerts and unit.comparison != "lower"):
        return False
    inside = (likely.lower or 0) <= point.completeness <= (likely.upper or 1)
    return inside and point.position in _AGREEING[unit.comparison]
