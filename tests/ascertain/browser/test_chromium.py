"""What only a browser shows: the script, the keyboard, a phone's width and axe-core's rules."""

import re

import pytest
from playwright.sync_api import expect

from register.settings import load_settings
from tests.accessibility import findings
from tests.ascertain.browser.clicking import REDCAP, chromium, needs_chromium, new_window
from tests.ascertain.browser.conftest import TOKEN
from tests.audits import published
from tests.registers import random_rows, row, write_register

pytestmark = needs_chromium

DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, tab):
    """It fails the test if it asks another site for anything, or its script goes wrong."""
    page, asked, errors = new_window(browser).new_page(), [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: "Content Security" in message.text and errors.append(message.text))
    page.goto(f"{tab.base_url}/?token={TOKEN}")
    yield page
    page.context.close()
    assert ([url for url in asked if not url.startswith(f"{tab.base_url}/")], errors) == ([], [])


def tab_to(page, target):
    target.wait_for(state="attached")
    for _ in range(80):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}")


def press(page, target, key="Enter"):
    tab_to(page, target)
    page.keyboard.press(key)


def test_an_audit_by_keyboard_alone(tab, page):
    tab_to(page, page.get_by_label("Drop an extract here"))
    with page.expect_file_chooser() as choosing:
        page.keyboard.press("Space")
    choosing.value.set_files(REDCAP)

    hospital = page.get_by_label("Which column is the hospital?")
    expect(page.locator("#units")).to_have_text("3")
    press(page, hospital, "Home")
    expect(page.locator("#units")).to_have_text("0")
    expect(hospital).to_be_focused()

    press(page, page.get_by_role("radiogroup", name="Could “source___3”").get_by_label("Yes"), "ArrowDown")
    expect(page.locator("#sources")).to_contain_text("only some cases")
    tab_to(page, page.get_by_label("What is “source___1” called?"))
    page.keyboard.type("Laboratory")
    # No wait for the answer: the link must do that.
    press(page, page.get_by_role("link", name="Next: the checks"))
    page.wait_for_url("**/checks")
    assert load_settings(tab.folder / "register.yaml").source_names == ("Laboratory", "source___2")

    press(page, page.get_by_role("link", name="Next: the audit"))
    tab.warm.may_end.clear()
    press(page, page.get_by_role("button", name="Run the audit"))
    expect(page.get_by_text("Counting cases")).to_be_visible()
    tab.warm.may_end.set()
    expect(page.get_by_role("link", name="Open the report")).to_be_focused()


def test_a_refused_answer_says_why_and_the_one_that_stands_comes_back(tab, page):
    write_register(tab.folder, random_rows(), sources=["lab", "ward"], supplementary=["scan"])
    page.goto(f"{tab.base_url}/questions")
    lab = page.get_by_role("radiogroup", name="Could “lab”")
    lab.get_by_label("No, only of some").click()
    expect(page.get_by_role("alert")).to_contain_text("needs two or more")
    page.keyboard.press("Tab")
    expect(lab.get_by_label("Yes, of any case")).to_be_checked()


def test_a_file_dropped_anywhere_is_read_and_a_bad_one_is_explained_on_the_spot(page):
    page.evaluate(DROP, ["empty.csv", ""])
    expect(page.get_by_role("alert")).to_contain_text("empty.csv")
    page.evaluate(DROP, ["export.csv", REDCAP.read_text()])
    expect(page.locator("#cases")).to_have_text("73")
    page.get_by_role("link", name="One table").click()
    page.wait_for_url("**/estimate")
    page.evaluate(DROP, ["table.csv", "lab,gp,count\n1,1,20\n1,0,80\n0,1,30\n"])
    expect(page.get_by_role("row", name=re.compile("Petersen"))).to_contain_text("250")
    expect(page.get_by_role("img", name=re.compile("each method"))).to_be_visible()


@pytest.fixture
def screens(tab, page):
    """Shows each screen in turn, with all that folds unfolded."""
    email = {"from": "register@example.org", "recipients": {"North": "somebody.with.a.long.name@north.example.org"}}
    rows = [*random_rows(year=2024), *random_rows(seed=1)]
    file = write_register(tab.folder, rows, email=email)
    pages = dict.fromkeys(["index.html", "units/north.html", "units/south.html"], b"page")
    for period in ("2024Q4", "2025Q4"):
        published(file, period, pages)
    write_register(tab.folder, [*rows, row("", "lab")], email=email)

    def each():
        for path in ("", "questions", "checks", "audit", "runs", "compare", "send", "confirm", "reports/x", "estimate"):
            page.goto(f"{tab.base_url}/{path}")
            if path == "estimate":
                page.evaluate(DROP, ["export.csv", REDCAP.read_text()])
                page.get_by_role("img").wait_for()
            page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
            yield path

    return each()


def test_every_screen_fits_a_phone(page, screens):
    page.set_viewport_size({"width": 360, "height": 640})
    assert [path for path in screens if page.evaluate("document.documentElement.scrollWidth") > 360] == []


def test_no_screen_breaks_a_rule_of_axe(page, screens):
    assert [(path, broken) for path in screens if (broken := findings(page))] == []
