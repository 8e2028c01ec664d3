import re
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import matplotlib
import pytest

from register.quality import Check, Place, QualityResult
from reports.house_style import HouseStyle
from reports.pages import blocked_page, front_page
from runs.stored import Run
from tests.audits import published
from tests.registers import random_rows, write_register
from tests.reports.conftest import AWKWARD
from tests.reports.made_up import quarters, register_report, source, unit, unit_report
from tests.reports.reading import Page


def test_it_has_no_script_and_loads_nothing(every_page, kind):
    page = Page(every_page[kind])
    assert not {"script", "link", "iframe", "object", "img"} & set(page.tags)
    assert not re.search(r"https?:|url\(|@import", page.source)


def test_a_name_stays_text(every_page, kind):
    page = Page(every_page[kind])
    assert '<script>alert("x")</script> $\\frac{ 北京协和医院' in page.text
    assert "\u202e" not in page.source


def test_it_shows_no_figure_that_does_not_exist(every_page, kind):
    assert not re.search(r"\b(nan|NaN|None|inf|Infinity|null)\b", every_page[kind].decode())


def test_it_shows_no_backtick(every_page, kind):
    assert "`" not in Page(every_page[kind]).text


def test_it_says_that_it_is_simulated_and_holds_no_case_identifier(every_page, kind):
    page = Page(every_page[kind])
    assert "Simulated data." in page.text
    assert kind == "blocked" or re.search(r"true size is \d+ cases, and the audit estimates \d+", page.text)
    assert "SIM0" not in page.source


def test_its_headings_are_in_order_its_ids_unique_and_its_charts_described(every_page, kind):
    page = Page(every_page[kind])
    levels = [int(tag[1]) for tag in page.tags if re.fullmatch(r"h\d", tag)]
    assert levels.count(1) == 1
    assert all(later <= earlier + 1 for earlier, later in pairwise(levels))
    ids = [value for _, name, value in page.attributes if name == "id"]
    assert len(ids) == len(set(ids))
    assert {value[1:] for _, name, value in page.attributes if name == "href" and value[0] == "#"} <= set(ids)
    described = [value for tag, name, value in page.attributes if (tag, name) == ("svg", "aria-label") and value]
    assert len(described) == page.tags.count("svg")


@pytest.mark.parametrize("kind", ["register", "quality", "unit", "empty unit"])
def test_it_carries_the_runs_warnings_and_what_it_replaces(every_page, kind):
    text = Page(every_page[kind]).text
    assert "The extract has no labels." in text
    assert "This report replaces an earlier version" in text


def test_a_real_register_is_not_called_simulated():
    assert "simulated" not in (register_report().source + unit_report(unit()).source).lower()


def test_charts_are_the_same_in_threads_and_under_any_matplotlib_settings_and_raise_no_warning():
    own = unit(sources=(source(AWKWARD, 20, 10, 40), source("lab", 30, 0, 40)), quarters=quarters(10, 10, 10, 10))
    alone = unit_report(own).source
    odd = {"text.usetex": True, "svg.fonttype": "path", "font.size": 30, "figure.dpi": 300, "path.sketch": (1, 9, 2)}
    with warnings.catch_warnings(action="error"), matplotlib.rc_context(odd), ThreadPoolExecutor(4) as threads:
        assert {page.source for page in threads.map(unit_report, [own] * 6)} == {alone}


def test_a_blocked_audit_says_what_where_why_and_what_to_do():
    places = (Place("extract.csv", (4, 7, 8, 9, 12)),)
    failed = Check("label_known", "error", False, 5, (), "", "Labels", "5 are odd.", "It flatters.", "Mend it.", places)
    text = Page(blocked_page(QualityResult(False, (failed,), 90), "Register", False, HouseStyle())).text
    assert "The audit stopped, because the extract failed 1 check. No estimate was published." in text
    assert "What was found 5 are odd. Why it matters It flatters. What to do Mend it." in text
    assert "extract.csv: 4, 7–9, 12" in text


def test_the_front_page_leads_to_the_newest_run_even_beside_a_damaged_one(tmp_path):
    run = published(write_register(tmp_path, random_rows()), "2025Q4")
    damaged = Run(run.folder.parent.parent / "2024Q4" / "20200101-000000-000aaaa")
    page = Page(front_page("Register", False, [damaged, run]))
    assert next(value for _, name, value in page.attributes if name == "href") == f"2025Q4/{run.name}/index.html"
    assert page.tables["The newest run of each period"]["2024Q4"] == ["This release cannot read the run’s results."]
