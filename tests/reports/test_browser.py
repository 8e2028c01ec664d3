"""Every kind of page, opened in headless Chromium."""

import io
import shutil

import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from reports.house_style import HouseStyle
from tests.accessibility import findings, serious_findings
from tests.reports.made_up import quarters, source, unit, unit_report

PHONE = {"width": 360, "height": 640}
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


@pytest.mark.parametrize("screen", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_axe_finds_nothing(tab, tmp_path, every_page, kind, screen):
    show(tab, tmp_path, every_page[kind], screen)
    # What is closed is hidden from axe too.
    tab.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert findings(tab) == []


def test_axe_objects_to_faint_text_and_a_chart_without_words(tab, tmp_path, every_page):
    faults = b'<p style="color: #ccc">Faint</p><svg role="img"></svg></main>'
    show(tab, tmp_path, every_page["front"].replace(b"</main>", faults))
    assert [line.split(": ")[1] for line in serious_findings(tab)] == ["color-contrast", "svg-img-alt"]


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
