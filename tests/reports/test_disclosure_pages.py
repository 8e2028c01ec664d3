"""Two units that differ only in a small count must get the same bytes: then no figure or coordinate gives it away."""

import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.result import Interval
from estimation.units.result import FunnelPoint
from reports.house_style import HouseStyle
from results.units.result import Action, CorrectedShare
from tests.reports.made_up import quarters, source, unit, unit_report

SOURCES = "Your cases, by the source that notified them"

two_small = st.lists(st.integers(1, 4), min_size=2, max_size=2, unique=True)
large = st.integers(10, 200)
rest_of_register = st.sampled_from([(0, 0), (1, 3), (2, 40), (150, 300)])
few = settings(max_examples=15)


def pages_of(units, **changes):
    return {unit_report(each, **changes).source for each in units}


@few
@given(two_small, large, large, st.integers(0, 2), rest_of_register)
def test_a_sources_small_count_or_small_complement_leaves_no_trace(smalls, first, second, place, elsewhere):
    found = first + second

    def with_small(small):
        parts = [first - small, second]
        parts.insert(place, small)
        _, solicited, spontaneous = parts
        return unit(
            found=found,
            sources=(source("lab", spontaneous, solicited, found, elsewhere), source("ward", found, 0, found)),
        )

    assert len(pages_of(map(with_small, smalls))) == 1


@few
@given(two_small, st.integers(30, 200), st.booleans(), rest_of_register)
def test_few_cases_inside_or_outside_a_sources_reach_leave_no_trace(smalls, found, inside, elsewhere):
    def with_small(small):
        counts = (small, 0, small) if inside else (10, 5, found - small)
        return unit(found=found, sources=(source("deaths", *counts, elsewhere), source("ward", found, 0, found)))

    assert len(pages_of(map(with_small, smalls))) == 1


@few
@given(two_small, large, st.lists(st.sampled_from([0, 5, 9, 31]), min_size=2, max_size=2), st.booleans())
def test_a_small_quarter_or_a_few_undated_cases_leave_no_trace(smalls, first, others, undated):
    def with_small(small):
        counts = quarters(first - small, 0 if undated else small, *others)
        return unit(found=first + sum(others), quarters=counts)

    assert len(pages_of(map(with_small, smalls))) == 1


@few
@given(two_small, large, st.booleans())
def test_a_share_that_rests_on_a_small_count_leaves_no_trace(smalls, found, complement):
    def with_small(small):
        meeting = found - small if complement else small
        share = CorrectedShare("Prenatal", meeting, found, meeting / found, Interval(meeting / found, 0, 1))
        return unit(found=found, shares=(share,))

    assert len(pages_of(map(with_small, smalls))) == 1


def test_a_tiny_units_page_is_the_same_whatever_its_cases():
    tiny = [
        unit(
            found=found,
            sources=(source("lab", found - 1, 1, found),),
            quarters=quarters(*[1] * found, *[0] * (4 - found)),
            action=Action("lab", found, True, True),
        )
        for found in range(1, 5)
    ]
    (page,) = pages_of(tiny)
    assert "The register has fewer than 5 cases from your unit" in page


def test_another_units_small_count_is_not_among_the_funnels_points():
    others = [unit("East", 50), unit("West", 70)]
    assert len({unit_report(unit(), [*others, unit("Tiny", found)]).source for found in range(5)}) == 1
    assert unit_report(unit(), [*others, unit("Tiny", 9)]).source != unit_report(unit(), others).source


def test_the_order_of_the_funnels_points_does_not_tell_whose_they_are():
    others = [unit("East", 50), unit("West", 70), unit("South", 20)]
    assert unit_report(unit(), others).source == unit_report(unit(), others[::-1]).source


def test_the_one_other_unit_of_a_register_is_not_drawn():
    others = [unit("East", 30, funnel=FunnelPoint(30, share, "within")) for share in (0.7, 0.75)]
    assert len({unit_report(unit(), [other]).source for other in others}) == 1


def test_sources_that_must_cover_every_case_do_not_give_each_other_away():
    # Twelve of twenty came from one source, so the two others can only have four each.
    sources = source("lab", 12, 0, 20), source("ward", 4, 0, 20), source("scan", 4, 0, 20)
    assert SOURCES not in unit_report(unit(found=20, sources=sources)).text


@few
@given(st.lists(st.integers(0, 12), min_size=4, max_size=4), st.data())
def test_no_cell_or_sentence_holds_a_small_count(counts, data):
    found, sources = sum(counts), []
    for name in ("lab", "ward", "scan"):
        possible = data.draw(st.integers(0, found))
        spontaneous = data.draw(st.integers(0, possible))
        sources.append(source(name, spontaneous, data.draw(st.integers(0, possible - spontaneous)), possible))
    action = Action("lab", data.draw(st.floats(0.5, 9)), True, True)
    page = unit_report(unit(found=found, sources=tuple(sources), quarters=quarters(*counts), action=action))
    cells = [text for rows in page.tables.values() for name, row in rows.items() for text in (name, *row)]
    assert not re.search(r"(?<![\w.])[1-4](?![\w.%])", " ".join(cells))
    assert not re.search(r"\b[1-4] (more )?cases?\b", page.text)


@few
@given(st.lists(st.text(st.characters(categories=["L"]), min_size=1, max_size=8), min_size=1, max_size=4))
def test_the_source_holds_no_other_units_name(names):
    others = [unit(f"Qz{name}", 20 + 9 * place, report=f"units/qz{place}.html") for place, name in enumerate(names)]
    assert "qz" not in unit_report(unit(), others).source.lower()


@pytest.mark.parametrize(
    ("small_count", "shown"), [(1, "June 2025: 3;"), (5, "June 2025: 33;"), (31, "December 2025: 63.")]
)
def test_the_size_of_a_small_count_is_a_setting(small_count, shown):
    earlier = [
        replace(quarter, quarter="2024" + quarter.quarter[4:], in_period=False) for quarter in quarters(*[9] * 4)
    ]
    own = unit(found=63, quarters=(*earlier, *quarters(30, 3, 15, 15)))
    assert shown in unit_report(own, house_style=HouseStyle(small_count=small_count)).text


def test_a_registers_own_template_is_given_no_small_count_and_no_other_name():
    house_style = HouseStyle(templates=(("unit.html", "{{ page }} {{ frame }}"),))
    own = unit(quarters=quarters(17, 3, 10, 10))
    units = [own, replace(own, quarters=quarters(19, 1, 10, 10))]
    (page,) = pages_of(units, house_style=house_style, others=[unit("Eastfield"), unit("Westfield")])
    assert "fewer than 5" in page
    assert "field" not in page
