"""What a real Prefect server, its folder and a webhook get to know of an extract."""

import pytest
from hypothesis import example, given, settings

from tests.flows.conftest import MAKE_BLOCK
from tests.markers import MARKER, SLIPS, Slip, files_holding, holds, write_slipped
from tests.processes import eventually
from tests.registers import random_rows, row, write_register

pytestmark = pytest.mark.server

UNATTENDED = """
import sys
from flows.scheduled import quarterly_audit
for file in sys.argv[1:]:
    print(quarterly_audit(file, "all", return_state=True).type.value)
"""
SCHEDULE = {"settle_seconds": 0, "notify": "custom-webhook/notice"}


@pytest.fixture
def posts(server, webhook):
    url, received = webhook
    server.run("python", "-c", MAKE_BLOCK.replace('save("alarm")', 'save("notice", overwrite=True)'), url)
    return received


def stored(server, text):
    """Logs and events reach the server a moment after the flow has ended."""
    eventually(lambda: server.api("logs/filter"))
    return files_holding(text, server.home)


def test_a_name_in_any_cell_or_a_shifted_row_reaches_no_log_store_or_webhook(server, posts, tmp_path):
    files = []

    @settings(max_examples=6)
    @given(slip=SLIPS)
    @example(slip=Slip(7, shift=1))
    @example(slip=Slip(7, column=4, whole_case=True))
    @example(slip=Slip(7, column=5, whole_case=True))
    def write(slip):
        files.append(write_slipped(tmp_path / str(len(files)), "notifications", slip, schedule=SCHEDULE))

    write()
    done = server.run("python", "-c", UNATTENDED, *files)
    typed = server.run("ascertain", "audit", files[0], "--period", "all", "--json", code=3)
    assert done.stdout.split()[:3] == ["FAILED", "COMPLETED", "COMPLETED"]
    assert len(posts) == done.stdout.count("FAILED") and "source_known (error, 1)" in posts[0]
    assert "line 9 of extract.csv" in " ".join(typed.stderr.split())
    assert not holds(MARKER, [done.stdout, done.stderr, typed.stdout, typed.stderr, posts])
    assert [name for file in files for name in files_holding(MARKER, file.parent, but=["extract.csv"])] == []
    assert stored(server, MARKER) == []


def test_prefect_gets_not_even_the_values_that_a_report_may_show(server, posts, tmp_path):
    rows = [row(*cells[:3], "Wuthering", *cells[4:6], "thriving") for cells in random_rows()]
    passing = write_register(tmp_path / "passing", rows, schedule=SCHEDULE)
    unknown = [row(case, "pigeonpost") for case in range(5)]
    blocked = write_register(tmp_path / "blocked", rows + unknown, schedule=SCHEDULE)
    unreadable = write_register(tmp_path / "unreadable", rows, schedule=SCHEDULE)
    (unreadable.parent / "extract.csv").write_text("case_id,source,label,Heathcliff\n1,lab,spontaneous,x\n")

    done = server.run("python", "-c", UNATTENDED, passing, blocked, unreadable)
    assert done.stdout.split() == ["COMPLETED", "FAILED", "FAILED"]
    assert "was blocked" in posts[0] and "source_known (error, 5)" in posts[0] and "ascertain check" in posts[1]
    assert files_holding("pigeonpost", blocked.parent / "audits") and stored(server, "source_known")
    for value in ("Wuthering", "thriving", "pigeonpost", "Heathcliff"):
        assert (value, stored(server, value), holds(value, posts)) == (value, [], False)
