"""A made-up unit and register with every alert, caveat and figure that a unit's page can have at once."""

from dataclasses import replace
from datetime import date

from estimation.expected.result import Expectation, ExpectedCases
from estimation.result import Caveat, Interval, JoinedSample
from estimation.units.result import FunnelPoint
from register.period import Period
from reports.house_style import HouseStyle
from reports.pages import unit_pages
from reports.sentences import worded
from results.result import Labels, Target, TrendPoint
from results.units.result import Action, Alert, CorrectedShare, LastStep, Step, UnitQuarter
from tests.reports.made_up import WHOLE, results, source, unit

LANGUAGES = ("en", "de", "es", "fr", "it", "nl")
SOURCES = ("Labor", "Sonografie Nord", "Geburtenbuch", "Pathologie", "Kinderklinik", "Standesamt")
STOPPED = Alert.of("source_dropped.stopped", source=SOURCES[0], since="2025Q2", stopped=True)
SLOW = Alert.of("slow", median=1400, usual_median=150)
DOUBTED = Alert.of("labels_doubtful")
ALERTS = (
    *(Alert.of("cases_fell"), DOUBTED, STOPPED, SLOW, Alert.of("source_low", source=SOURCES[1])),
    Alert.of("source_dropped.fewer_everywhere", source=SOURCES[2], since="2025Q3", everywhere=True),
)
WARNINGS = (
    Caveat.of("extract_immature", as_of=date(2026, 7, 1)),
    Caveat.of("counted_by_dates.doubted", days=150),
    Caveat.of("labels_incomplete", share=0.25),
    Caveat.of("history_too_short"),
    Caveat.of("period_partly_covered", start=date(2025, 1, 1), end=date(2025, 9, 30)),
)
FELL = ExpectedCases(40, 6.0, (), Expectation(46, 90, Interval(0.5), True))
SAMPLE = JoinedSample(12, 30, Interval(0.4, 0.25, 0.58), Interval(0.8, 0.7, 0.9), False)


def history(*counts):
    """Quarters up to the end of 2025, the last four of them in the period."""
    first = 2026 * 4 - len(counts)
    return tuple(
        UnitQuarter(f"{number // 4}Q{number % 4 + 1}", count, (), number >= 2025 * 4, False)
        for number, count in enumerate(counts, first)
    )


def point(year, run, breaks=()):
    period = Period(f"{year}Q4", date(year, 1, 1), date(year, 12, 31))
    return TrendPoint(period, run, "average", 0.95, "ok", 382, WHOLE.total, WHOLE.completeness, breaks)


def full_unit(**changes):
    """It has every chart and table, and no alert."""
    usual = unit(
        "Nordklinik",
        sources=tuple(source(name, 20, 10, 40) for name in SOURCES),
        quarters=history(*[20] * 8, *[10] * 4),
        shares=(CorrectedShare("Pränatal", 30, 40, 0.75, Interval(0.66, 0.55, 0.74)),),
        action=Action(SOURCES[0], 6.2, True, False),
        last_step=LastStep("2024Q4", Step("source_low", SOURCES[1]), "open"),
        funnel=FunnelPoint(40, 0.78, "within"),
    )
    return replace(usual, **changes)


def troubled_unit():
    return full_unit(alerts=ALERTS, expected_cases=FELL, comparison="lower", checked=SAMPLE)


def troubled_register():
    labels = Labels(wait=150, by_dates="everywhere", as_labelled=WHOLE)
    return {"warnings": WARNINGS, "labels": labels, "simulated": True, "true_total": 1600, "replaces": "1"}


def files_of(own, house_style=None, **changes):
    broken = (Caveat.of("source_added", source=SOURCES[0]),)
    usual = {
        "register": "Fehlbildungsregister",
        "target": Target(0.925, "not met"),
        "trend": (point(2023, "1"), point(2024, "2", broken), point(2025, None)),
        "units": (own, unit("Ost", 50), unit("West", 70)),
    }
    house_style = replace(house_style or HouseStyle(), contact="Büro, 01632 960123", date_name="Geburtsdatum")
    return unit_pages(worded(results(**usual | changes)), house_style, [0])


def html_of(own, language="en", **changes):
    return files_of(own, HouseStyle(language=language), **changes)[own.report]
