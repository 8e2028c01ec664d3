import errno
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from estimation.errors import InputError
from mail.dispatch import Message
from mail.ledger import Ledger, locked_ledger
from tests.mail.conftest import EVERYONE, RECIPIENTS

# Every later release must read this file, so it is never edited.
FORMAT_1 = Path(__file__).with_name("ledger_format_1.jsonl").read_bytes()
NORTH, SOUTH, MARY = EVERYONE


@pytest.fixture
def ledger(office):
    run = office.publish()
    return office.folder / "audits" / "sent" / f"2025Q4-{run.name}.jsonl"


def fill(ledger, content):
    ledger.parent.mkdir(exist_ok=True)
    ledger.write_bytes(content)


def statuses(printed):
    return [message["status"] for message in json.loads(printed)["messages"]]


def start_sender(settings):
    command = [sys.executable, "-m", "ascertain", "send", settings, "--confirm", "--json"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def test_a_ledger_of_format_1_is_understood(cli, office, postbox, ledger):
    fill(ledger, FORMAT_1)
    settings = office.settings(postbox.port, recipients=RECIPIENTS | {"North": [NORTH, "deputy@example.org"]})
    assert statuses(cli("send", settings, "--json").out) == ["already_sent", "already_sent", "would_send", "unknown"]
    cli("send", settings, "--confirm")
    assert postbox.recipients == [SOUTH] and ledger.read_bytes().startswith(FORMAT_1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (FORMAT_1.replace(b'"format": 1', b'"format": 2'), "has format 2"),
        (FORMAT_1.replace(b'"sent"', b'"se'), "line 3 is damaged"),
        (b"[]\n", "line 1 is damaged"),
    ],
)
def test_a_newer_or_damaged_ledger_stops_the_sending(cli, office, postbox, ledger, content, message):
    fill(ledger, content)
    outcome = cli("send", office.settings(postbox.port), "--confirm")
    assert outcome.code == 2 and message in outcome.err
    assert postbox.asked == [] and ledger.read_bytes() == content


def test_a_ledger_cut_short_at_any_byte_loses_only_its_last_line(ledger):
    north, late = Message("North", NORTH, "", "<1>"), Message("Late", NORTH, "", "<9>")
    _, sending, sent, *_ = (place for place, byte in enumerate(FORMAT_1) if byte == ord("\n"))
    for length in range(sent + 2):
        fill(ledger, FORMAT_1[:length])
        Ledger(ledger).record(late, "sent")
        again = Ledger(ledger)
        expected = "sent" if length >= sent else "sending" if length >= sending else None
        assert (getattr(again.latest(north), "event", None), again.latest(late).event) == (expected, "sent")


def test_nothing_goes_out_that_a_full_disk_cannot_record(cli, office, postbox, ledger, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    outcome = cli("send", office.settings(postbox.port), "--confirm")
    assert outcome.code == 2 and "No space left on device" in outcome.err and postbox.received == []
    monkeypatch.undo()
    assert cli("send", office.settings(postbox.port), "--confirm").code == 0 and postbox.recipients == EVERYONE


def test_sending_leaves_the_run_as_it_was(cli, office, postbox, ledger):
    def run_files():
        return {file: file.read_bytes() for file in (office.folder / "audits/2025Q4").rglob("*") if file.is_file()}

    before = run_files()
    cli("send", office.settings(postbox.port), "--confirm")
    assert ledger.exists() and run_files() == before


@pytest.mark.parametrize(("stage", "fate"), [("at_rcpt", "sent"), ("at_data", "unknown")])
def test_after_kill_9_the_next_call_sends_only_what_is_left(cli, office, postbox, ledger, stage, fate):
    settings = office.settings(postbox.port)
    getattr(postbox, stage)[SOUTH] = [lambda server: sender.kill()]
    with start_sender(settings) as sender:
        assert sender.wait() == (-signal.SIGKILL if os.name == "posix" else 1)
    assert statuses(cli("send", settings, "--confirm", "--json").out) == ["already_sent", fate, "sent"]
    assert postbox.recipients == EVERYONE


def test_two_senders_at_once_send_each_message_once(office, postbox, ledger):
    addresses = [f"person{number}@example.org" for number in range(30)]
    # The first sender is still at work, waiting to retry, when the second starts.
    postbox.at_rcpt[addresses[0]] = ["450 Greylisted"]
    settings = office.settings(postbox.port, recipients={"North": addresses}, retry_seconds=1)
    with start_sender(settings) as one, start_sender(settings) as other:
        fates = statuses(one.communicate()[0]) + statuses(other.communicate()[0])
    assert (one.returncode, other.returncode) == (0, 0)
    assert sorted(postbox.recipients) == sorted(addresses) and fates.count("sent") == fates.count("already_sent") == 30


def test_the_wait_for_another_sender_ends(ledger):
    with locked_ledger(ledger), pytest.raises(InputError, match="Another `send`"), locked_ledger(ledger, 0.05):
        pytest.fail("two senders held the ledger at once")
