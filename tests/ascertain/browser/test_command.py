"""`ascertain open` itself, with the real Prefect server."""

import signal
import socket
import webbrowser
from queue import Queue
from urllib.parse import urljoin, urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from ascertain.browser import serving
from runs.stored import list_runs
from tests.ascertain.browser.clicking import (
    chromium,
    click_to_the_audit,
    click_to_the_report,
    needs_chromium,
    new_window,
    opened,
)
from tests.processes import Shell, eventually, running


@pytest.mark.server
@needs_chromium
def test_from_an_empty_folder_to_an_open_report_by_clicks_alone(tmp_path):
    (folder := tmp_path / "register").mkdir()
    with opened(Shell.at(tmp_path / "prefect"), "ascertain", folder) as (process, address), chromium() as browser:
        window = new_window(browser)
        page = window.new_page()
        click_to_the_audit(page, address)
        page.close()
        [run] = eventually(lambda: list_runs(folder / "audits"))
        assert run.results().estimates[0].found == 73

        page = window.new_page()
        page.goto(address)
        page.get_by_role("link", name="4 Audit").click()
        click_to_the_report(page)
        page.goto(urljoin(page.url, page.locator("a", has_text="North").first.get_attribute("href")))
        expect(page.get_by_role("heading", level=1)).to_contain_text("North")

        family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]
        listening = [one.laddr for member in family for one in member.net_connections() if one.status == "LISTEN"]
        assert (len(listening), {place.ip for place in listening}) == (2, {"127.0.0.1"})
        assert urlsplit(address).port in [place.port for place in listening]

        # A second audit has the same server, and is waited for when the command is told to stop.
        page.goto(address)
        page.get_by_role("link", name="4 Audit").click()
        page.get_by_label("Period").select_option("all")
        page.get_by_role("button", name="Run the audit").click()
        assert running(family) == family
        process.send_signal(signal.SIGTERM)
        assert (process.wait(240), "Traceback" in process.stderr.read()) == (0, False)
        assert (running(family), len(list_runs(folder / "audits"))) == ([], 2)


def test_the_address_is_printed_and_opened(cli, monkeypatch):
    shown = Queue()
    monkeypatch.setattr(webbrowser, "open", shown.put)
    monkeypatch.setattr(serving, "serve_folder", lambda folder, port, announce: announce(f"address-{port}"))
    assert cli("open", "--no-browser", "--port", 1).out.startswith("address-1\n")
    assert cli("open", "--port", 2).out.startswith("address-2\n")
    assert (shown.get(timeout=60), shown.empty()) == ("address-2", True)


def test_a_port_in_use_and_a_file_for_a_folder_are_refused(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refusal = cli("open", tmp_path, "--port", taken.getsockname()[1])
    assert (refusal.code, "Choose another with --port" in refusal.err) == (2, True)
    (tmp_path / "export.csv").touch()
    refusal = cli("open", tmp_path / "export.csv")
    assert (refusal.code, "it is a file" in refusal.err) == (2, True)
