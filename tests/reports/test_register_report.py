import csv
import io
from dataclasses import replace

import pytest

from estimation.indices.result import Indices, Prevalence
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.result import Caveat, Estimate, Interval, Model
from estimation.sensitivity.result import Figures, MethodRow, ModelRow, Sensitivity
from estimation.table import CaptureTable
from estimation.units.result import FunnelPoint
from register.period import Period
from reports.house_style import HouseStyle
from reports.pages import register_pages
from reports.sentences import worded
from results.result import LinkageEffect, Scenario, StrataSum, Target, TrendPoint
from results.units.result import Alert, AttributeEffect, StructuralZero, UnitModel, UnitSum
from tests.reports.made_up import FUNNEL, WHOLE, register_report, results, unit

LIVE = replace(
    WHOLE, stratum={"outcome": "live"}, found=300, total=Interval(480, 400, 600), missing=Interval(180, 100, 300)
)
DEAD = Estimate({"outcome": "dead"}, "not_estimable", "No case was captured twice.", 82, 60)
OTHER = replace(WHOLE, total=Interval(420, 400, 450), completeness=Interval(0.9095, 0.8489, 0.955))


def test_the_answer_comes_first_and_the_model_last():
    text = register_report().text
    answer = "We estimate that the register is 66.2% complete (95% interval: 55.7% to 76.3%)."
    assert text.index(answer) < text.index("Completeness by stratum") < text.index("Deviance 11.7 on 19 degrees")
    assert "It has 382 of an estimated 577 cases, which leaves about 195 missing." in text


def test_a_register_without_an_estimate_gives_the_reason_and_no_figure():
    text = register_report(estimates=(replace(DEAD, stratum={}),), target=Target(0.95, "cannot tell")).text
    assert "these data cannot show how complete it is. No case was captured twice." in text
    assert "Estimated total" not in text


def test_a_total_held_up_only_by_the_cases_found_is_not_announced_as_complete():
    floored = worded(estimate_table(CaptureTable(("lab", "ward"), (500, 20, 20, 20)), Options(method="petersen")))
    text = register_report(estimates=(floored,)).text
    assert "has 560 cases, but these data cannot show how complete it is. The model expects fewer cases" in text


def test_a_stratum_held_up_by_the_cases_found_says_so_and_is_not_called_the_most_complete():
    floored = replace(LIVE, completeness=Interval(1, 1, 1), warnings=(Caveat("total_below_found", "Raised."),))
    page = register_report(estimates=(WHOLE, floored, replace(OTHER, stratum={"outcome": "dead"})))
    assert any("live The model expects fewer" in name for name in page.tables["Completeness by stratum"])
    assert "The estimates run from" not in page.text


def test_the_terms_of_an_average_are_not_passed_off_as_one_model():
    text = register_report(estimates=(WHOLE, replace(LIVE, model=Model(terms=("lab:scan",))))).text
    assert "Terms for dependence: lab:ward. Deviance" in text
    assert "Terms that most of the averaged models favour: lab:scan." in text


@pytest.mark.parametrize(("value", "chased"), [("live", False), ("dead", True)])
def test_a_source_is_not_chased_for_cases_that_it_cannot_know(value, chased):
    table = CaptureTable(("deaths", "lab", "ward"), (0, 20, 20, 20, 0, 0, 0, 0))
    stratum = worded(estimate_table(table, Options(method="petersen"), {"outcome": value}))
    model = UnitModel("ok", None, structural_zeros=(StructuralZero("deaths", "outcome", ("live",), "settings"),))
    text = register_report(estimates=(WHOLE, stratum), unit_model=model).text
    assert ("check that its notifications reach the register" in text) == chased
    assert ("The source deaths cannot know these cases, so it is left out" in text) != chased


def test_a_setting_in_a_message_is_set_as_code_and_a_units_name_is_left_alone():
    whole = replace(WHOLE, warnings=(Caveat("any", "Set `columns: label` <now>."),))
    page = register_report(estimates=(whole,), units=(unit("`North`"),))
    assert "Set <code>columns: label</code> &lt;now&gt;." in page.source
    assert "`North`" in page.tables["Completeness by unit"]


@pytest.mark.parametrize("verdict", ["met", "not met", "cannot tell"])
def test_the_verdict_on_a_target(verdict):
    assert f"Target of 97.5%: {verdict}." in register_report(target=Target(0.975, verdict)).text


def test_the_eurocat_figure_stands_beside_the_headline_with_why_they_differ():
    page = register_report(eurocat=OTHER)
    assert page.tables["Beside the EUROCAT procedure"]["EUROCAT procedure"][1] == "420 400 to 450"
    assert "picks one model and treats it as certain, while this audit averages" in page.text


def test_strata_their_reasons_and_their_sums():
    sums = StrataSum(("outcome",), {}, (1, 2), 382, None), StrataSum(("outcome",), {"grade": "severe"}, (1,), 300, 480)
    page = register_report(estimates=(WHOLE, LIVE, DEAD), strata=sums)
    rows = page.tables["Completeness by stratum"]
    assert rows["outcome: live"] == ["300", "180 100 to 300", "480 400 to 600", "66.2% 55.7% to 76.3%", "40%"]
    assert DEAD.reason in rows["outcome: dead"][1]
    rows = page.tables["The sum of each attribute’s strata"]
    assert rows["outcome"] == ["382", "At least 562: a stratum with no estimate adds only its cases found."]
    assert rows["outcome, within grade: severe"] == ["300", "480", "Part of the register only"]


