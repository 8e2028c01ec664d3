"""What the register's page says before a section is opened."""

import re
from dataclasses import replace
from datetime import date

import pytest

from estimation.expected.result import Expectation, ExpectedCases
from estimation.result import Caveat, Interval, JoinedSample
from register.labels.result import AskedEarly, LabelDoubt
from register.quality import QualityResult
from reports.register_report.page import register_page
from results.result import Labels, LinkageEffect, StrataSum, Supposed, Target
from results.timeliness.result import Timeliness
from results.units.result import Alert, AttributeEffect, UnitModel
from tests.reports.made_up import WHOLE, register_report, results, unit
from tests.reports.reading import Page

STOPPED = Alert("source_dropped", "lab", since="2025Q2", stopped=True)
FEW = ExpectedCases(17, 2.2, (), Expectation(19.2, 44.3, Interval(0.43), True))
LATE = Timeliness(
    date(2026, 7, 1),
    Interval(60, 40, 80),
    True,
    90,
    300,
    90,
    0.9,
    (0, 0.5, 1),
    4,
    (),
    (),
    Interval(135.4),
    Interval(0.77),
)
SAMPLED = replace(WHOLE, checked=JoinedSample(70, 100, Interval(0.7, 0.6, 0.78), Interval(0.62, 0.5, 0.75), True))
DOUBT = LabelDoubt("register", "", 150, None, 90, 1, 20.0, 1e-6)


def in_view(**changes):
    return Page(re.sub(r"<details>.*?</details>", "", register_report(**changes).source, flags=re.DOTALL).encode())


def tasks(**changes):
    return [priority.task for priority in register_page(results(**changes)).summary.priorities]


def split_in_two(first, second, whole=WHOLE):
    strata = [
        replace(WHOLE, stratum={"diagnosis": value}, found=191, missing=Interval(missing), completeness=Interval(share))
        for value, missing, share in (("postnatal", first, 191 / (191 + first)), ("prenatal", second, 0.9))
    ]
    return {
        "estimates": (whole, *strata),
        "strata": (StrataSum(("diagnosis",), {}, (1, 2), 382, 382 + first + second),),
    }


def test_the_figure_trust_tasks_and_calls_come_in_that_order_and_no_model_term_is_in_view():
    text = in_view(units=(unit(alerts=(STOPPED,)),)).text
    heads = ("66.2% complete", "How far to trust it", "Most worth doing", "Units that need a call", "Appendix")
    assert sorted(heads, key=text.index) == list(heads)
    assert "lab:ward" not in text and "Deviance" not in text


def test_units_are_called_in_order_of_urgency_each_with_its_reasons():
    units = (
        unit("Fine"),
        unit("Slow", alerts=(Alert("slow"),)),
        unit("Low", comparison="lower", alerts=(Alert("source_low", "lab"), Alert("source_low", "ward"))),
        unit("Blameless", alerts=(replace(STOPPED, everywhere=True),)),
        unit("Fallen", 17, alerts=(STOPPED, Alert("cases_fell")), expected_cases=FEW),
        unit("Empty", 0),
    )
    assert (
        "Units that need a call Empty: The register has no cases from it. "
        "Fallen: It has 17 cases, and 2 to come, where its earlier years suggest 44. "
        "lab has stopped since about 2025Q2. "
        "Low: It is about 80% complete, against 85% expected for its mix of cases. "
        "lab and ward report far less than elsewhere. Slow: Its cases are slow to arrive. Appendix"
    ) in in_view(units=units).text


def test_the_calls_that_do_not_fit_are_counted_and_kept():
    units = tuple(unit(f"Unit {place}.", comparison="lower") for place in range(60))
    text = register_report(units=units).text
    calls = text[text.index("Units that need a call") : text.index("Appendix")]
    assert all(each.unit in calls for each in units)
    assert f"Less urgent: {60 - in_view(units=units).text.count('.: It is about')} more" in calls


@pytest.mark.parametrize(
    ("changes", "first"),
    [
        ({}, "Check a sample of case notes against the register."),
        ({"units": (unit(alerts=(replace(STOPPED, everywhere=True),)),)}, "Find out why <q>lab</q> has fallen off."),
        ({"expected_cases": FEW}, "Find out why the register has so few cases."),
        ({"units": (unit(alerts=(STOPPED,)),)}, "Ring Northside."),
        ({"estimates": (replace(WHOLE, status="not_estimable"),)}, "Have the extract and its sources looked at."),
        ({"quality": QualityResult(True, (), 700, 12)}, "Correct the 12 rows set aside."),
        ({"timeliness": LATE}, "Audit this period again later, before you quote it."),
        ({"labelled": False}, "Record which notifications the register asked for."),
        ({"labels": Labels(labelled=False, trusted=True)}, "Check a sample of case notes against the register."),
        ({"labels": Labels(doubts=(DOUBT,))}, "Have answers to requests entered as solicited."),
        ({"linkage": LinkageEffect(7, ())}, "Decide the 7 doubtful pairs of records."),
        ({"target": Target(0.7, "cannot tell", 150, 0.66)}, "Check about 150 true cases against the register."),
        ({"labels": Labels(asked_early=(AskedEarly("lab", 30, 0.5, 90),))}, "Wait longer before asking for a case."),
        ({"estimates": (SAMPLED,), "units": (unit(),)}, "Send each unit its report."),
    ],
)
def test_each_finding_has_its_task(changes, first):
    assert tasks(**changes)[0] == first


