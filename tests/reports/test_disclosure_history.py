"""No small count can be worked out from all of a unit's reports together, and so from no set of them."""

from dataclasses import replace

import numpy as np
import pytest

from estimation.result import Caveat, Interval
from register.period import Period, first_day, last_day, quarter_name
from register.simulation import simulate
from reports.disclosure.history import reported_in, with_told
from reports.house_style import HouseStyle
from reports.pages import unit_pages
from results.units.result import CorrectedShare, UnitQuarter
from runs.stored import Reported, Run
from tests.audits import audited
from tests.reports.made_up import results, source, unit
from tests.reports.reading import Page
from tests.reports.subtracting import KINDS, Sent, printed, recovered

FIRST = 4 * 2023
SOURCES = {"lab": (0.55, 0.15, 0.3), "ward": (0.75, 0.1, 0.15)}
SOURCES_TABLE = "Your cases, by the source that notified them"


def cases(random, number):
    counts = {"cases": number}
    for name, chances in SOURCES.items():
        counts |= {
            (name, kind): int(count) for kind, count in zip(KINDS, random.multinomial(number, chances), strict=True)
        }
    return counts


def audit_of(truth, last, name="Northside", **changes):
    period = range(last - 3, last + 1)

    def total(key):
        return sum(truth[quarter][key] for quarter in period)

    found, names = total("cases"), [name for name in SOURCES if (name, "asked") in truth[last]]
    own = unit(
        name,
        found,
        sources=tuple(source(name, total((name, "unasked")), total((name, "asked")), found) for name in names),
        quarters=tuple(
            UnitQuarter(quarter_name(at), each["cases"], (), at in period, False) for at, each in truth.items()
        ),
        **changes,
    )
    return results(
        period=Period(quarter_name(last), first_day(period[0]), last_day(last)), units=(own,), unit_model=None
    )


class Register:
    """It sends one unit its reports. One that does not `remember` controls each page by itself."""

    def __init__(self, remember=True):
        self.remember, self.runs, self.sent = remember, [], []

    def send(self, truth, last, **changes):
        audit = audit_of(truth, last, **changes)
        audit = with_told(audit, self.runs if self.remember else [], 5)
        self.runs.append(Reported(audit.period, audit.units))
        page = Page(unit_pages(audit, HouseStyle(), [0])["units/unit.html"])
        self.sent.append(Sent(page, range(last - 3, last + 1), dict(truth)))
        return page

    def last_counts(self):
        return {(span.start - FIRST, len(span)): ends for key, span, ends in printed(self.sent[-1]) if key == "cases"}


def life(seed, remember):
    """Six quarterly reports. After about half of them late cases come in, and one of the last two is revised."""
    random, register = np.random.default_rng(seed), Register(remember)
    rate = (0.8, 2.5, 5, 7, 10)[seed % 5]
    truth = {FIRST + place: cases(random, int(random.poisson(rate))) for place in range(7)}
    for last in range(FIRST + 7, FIRST + 13):
        truth[last] = cases(random, int(random.poisson(rate)))
        register.send(truth, last)
        if random.random() < 0.5:
            quarter, late = last - int(random.integers(3)), cases(random, int(random.integers(1, 3)))
            truth[quarter] = {key: count + late[key] for key, count in truth[quarter].items()}
            register.send(truth, last - int(random.integers(2)))
    return register.sent


def counts_only(*counts):
    return {FIRST + place: {"cases": count} for place, count in enumerate(counts)}


# Pages controlled alone give counts away under 0, 4, 5 and 12 to 28. Under 1198 it takes three reports together.
@pytest.mark.parametrize("seed", [*range(8), 12, 23, 24, 28, 1198])
def test_no_small_count_can_be_worked_out_from_a_units_reports(seed):
    assert recovered(life(seed, remember=True)) == {}


def test_the_same_reader_works_them_out_from_pages_that_are_each_safe_alone():
    sent = life(4, remember=False)
    assert recovered(sent)
    assert not any(recovered([each]) for each in sent)


def test_a_small_new_quarter_is_not_the_total_less_the_three_quarters_already_sent():
    totals = []
    for small in range(1, 5):
        register, truth = Register(), counts_only(12, 9, 8, 10, small, 11)
        register.send(truth, FIRST + 3)
        totals.append(register.send(truth, FIRST + 4).source)
        assert register.last_counts()[1, 4] == (28, 31)
        register.send(truth, FIRST + 5)
        assert register.last_counts()[2, 4] == (29 + small, 29 + small)
    # The modelled figures of these made-up units follow their size, so this also shows that none of them is printed.
    assert len(set(totals)) == 1


def test_a_revised_total_does_not_give_the_count_that_was_hidden():
    register = Register()
    register.send(counts_only(12, 4, 8, 10), FIRST + 3)
    register.send(counts_only(12, 5, 8, 10), FIRST + 3)
    assert register.last_counts() == {(0, 4): (35, 35), (0, 2): (17, 17), (2, 2): (18, 18)}


