"""Every kind of page, opened in headless Chromium."""

import io
import shutil
from dataclasses import replace
from datetime import date

import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from estimation.result import Caveat
from register.simulation import Mislabelling, Stop, simulate
from reports.house_style import HouseStyle
from reports.pages import register_pages, unit_pages
from reports.sentences import SENTENCES
from tests.accessibility import findings, serious_findings
from tests.audits import results_of
from tests.reports.made_up import quarters, source, unit, unit_report

PHONE = {"width": 360, "height": 640}
TABLET = {"width": 820, "height": 1180}
DESKTOP = {"width": 1280, "height": 800}
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH to open the pages in")

CHART_TEXTS = """() => [...document.querySelectorAll('svg text')].map(text => {
    const box = text.getBoundingClientRect();
    return {size: 12 * text.getScreenCTM().a, inside: box.left >= 0 && box.right <= innerWidth};
})"""


@pytest.fixture(scope="module")
def tab():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        yield browser.new_page(viewport=PHONE)
        browser.close()


def show(tab, folder, content, screen=PHONE):
    tab.set_viewport_size(screen)
    file = folder / "page.html"
    file.write_bytes(content)
    tab.goto(file.as_uri())
    return file.as_uri()


def test_it_asks_for_nothing_and_fits_a_phone(tab, tmp_path, every_page, kind):
    requests, complaints = [], []
    tab.on("request", lambda request: requests.append(request.url))
    # The page's own policy would block a request before it was made, and say so here.
    tab.on("console", lambda message: complaints.append(message.text))
    address = show(tab, tmp_path, every_page[kind])
    tab.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert (requests, complaints) == ([address], [])
    assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert all(text["size"] >= 10.5 and text["inside"] for text in tab.evaluate(CHART_TEXTS))


def test_it_fits_a_tablet(tab, tmp_path, every_page, kind):
    show(tab, tmp_path, every_page[kind], TABLET)
    tab.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert tab.evaluate("document.documentElement.scrollWidth") <= TABLET["width"]


@pytest.mark.parametrize("screen", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_axe_finds_nothing(tab, tmp_path, every_page, kind, screen):
    show(tab, tmp_path, every_page[kind], screen)
    # What is closed is hidden from axe too.
    tab.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert findings(tab) == []


def test_axe_finds_nothing_on_a_units_page_in_german(tab, tmp_path, awkward_results):
    (page,) = unit_pages(awkward_results, HouseStyle(language="de"), [1]).values()
    show(tab, tmp_path, page)
    tab.click("summary")
    assert (tab.get_attribute("html", "lang"), findings(tab)) == ("de", [])


def test_axe_objects_to_faint_text_and_a_chart_without_words(tab, tmp_path, every_page):
    faults = b'<p style="color: #ccc">Faint</p><svg role="img"></svg></main>'
    show(tab, tmp_path, every_page["front"].replace(b"</main>", faults))
    assert [line.split(": ")[1] for line in serious_findings(tab)] == ["color-contrast", "svg-img-alt"]


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    """Forty strata and sixty uneven units, audited early, with a source that stops and labels that are wrong."""
    register = simulate(
        5,
        cases_per_year=2400,
        units=60,
        years=3,
        unit_spread=0.7,
        source_spread=0.6,
        stop=Stop("cytogenetics", None, date(2025, 4, 1)),
        wait=340,
        mislabelling=Mislabelling(),
        taken=date(2026, 7, 1),
    )
    rows = register.notifications
    rows["code"] = "Q" + (rows["case_id"].str[3:].astype(int) % 40).astype(str)
    folder = tmp_path_factory.mktemp("crowded")
    file = register.write(folder, strata=["code"], target=0.7, checked={"2025Q4": "34/50"})
    return results_of(file, "2025Q4", sensitivity=False)


def words_in_view(tab, folder, results):
    show(tab, folder, register_pages(results, HouseStyle())["index.html"], DESKTOP)
    return len(tab.inner_text("body").split())


def test_the_registers_page_has_at_most_1200_words_in_view(tab, tmp_path, awkward_results, crowded):
    assert (len(crowded.estimates), len(crowded.units)) == (41, 60)
    assert words_in_view(tab, tmp_path, awkward_results) <= 1200
    assert words_in_view(tab, tmp_path, crowded) <= 1200
    tab.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert len(tab.inner_text("body").split()) > 4000


def test_it_keeps_to_them_under_a_heap_of_warnings_and_cautions(tab, tmp_path, awkward_results, crowded):
    codes = ("labels_heard_late", "rows_set_aside", "period_partly_covered", "register_cases_fell", "history_too_short")
    warnings = (*crowded.warnings, *(Caveat(code, SENTENCES[code]) for code in codes))
    whole, *strata = crowded.estimates
    whole = replace(whole, warnings=(Caveat("two_sources", SENTENCES["two_sources"]),) * 10)
    fuller = {name: getattr(awkward_results, name) for name in ("trend", "sensitivity", "replaces")}
    assert (
        words_in_view(tab, tmp_path, replace(crowded, warnings=warnings, estimates=(whole, *strata), **fuller)) <= 1200
    )


def test_a_link_in_the_summary_opens_its_section_and_closed_sections_print(tab, tmp_path, every_page):
    show(tab, tmp_path, every_page["register"], DESKTOP)
    printed = " ".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(tab.pdf())).pages)
    for words in ("The model of each estimate", "Captured by exactly", "Months since the case"):
        assert words in printed
        assert words not in tab.inner_text("body")
    tab.click("a[href='#method-details']")
    assert "The model of each estimate" in tab.inner_text("body")


def test_a_units_first_screen_holds_the_answer_and_the_action(tab, tmp_path):
    show(tab, tmp_path, unit_report(unit(), simulated=True, true_total=600).source.encode())
    action = tab.locator(".action").bounding_box()
    assert action["y"] + action["height"] <= PHONE["height"]


def test_a_units_report_prints_on_a4_and_each_sheet_says_simulated(tab, tmp_path):
    own = unit(sources=(source("lab", 20, 10, 40), source("ward", 30, 0, 40)), quarters=quarters(10, 10, 10, 10))
    show(tab, tmp_path, unit_report(own, house_style=HouseStyle(), simulated=True).source.encode())
    sheets = PdfReader(io.BytesIO(tab.pdf(prefer_css_page_size=True))).pages
    assert len(sheets) <= 3
    assert all(round(sheet.mediabox.width) == 595 and "Simulated data" in sheet.extract_text() for sheet in sheets)
