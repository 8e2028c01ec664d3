import json
import socket

import pytest

from mail import delivery
from tests.mail.conftest import EVERYONE, RECIPIENTS, hang_up

NORTH, SOUTH, MARY = EVERYONE


@pytest.fixture
def send(cli, office):
    """Send a run's reports, and return the outcome with the status of each message."""
    office.publish()

    def run(port, *flags, **email):
        outcome = cli("send", office.settings(port, **email), "--confirm", "--json", *flags)
        return outcome, [message["status"] for message in json.loads(outcome.out)["messages"]]

    return run


def test_a_second_call_sends_nothing_and_needs_no_server(send, postbox, closed_port):
    assert send(postbox.port)[1] == ["sent"] * 3
    outcome, statuses = send(closed_port)
    assert (outcome.code, statuses, postbox.recipients) == (0, ["already_sent"] * 3, EVERYONE)


def test_a_recipient_added_later_is_the_only_one_to_get_mail(send, postbox):
    send(postbox.port)
    send(postbox.port, recipients=RECIPIENTS | {"North": [NORTH.upper(), "deputy@example.org"]})
    assert postbox.recipients == [*EVERYONE, "deputy@example.org"]


def test_a_new_run_is_sent_afresh(send, office, postbox):
    send(postbox.port)
    office.publish()
    send(postbox.port)
    assert postbox.recipients == EVERYONE * 2 and len({letter["Message-ID"] for letter in postbox.letters}) == 6


@pytest.mark.parametrize("stage", ["at_rcpt", "at_data"])
def test_a_permanent_refusal_is_not_retried_and_the_next_call_sends_only_that(send, postbox, stage):
    getattr(postbox, stage)[SOUTH] = ["550 No such person"]
    outcome, statuses = send(postbox.port)
    assert (outcome.code, statuses, postbox.asked) == (2, ["sent", "refused", "sent"], EVERYONE)
    assert "550 No such person" in outcome.out and f"South to {SOUTH}" in outcome.err
    outcome, statuses = send(postbox.port)
    assert (outcome.code, postbox.recipients) == (0, [NORTH, MARY, SOUTH])


@pytest.mark.parametrize("stage", ["at_rcpt", "at_data"])
@pytest.mark.parametrize("reply", ["451 Try later", "421 Closing"])
def test_a_temporary_failure_is_retried(send, postbox, stage, reply):
    getattr(postbox, stage)[NORTH] = [reply, reply]
    outcome, statuses = send(postbox.port)
    assert (outcome.code, statuses, postbox.recipients) == (0, ["sent"] * 3, [SOUTH, MARY, NORTH])


def test_retries_back_off_and_end(send, postbox, monkeypatch):
    waits = []
    monkeypatch.setattr(delivery.time, "sleep", waits.append)
    postbox.at_rcpt[NORTH] = ["450 Greylisted"] * 99
    outcome, statuses = send(postbox.port, retry_seconds=1)
    assert (outcome.code, statuses) == (2, ["not_sent", "sent", "sent"])
    assert waits == [1, 2, 4] and postbox.asked.count(NORTH) == 4


def test_a_server_that_takes_one_message_a_connection_gets_them_all(send, postbox):
    postbox.at_mail = [None, "421 Too many", None, "421 Too many", None]
    assert send(postbox.port, retries=1)[1] == ["sent"] * 3


def test_an_address_that_ends_the_connection_holds_up_no_other(send, postbox):
    postbox.at_rcpt[NORTH] = [hang_up] * 99
    assert send(postbox.port)[1] == ["not_sent", "sent", "sent"]


def test_a_refused_sender_stops_at_once(send, postbox):
    postbox.at_mail = ["553 Not your address"] * 9
    outcome, statuses = send(postbox.port)
    assert statuses == ["not_sent"] * 3 and len(postbox.at_mail) == 8
    assert 'takes no mail from register@example.org: "553 Not your address"' in outcome.err


def test_a_message_left_without_an_answer_is_not_sent_again_unless_asked(send, postbox):
    postbox.at_data[SOUTH] = [hang_up]
    assert send(postbox.port)[1] == ["sent", "unknown", "sent"]
    outcome, statuses = send(postbox.port)
    assert (outcome.code, statuses[1], postbox.recipients) == (2, "unknown", EVERYONE)
    assert "Fate unknown: South" in outcome.err

    outcome, statuses = send(postbox.port, "--resend-unknown")
    assert (outcome.code, statuses[1], postbox.recipients) == (0, "sent", [*EVERYONE, SOUTH])
    assert postbox.letters[1]["Message-ID"] == postbox.letters[3]["Message-ID"]


def test_a_message_known_to_have_arrived_can_be_recorded_as_sent(send, postbox):
    postbox.at_data[SOUTH] = [hang_up]
    send(postbox.port)
    assert send(postbox.port, "--assume-sent")[0].code == 0
    assert send(postbox.port)[1] == ["already_sent"] * 3 and postbox.recipients == EVERYONE


def test_a_server_that_is_down_is_named_and_nothing_is_lost(send, postbox, closed_port):
    outcome, statuses = send(closed_port)
    assert (outcome.code, statuses) == (2, ["not_sent"] * 3)
    assert f"127.0.0.1:{closed_port} cannot be reached (Connection refused)" in outcome.err
    assert send(postbox.port)[1] == ["sent"] * 3


def test_a_silent_server_is_waited_for_once(send):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        outcome, _ = send(silent.getsockname()[1], timeout_seconds=0.1)
    assert outcome.code == 2 and "did not answer within 0.1 seconds" in outcome.err and "again in" not in outcome.err