def test_a_source_that_was_hidden_is_not_shown_when_a_late_case_lifts_it():
    def with_lab(unasked, asked, untold):
        quarter = {"cases": unasked + asked + untold} | dict(
            zip([("lab", kind) for kind in KINDS], (unasked, asked, untold), strict=True)
        )
        quarter |= {("ward", "unasked"): quarter["cases"], ("ward", "asked"): 0, ("ward", "untold"): 0}
        return {FIRST + place: dict.fromkeys(quarter, 0) for place in range(3)} | {FIRST + 3: quarter}

    register = Register()
    assert register.send(with_lab(20, 4, 16), FIRST + 3).tables[SOURCES_TABLE]["lab"][:2] == ["20 50%", "fewer than 5"]
    assert register.send(with_lab(20, 5, 16), FIRST + 3).tables[SOURCES_TABLE]["lab"][:2] == ["20 49%", "not shown"]


def test_a_share_that_was_hidden_is_not_shown_when_a_late_case_lifts_it():
    def send(register, meeting):
        share = CorrectedShare("Prenatal", meeting, 36 + meeting, None, Interval(0.2))
        return register.send(counts_only(9, 9, 9, 9 + meeting), FIRST + 3, shares=(share,)).text

    register = Register()
    send(register, 4)
    assert "Prenatal" not in send(register, 5)
    assert "Prenatal" in send(Register(), 5)


@pytest.mark.parametrize(("second", "shown"), [(3, False), (6, True)])
def test_a_source_that_began_within_a_half_year_does_not_split_it(second, shown):
    found = 37 + second
    audit = audit_of(counts_only(12, second, 10, 15), FIRST + 3)
    own = replace(audit.units[0], sources=(source("lab", 15, 5, found - 12), source("ward", found, 0, found)))
    audit = replace(audit, units=(own,), warnings=(Caveat.of("source_part_of_period", source="lab"),))
    page = Page(unit_pages(with_told(audit, [], 5), HouseStyle(), [0])["units/unit.html"])
    assert (f"Could know {found - 12} of your cases" in page.text) == shown


def test_a_unit_without_small_counts_loses_nothing_and_an_unchanged_report_stays_the_same():
    random, register = np.random.default_rng(0), Register()
    truth = {FIRST + place: cases(random, 40) for place in range(6)}
    for last in (FIRST + 3, FIRST + 4, FIRST + 5):
        assert register.send(truth, last).source == Register().send(truth, last).source
    truth = {FIRST + place: cases(random, number) for place, number in enumerate((9, 3, 8, 7))}
    register = Register()
    assert register.send(truth, FIRST + 3).source == register.send(truth, FIRST + 3).source


def test_a_renamed_unit_keeps_its_history():
    register, truth = Register(), counts_only(12, 9, 8, 10, 2)
    register.send(truth, FIRST + 3)
    register.send(truth, FIRST + 4, name="Northside General", aliases=("NORTHSIDE",))
    assert register.last_counts()[1, 4] == (28, 31)


def test_a_page_of_the_first_release_counts_with_the_later_quarters_that_it_showed():
    # It showed 11 to 14, fewer than 5, 8 and 10 of 33, and then the 9 of the next quarter.
    register, truth = Register(), counts_only(12, 3, 8, 10, 9)
    old = audit_of(truth, FIRST + 3)
    register.runs.append(Reported(old.period, old.units))
    register.send(truth, FIRST + 4)
    low, high = register.last_counts()[1, 4]
    assert low <= 28 and high >= 31


def test_audits_remember_through_their_runs_and_pass_over_a_damaged_one(tmp_path):
    register = simulate(7, cases_per_year=160, units=5, years=2)
    file = register.write(tmp_path, strata=[])
    quick = {"assess_sensitivity": lambda *_: None, "render": lambda *_: {"index.html": b""}}
    runs = [audited(file, period, **quick) for period in ("2025Q2", "2025Q3")]
    found = register.cases[register.cases["found"]].groupby(["unit", "quarter"], observed=False).size()
    for own in runs[0].results().units:
        truth = {int(quarter): {"cases": int(count)} for quarter, count in found[own.unit].items()}
        pages = [Page((run.folder / own.report).read_bytes()) for run in runs]
        for page in pages:
            page.tables.pop(SOURCES_TABLE, None)
        assert (
            recovered([Sent(page, run.results().period.quarters, truth) for page, run in zip(pages, runs, strict=True)])
            == {}
        )
    assert any(own.told.found[0] < own.told.found[1] for run in runs for own in run.results().units)
    assert len(reported_in([Run(tmp_path / "gone"), *runs])) == 2


def test_what_was_settled_for_another_size_of_small_count_is_not_used():
    audit = with_told(audit_of(counts_only(12, 9, 8, 10), FIRST + 3), [], 5)
    pages = [
        unit_pages(each, HouseStyle(small_count=10), [0])
        for each in (audit, replace(audit, units=(replace(audit.units[0], told=None),)))
    ]
    assert pages[0] == pages[1]