def test_a_loss_of_cases_comes_before_a_doubt_and_there_are_three_tasks_at_most():
    found = tasks(labelled=False, timeliness=LATE, linkage=LinkageEffect(7, ()), units=(unit(alerts=(STOPPED,)),))
    assert [task.split()[0] for task in found] == ["Ring", "Audit", "Record"]


def test_nobody_is_told_to_check_more_cases_than_there_are():
    assert tasks(target=Target(0.67, "cannot tell", 5000, 0.66)) == []


def test_the_kind_of_case_to_look_for_is_the_one_named_as_least_complete():
    effects = (
        AttributeEffect("outcome", "dead", "live", 99, Interval(0.9), Interval(0.2, 0.1, 0.3), Interval(3)),
        AttributeEffect(
            "diagnosis", "postnatal", "prenatal", 99, Interval(0.6), Interval(-0.1, -0.2, -0.1), Interval()
        ),
    )
    model = UnitModel("ok", None, effects=effects)
    assert "“outcome: live”" in tasks(unit_model=model)[0]
    assert "“diagnosis: postnatal”" in tasks(unit_model=model, **split_in_two(150, 50))[0]


def test_a_stratum_with_more_missing_than_the_whole_says_why_in_its_row():
    page = register_report(**split_in_two(197, 53))
    assert "They come to 250 by diagnosis. That is inside the whole register’s interval (118 to 304)" in page.text
    assert list(page.tables["Completeness by stratum"])[2:] == [
        "diagnosis: postnatal A separate estimate, so it can reach or pass the whole register’s 195 missing.",
        "diagnosis: prenatal",
    ]
    assert "do not add up" not in register_report(**split_in_two(150, 45)).text


@pytest.mark.parametrize(("first", "warned"), [(251, False), (252, True), (65, False), (64, True)])
def test_strata_that_add_up_to_outside_the_interval_are_a_doubt_in_the_summary(first, warned):
    assert ("treat the overall figure with caution" in in_view(**split_in_two(first, 53)).text) == warned


def test_the_cases_to_come_and_those_lost_add_up_to_the_missing_after_rounding():
    text = register_report(timeliness=replace(LATE, still_to_come=Interval(0.6), likely_lost=Interval(194.8))).text
    assert "Of the 195 or so missing cases, about 1 should still come, and about 194 are" in text
    assert "Likely to stay lost 194" in text


def test_figures_that_know_nothing_of_a_checked_sample_say_so():
    labels, linkage = Labels(as_labelled=WHOLE), LinkageEffect(0, ())
    text = register_report(labels=labels, linkage=linkage, **split_in_two(150, 60, SAMPLED)).text
    assert "Only the first row takes account of the checked sample." in text
    assert "Set them beside 62.0%, this audit’s figure by the overlaps alone." in text
    assert "checked sample moves no stratum’s own figure" in text
    assert "no sample of case notes has checked it" not in text


def test_what_changes_the_meaning_of_the_figure_is_in_view():
    supposed = (Supposed(0.25, "ok", 382, Interval(700), Interval(0.546)),)
    page = in_view(
        estimates=(SAMPLED,),
        labels=Labels(labelled=False, supposed=supposed),
        timeliness=LATE,
        target=Target(0.7, "cannot tell", 150, 0.66),
        quality=QualityResult(True, (), 700, excluded=40),
    )
    assert page.tables["If some repeat notifications were solicited"]["25%"][-1] == "54.6%"
    for words in (
        *("70 of 100 true cases were on the register", "check about 150 more true cases", "excluded 40 cases"),
        *("about 60 should still come, and about 135 are likely to stay lost", "lag_quarters: 4"),
    ):
        assert words in page.text
    assert "Beside the figure as labelled" in in_view(labels=Labels(as_labelled=WHOLE)).tables


def test_the_caution_that_holds_a_verdict_back_is_never_folded_away():
    warnings = (*[Caveat("other", "word " * 100)] * 5, Caveat("target_unvouched", "Nobody vouches."))
    changes = {
        "estimates": (replace(WHOLE, warnings=warnings),),
        "target": Target(0.5, "cannot tell", held_back="target_unvouched"),
    }
    assert "Nobody vouches." in in_view(**changes).text
    assert register_report(**changes).text.count("Caution.") == 6 > in_view(**changes).text.count("Caution.")


def test_the_summarys_chart_puts_each_figure_and_the_target_where_its_axis_says():
    other = replace(WHOLE, completeness=Interval(0.91, 0.85, 0.95))
    marks = register_page(results(eurocat=other, target=Target(0.8, "not met"))).summary.chart.marks
    axis = {int(share): float(x) for x, share in re.findall(r'<text x="([\d.]+)"[^>]*>(\d+)%', marks)}
    lines = re.findall(r'<path d="M ([\d.]+) \S+ L ([\d.]+) \S+" style="([^"]*)"', marks)

    def drawn(style):
        ends = [float(x) for *xs, styles in lines if style in styles for x in xs]
        return [100 - (axis[100] - x) * 20 / (axis[100] - axis[80]) for x in ends]

    assert drawn("stroke-width: 2.5") == pytest.approx([38200 / 686.3, 38200 / 500.4, 85, 95], abs=0.1)
    assert drawn("dasharray") == pytest.approx([80, 80], abs=0.1)
