from dataclasses import replace

import pytest

from estimation.result import Caveat, Interval
from reports.house_style import HouseStyle
from reports.pages import unit_pages
from results.units.result import Action, Alert, CorrectedShare, UnitQuarter
from tests.reports.made_up import WHOLE, quarters, results, source, unit, unit_report


def test_the_answer_the_comparison_and_the_action_come_before_any_chart():
    page = unit_report(unit(comparison="lower", action=Action("postnatal form", 6.2, True, True)))
    top = page.source[: page.source.index("<svg")]
    assert "the register has about 80 of every 100 cases at your unit" in top
    assert "The likely range is 70% to 90%. Your figure is lower than the 85% expected" in top
    assert "“postnatal form” what keeps them" in top and "about 6 more cases a year would be found" in top


def test_an_action_that_could_be_chance_says_so():
    text = unit_report(unit(action=Action("lab", 2.6, False, False))).text
    assert "smaller share of the cases here than at other units. We cannot be sure of that" in text


def test_a_source_that_dropped_everywhere_is_not_the_units_to_chase():
    alert = Alert("source_dropped", "lab", "lab has stopped across the register.", everywhere=True)
    text = unit_report(unit(alerts=(alert,))).text
    assert alert.message in text
    assert "Find out why" not in text


def test_a_source_is_quoted_where_an_alert_names_it_and_stays_text():
    alert = Alert("source_low", "<a>", "<a> reports far less. Check that <a> knows what to send.")
    page = unit_report(unit(alerts=(alert,)))
    assert "<q>&lt;a&gt;</q> reports far less. Check that &lt;a&gt; knows" in page.source
    assert "Find out why “&lt;a&gt;” is notifying" in page.source
    assert alert.message in page.text


def test_without_labels_no_source_is_said_to_have_sent_nothing_on_request():
    page = unit_report(unit(sources=(source("lab", 30, 0, 40),)), labelled=False)
    assert page.tables["Your cases, by the source that notified them"]["lab"] == ["30 75%", "53%"]
    assert "On request" not in page.text


def test_a_tiny_unit_sees_its_quarters_only_if_it_once_had_more():
    assert "<svg" not in unit_report(unit(found=2, completeness=Interval(), quarters=quarters(1, 0, 1, 0))).source
    earlier = [UnitQuarter(f"2024Q{place}", 8, (), False, False) for place in range(1, 5)]
    text = unit_report(unit(found=2, quarters=(*earlier, *quarters(1, 0, 1, 0)))).text
    assert "January 2024 to December 2024: 32; January 2025 to December 2025: fewer than 5." in text


def test_each_source_stands_beside_the_whole_register():
    sources = source("lab", 30, 5, 40, (140, 300)), source("deaths", 5, 5, 20), source("scan", 0, 0, 0)
    rows = unit_report(unit(sources=sources)).tables["Your cases, by the source that notified them"]
    assert rows["lab"] == ["30 75%", "5 12%", "50%"]
    assert rows["deaths Could know 20 of your cases"] == ["5 25%", "5 25%", "48%"]
    assert "scan" not in rows


def test_a_share_is_shown_as_found_and_corrected():
    share = CorrectedShare("Prenatal", 30, 40, 0.75, Interval(0.66, 0.55, 0.74))
    assert unit_report(unit(shares=(share,))).tables["Shares of your cases"]["Prenatal"] == ["75%", "66% 55% to 74%"]


@pytest.mark.parametrize(
    ("found", "said"), [(0, "has no cases from your unit"), (8, "has 8 cases from your unit, but we cannot estimate")]
)
def test_a_unit_without_an_estimate_is_told_so(found, said):
    nothing = dict.fromkeys(["total", "missing", "completeness"], Interval())
    own = unit(found=found, status="not_estimable", reason="Too few.", funnel=None, comparison=None, **nothing)
    text = unit_report(own).text
    assert said in text
    assert "Your completeness" not in text


@pytest.mark.parametrize("change", [{"warnings": (Caveat("total_below_found", "Raised."),)}, {"found": 4}])
def test_the_registers_figure_is_left_out_when_it_proves_nothing_or_gives_a_small_count_away(change):
    assert "Whole register 66%" in unit_report(unit()).text
    assert "66%" not in unit_report(unit(), estimates=(replace(WHOLE, **change),)).text


def test_nearly_complete_never_reads_as_complete():
    text = unit_report(unit(completeness=Interval(0.996, 0.98, 0.9999))).text
    assert "all or nearly all of the cases" in text
    assert "The likely range is 98% to over 99%" in text


def test_nothing_technical_is_on_a_units_page():
    text = unit_report(unit(quarters=quarters(10, 10, 10, 10))).text.lower()
    assert not [word for word in ("deviance", "log-linear", "lab:ward", "odds") if word in text]


def test_a_page_does_not_depend_on_which_others_are_rendered_with_it():
    units = tuple(unit(f"Unit {place}", 20 + place, report=f"units/{place}.html") for place in range(4))
    together = unit_pages(results(units=units), HouseStyle(), range(4))
    assert list(together) == [each.report for each in units]
    assert unit_pages(results(units=units), HouseStyle(), [2]) == {"units/2.html": together["units/2.html"]}
