from dataclasses import replace
from datetime import date

import pytest

from register.period import Period
from register.simulation import Stop, simulate
from results.result import Labels
from results.steps import next_step, with_steps
from results.units.result import Action, Alert, LastStep, Step
from tests.audits import published, results_of
from tests.reports.made_up import results, source, unit

PERIOD, YEAR_BEFORE = results().period, Period("2024Q4", date(2024, 1, 1), date(2024, 12, 31))
STOPPED = Alert("source_dropped", "lab", since="2025Q2", stopped=True)
LOW, FELL, SLOW, DOUBTED = Alert("source_low", "lab"), Alert("cases_fell"), Alert("slow"), Alert("labels_doubtful")
ASKED = Step("source_low", "lab")


def test_the_most_urgent_alert_gives_the_step():
    alerts = [DOUBTED, SLOW, LOW, FELL, replace(STOPPED, stopped=False), STOPPED]
    kinds = [next_step(unit(alerts=tuple(alerts[:end])), PERIOD).kind for end in range(7)]
    assert kinds == ["keep_on", "labels", "slow", "source_low", "cases", "source_fell", "source_stopped"]


@pytest.mark.parametrize(
    ("gain", "clear", "comparison", "kind"),
    [
        (0.3, False, "in line", "keep_on"),
        (3, False, "higher", "keep_on"),
        (3, False, "in line", "source_weak"),
        (0.3, False, "lower", "source_weak"),
        (0.3, True, "higher", "source_weak"),
    ],
)
def test_a_source_is_chased_only_with_some_reason(gain, clear, comparison, kind):
    assert next_step(unit(action=Action("lab", gain, True, clear), comparison=comparison), PERIOD).kind == kind


def test_only_a_current_report_acts_on_what_began_after_its_period():
    own = unit(alerts=(STOPPED,), action=Action("lab", 9, True, True))
    assert [next_step(own, YEAR_BEFORE, current).kind for current in (False, True)] == ["keep_on", "source_stopped"]


def last_step(then, now, **changes):
    earlier = results(period=YEAR_BEFORE, units=(then,))
    return with_steps(results(units=(now,), **changes), earlier, True, 5).units[0].last_step


@pytest.mark.parametrize(
    ("step", "now", "outcome"),
    [
        (ASKED, {"alerts": (STOPPED,)}, "open"),
        # From 10 of 40, 19 of 40 is 2.09 standard errors up, and 18 is 1.88.
        (ASKED, {"sources": (source("lab", 19, 0, 40),)}, "better"),
        (ASKED, {"sources": (source("lab", 18, 0, 40),)}, "unchanged"),
        (ASKED, {"sources": (source("renamed", 30, 0, 40),)}, "unknown"),
        (ASKED, {"status": "not_estimable"}, "unknown"),
        (Step("source_stopped", "lab", "2025Q1"), {"sources": (source("lab", 10, 0, 40),)}, "cleared"),
        (Step("cases"), {"alerts": (FELL,)}, "open"),
        (Step("cases"), {"found": 0}, "open"),
        (Step("cases"), {"found": 45}, "unchanged"),
        (Step("cases"), {"found": 70}, "better"),
        (Step("slow"), {"alerts": (SLOW,)}, "open"),
        (Step("slow"), {}, "unknown"),
        (Step("labels"), {"alerts": (SLOW,)}, "cleared"),
        (Step("keep_on"), {}, None),
    ],
)
def test_what_became_of_the_last_step(step, now, outcome):
    then = unit(next_step=step, sources=(source("lab", 10, 0, 40),))
    assert last_step(then, unit(**now), labels=Labels(wait=150)) == LastStep("2024Q4", step, outcome)


def test_a_run_that_stored_no_step_is_read_as_its_page_was_and_a_renamed_unit_is_followed():
    then = unit("Old name", action=Action("ward", 0.5, True, False), alerts=(STOPPED,))
    assert last_step(then, unit(aliases=("old name",))).step == Step("source_weak", "ward")
    assert last_step(unit(found=0), unit()).step == Step("cases")
    assert last_step(then, unit()) is None


def test_an_audit_follows_up_the_one_before(tmp_path):
    stop = Stop("delivery_download", "Hospital 002", date(2024, 1, 1))
    file = simulate(1, cases_per_year=600, units=4, years=3, stop=stop).write(tmp_path)
    published(file, "2024Q4")
    last = results_of(file, "2025Q4", sensitivity=False).units[1].last_step
    assert (last.period, last.step.kind, last.step.source) == ("2024Q4", "source_stopped", "delivery_download")
    assert last.outcome == "open"