def test_a_sum_of_strata_is_set_against_the_whole():
    page = register_report(estimates=(WHOLE, LIVE), strata=(StrataSum(("outcome",), {}, (1,), 382, 560.2),))
    assert page.tables["The sum of each attribute’s strata"]["outcome"] == ["382", "560", "−17"]


def test_sources_overlaps_and_the_effect_of_solicited_notifications():
    page = register_report(with_solicited=OTHER)
    assert page.tables["Cases reported by each source"]["lab"] == ["226 59% of cases", "100", "30"]
    assert page.tables["Cases by the sources that captured them"]["lab + ward"] == ["126"]
    assert "would have looked 91.0% complete, against 66.2%" in page.text


def test_units_are_named_in_the_table_the_alerts_and_the_funnel():
    alerts = (Alert("source_low", "lab", "lab reports far less."),)
    low = unit("Eastfield", 60, comparison="lower", funnel=FunnelPoint(60, 0.5, "far below"), alerts=alerts)
    model = UnitModel("ok", None, funnel=FUNNEL, sum=UnitSum(560, 0, 17.4, 577.4, Interval(570), "They are scaled."))
    page = register_report(units=(unit(), low), unit_model=model)
    assert page.tables["Completeness by unit"]["Eastfield"][3:] == ["80% 70% to 90%", "lower 85% expected"]
    assert page.tables["How the units add up"]["Cases with no unit"] == ["17"]
    assert "Eastfield: lab reports far less." in page.text
    assert ">Eastfield</text>" in page.source
    assert ("a", "href", "units/unit.html") in page.attributes


@pytest.mark.parametrize(("upper", "said"), [(-0.05, "12.0 percentage points less likely"), (0.01, "No attribute")])
def test_only_a_clear_effect_of_an_attribute_is_announced(upper, said):
    effect = AttributeEffect("outcome", "live", "dead", 99, Interval(0.7), Interval(-0.12, -0.2, upper), Interval(0.4))
    assert said in register_report(unit_model=UnitModel("ok", None, effects=(effect,))).text


def test_a_break_in_the_trend_is_marked_and_no_comparison_crosses_it():
    first = TrendPoint(Period("2024Q4"), "run", "average", 0.95, "ok", 382, OTHER.total, OTHER.completeness)
    now = replace(first, period=Period("2025Q4"), run=None, completeness=WHOLE.completeness)
    joined = register_report(trend=(first, now))
    assert "was 91.0% in 2024Q4, and is 66.2% now. The two intervals do not overlap." in joined.text
    broken = register_report(trend=(first, replace(now, breaks=(Caveat("source_added", "scan was added."),))))
    assert "cannot be compared with 2024Q4" in broken.text
    assert "Break at 2025Q4. scan was added." in broken.text
    assert ">break</text>" in broken.source


def test_linkage_indices_and_sensitivity_each_have_their_tables():
    figures = Figures(Interval(262, 185, 371), WHOLE.total, WHOLE.completeness)
    rate = Prevalence({}, "prevalence", 1e6, 100_000, Interval(38.2, 34.5, 42.2), Interval(57.7), Interval(57.7))
    page = register_report(
        linkage=LinkageEffect(
            7, (Scenario("all_joined", None, "Joined", "ok", None, 375, OTHER.total, Interval(0.9)),)
        ),
        indices=Indices(prevalence=(rate,)),
        sensitivity=Sensitivity(
            methods=(MethodRow("m0", "Alike", figures), MethodRow("mb", "In order", Figures(reason="No fit."))),
            models=(ModelRow("path", "lab:ward", (), figures, 11.7, 19, -26.3, -62.7, chosen=True),),
            left_out=(Caveat("inside", "Too few sources for this check."),),
        ),
    )
    assert page.tables["The estimate under errors of linkage"]["Joined"] == ["375", "420 400 to 450", "90.0%"]
    assert page.tables["The whole register, by each method"]["In order"] == ["No estimate. No fit."]
    assert page.tables[""]["Whole register"][0] == "38.2 34.5 to 42.2"
    assert page.tables[""]["lab:ward *"][-2:] == ["262 185 to 371", "577"]
    assert "Too few sources for this check." in page.text


def test_the_spreadsheet_is_unrounded_and_its_cells_stay_text():
    formula = replace(DEAD, stratum={'=HYPERLINK("x")': "é,\n"})
    content = register_pages(results(register="@risk", estimates=(WHOLE, formula)), HouseStyle())["estimates.csv"]
    whole, stratum = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    assert (float(whole["completeness"]), float(whole["total_upper"])) == (382 / 577.4, 686.3)
    assert (stratum["stratum"], stratum["register"]) == ('\'=HYPERLINK("x"): é,\n', "'@risk")
    assert (stratum["total"], stratum["reason"]) == ("", DEAD.reason)
