"""Results written out directly, so that a test knows every figure that a page was given."""

from dataclasses import replace
from datetime import date

from estimation.result import Estimate, Interval, Model
from estimation.units.result import Funnel, FunnelLimit, FunnelPoint
from register.period import Period
from register.quality import QualityResult
from reports.house_style import HouseStyle
from reports.pages import register_pages, unit_pages
from results.result import Overlap, Results, SourceSummary
from results.units.result import UnitModel, UnitQuarter, UnitResult, UnitSource
from tests.reports.reading import Page

WHOLE = Estimate(
    stratum={},
    status="ok",
    reason=None,
    found=382,
    modelled=315,
    total=Interval(577.4, 500.4, 686.3),
    missing=Interval(195.4, 118.4, 304.3),
    completeness=Interval(382 / 577.4, 382 / 686.3, 382 / 500.4),
    model=Model(terms=("lab:ward",), deviance=11.7, df=19),
    seen_more_than_once=126,
)
FUNNEL = Funnel(0.8, 2, 3, 0, (FunnelLimit(10, 0.4, 0.5, 0.95, 0.98), FunnelLimit(90, 0.65, 0.7, 0.88, 0.92)))


def source(name, spontaneous, solicited, possible, elsewhere=(150, 300)):
    return UnitSource(name, True, spontaneous, solicited, possible, spontaneous + elsewhere[0], possible + elsewhere[1])


def quarters(*counts):
    return tuple(UnitQuarter(f"2025Q{place}", count, (), True, False) for place, count in enumerate(counts, 1))


def unit(name="Northside", found=40, **changes):
    usual = UnitResult(
        unit=name,
        report="units/unit.html",
        status="ok",
        reason=None,
        found=found,
        total=Interval(found / 0.8, found / 0.9, found / 0.7),
        missing=Interval(found / 4, found / 9, found * 3 / 7),
        completeness=Interval(0.8, 0.7, 0.9),
        expected=0.85,
        comparison="in line",
        funnel=FunnelPoint(found, 0.78, "within"),
    )
    return replace(usual, **changes)


def results(**changes):
    usual = Results(
        method="average",
        level=0.95,
        register="Made-up Register",
        run="20260701-090000-000abcd",
        created="2026-07-01T09:00:00+00:00",
        version="0.1.0",
        period=Period("2025Q4", date(2025, 1, 1), date(2025, 12, 31)),
        quality=QualityResult(True, (), rows=700),
        estimates=(WHOLE,),
        sources=(SourceSummary("lab", True, 226, 30, 100), SourceSummary("ward", True, 215, 12, 89)),
        overlaps=(Overlap(("lab", "ward"), 126), Overlap(("lab",), 100), Overlap(("ward",), 89)),
        unit_model=UnitModel("ok", None, funnel=FUNNEL),
    )
    return replace(usual, **changes)


def register_report(house_style=None, **changes):
    return Page(register_pages(results(**changes), house_style or HouseStyle())["index.html"])


def unit_report(own, others=(), house_style=None, **changes):
    return Page(unit_pages(results(units=(own, *others), **changes), house_style or HouseStyle(), [0])[own.report])
