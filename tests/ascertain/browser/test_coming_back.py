"""The runs, what moved, sending, and the page for one table."""

import re
import threading

import pytest

from ascertain.browser.jobs import Job
from register.settings import load_settings
from tests.ascertain.browser.conftest import field, words
from tests.audits import published
from tests.mail.conftest import postbox, start_postbox  # noqa: F401
from tests.processes import files_under
from tests.registers import PUBLISHED, random_rows, write_register

PAGES = {"index.html": b"page", "units/north.html": b"North's", "units/south.html": b"South's"}


def test_the_runs_their_trend_and_what_moved(tab, cli):
    file = write_register(tab.folder, [*random_rows(year=2024), *random_rows(year=2025, seed=1)])
    # The later period first, so that no run holds the whole trend.
    later, earlier = published(file, "2025Q4"), published(file, "2024Q4")
    page = tab.get("/runs")
    assert re.findall(r'href="/reports/(\w+)/', page.text) == ["2024Q4", "2025Q4"]
    assert re.search(r"completeness was [\d.]+% in 2024Q4", words(page))
    moved = words(tab.get("/compare", params={"before": earlier.name, "after": later.name}))
    assert " ".join(cli("diff", file, earlier.name, later.name).out.split()).replace(" ---", "")[:200] in moved


@pytest.fixture
def addressed(tab, register, postbox):  # noqa: F811
    published(register, pages=PAGES)
    assert "Nobody would be sent anything yet" in words(tab.get("/send"))
    server = {"from": "register@example.org", "host": "127.0.0.1", "port": postbox.port}
    tab.post("/addresses", data=server | {"to:North": 'n@example.org; "Roe, A" <a@example.org>', "to:South": ""})
    return postbox


def test_nothing_is_sent_before_the_confirmation_nor_twice_after_it(tab, addressed):
    assert "North n@example.org would be sent" in words(tab.get("/send"))
    assert "These have no address, and get nothing: South" in words(tab.get("/send"))
    asked = tab.get("/confirm")
    tab.post("/send")
    assert ("Send 2 messages?" in words(asked), addressed.recipients) == (True, [])
    for _ in range(2):
        tab.post("/send", data={"seal": field(asked.text, "seal"), "run": field(asked.text, "run")})
        assert "Messages: 2 sent." in words(tab.after_the_job("/send"))
    assert addressed.recipients == ["n@example.org", "a@example.org"]


def test_a_confirmation_does_not_cover_addresses_that_came_after_it(tab, register, addressed):
    seal = field(tab.get("/confirm").text, "seal")
    register.write_text(register.read_text().replace("n@example.org", "other@example.org"))
    assert "no longer those that were confirmed" in words(tab.post("/send", data={"seal": seal}))
    assert (tab.jobs.running, addressed.recipients) == (None, [])


def test_a_wrong_address_is_refused_and_what_was_typed_stays(tab, register, addressed):
    before = register.read_bytes()
    page = tab.post("/addresses", data={"from": "register@example.org", "to:South": "south at example.org"})
    assert "is not one e-mail address" in words(page)
    assert (field(page.text, "to:South"), register.read_bytes()) == ("south at example.org", before)


def test_the_page_cannot_send_a_stored_password_to_another_server(tab):
    file = write_register(tab.folder, random_rows(), email={"from": "r@example.org", "username": "r"})
    published(file, pages=PAGES)
    tab.post("/addresses", data={"from": "s@example.org", "host": "other.example"})
    assert (load_settings(file).email.sender, load_settings(file).email.host) == ("s@example.org", "localhost")


def test_three_counts_give_petersens_figure_among_the_methods(tab):
    page = tab.post("/estimate/counts", data={"both": "20", "first": "80", "second": "30"})
    # 100 × 50 ÷ 20
    assert "Petersen, two sources 250 " in words(page)
    assert "Forest plot of completeness by each method" in page.text


def test_a_table_pasted_or_dropped_gives_the_commands_answer_and_is_not_kept(tab, cli):
    file = PUBLISHED / "vision_braga.csv"
    [answer] = [" ".join(part.split()) for part in cli("estimate", file).out.split("\n\n") if "We estimate" in part]
    assert answer in words(tab.post("/estimate/text", data={"table": file.read_text().replace(",", "\t")}))
    assert answer in words(tab.drop(file.name, file.read_bytes(), "/estimate/drop"))
    assert files_under(tab.folder) == {}


@pytest.mark.parametrize(
    ("path", "data", "message"),
    [
        ("counts", {"both": "1.5", "first": "2", "second": "3"}, "must be a whole number"),
        ("counts", {"both": "0", "first": "0", "second": "0"}, "All three counts are 0"),
        ("counts", {"both": "0", "first": "5", "second": "6"}, "Completeness cannot be estimated"),
        ("text", {"table": "lab,gp\n"}, "table.csv: the table is empty"),
    ],
)
def test_what_gives_no_estimate_says_why(tab, path, data, message):
    page = words(tab.post(f"/estimate/{path}", data=data))
    assert message in page
    assert ".dropped" not in page


def test_a_sending_shows_its_progress_and_a_second_click_starts_nothing(tab, register, addressed):
    seal, may_end = field(tab.get("/confirm").text, "seal"), threading.Event()

    def slowly(told):
        told("Sending to North")
        may_end.wait(60)

    tab.jobs.start(Job("send", register, "run"), slowly)
    assert "Sending to North" in words(tab.get("/send", params={"seen": 0}))
    assert "goes on if you close this tab" in words(tab.post("/send", data={"seal": seal}))
    assert "Reports are being sent" in words(tab.post("/audit"))
    may_end.set()
    assert ("would be sent" in words(tab.after_the_job("/send")), addressed.recipients) == (True, [])


def test_before_the_first_audit_there_is_nothing_to_compare_or_send(tab):
    assert "There is no run yet" in words(tab.get("/runs"))
    file = write_register(tab.folder, random_rows())
    assert "There is no run yet" in words(tab.get("/send"))
    run = published(file)
    assert "one run twice" in words(tab.get("/compare", params={"before": run.name, "after": run.name}))
