"""The pages in headless Chromium, and the real command behind them."""

import json
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.processes import ROOT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH to open the pages in")
EXPORTS = ROOT / "tests" / "exports" / "files"
REDCAP = EXPORTS / "redcap-repeating-follow-up" / "export.csv"
"""73 cases at three hospitals: 45 under source___1, 35 under source___2 and 21 under source___3."""
_PATIENCE = 300_000
expect.set_options(timeout=_PATIENCE)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        yield browser
        browser.close()


def new_window(browser):
    window = browser.new_context()
    window.set_default_timeout(_PATIENCE)
    return window


@contextmanager
def opened(shell, program, folder):
    """The process of `ascertain open`, and the address that it printed."""
    command = (program, "open", "--no-browser", "--json")
    with shell.started(*command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        yield process, json.loads(process.stdout.readline())["address"]


def click_to_the_audit(page, address):
    page.goto(address)
    with page.expect_file_chooser() as choosing:
        page.get_by_text("Drop an extract here").click()
    choosing.value.set_files(REDCAP)
    expect(page.locator("#cases")).to_have_text("73")
    expect(page.locator("#sources td")).to_have_text(["45", "35", "21"])
    page.get_by_role("link", name="Next: the checks").click()
    page.get_by_role("link", name="Next: the audit").click()
    page.get_by_role("button", name="Run the audit").click()
    expect(page.get_by_role("progressbar")).to_be_visible()


def click_to_the_report(page):
    page.get_by_role("link", name="Open the report").click()
    page.wait_for_url("**/reports/2012Q4/*/index.html")
    expect(page.locator("body")).to_contain_text("We estimate that the register is")
