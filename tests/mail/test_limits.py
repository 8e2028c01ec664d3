"""A mail server that limits messages by the minute, on a clock that only waiting moves."""

import json
from itertools import pairwise

import pytest

from mail import delivery, ledger, pace
from mail.sending import runs_with_deferred, send_reports
from register.settings import load_settings
from tests.mail.conftest import EVERYONE, RECIPIENTS

EXCHANGE = "421 4.4.2 Message submission rate for this client has exceeded the configured limit"
SIXTEEN = {f"Hospital {number}": f"audit{number}@example.org" for number in range(16)}
NORTH, SOUTH, MARY = EVERYONE


class Clock:
    now = 1000.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = Clock()
    for module in (delivery, pace):
        monkeypatch.setattr(module, "time", clock)
    return clock


def limit(postbox, clock, reply=EXCHANGE):
    """Take five messages in any minute. Gives the times at which messages were taken and turned away."""
    taken, turned_away = [], []

    def answer(server):
        full = sum(clock.now - time < 60 for time in taken) >= 5
        (turned_away if full else taken).append(clock.now)
        return reply if full else None

    postbox.at_mail = [answer] * 999
    return taken, turned_away


@pytest.mark.parametrize("reply", [EXCHANGE, "421 Closing", "451 4.7.1 Rate limited"])
def test_sixteen_reports_pass_a_limit_of_five_a_minute(cli, office, postbox, clock, reply):
    office.publish(units=SIXTEEN)
    taken, turned_away = limit(postbox, clock, reply)
    outcome = cli("send", office.settings(postbox.port, recipients=SIXTEEN, retry_seconds=1), "--confirm")
    assert outcome.code == 0 and sorted(postbox.recipients) == sorted(SIXTEEN.values())
    # It slows down, so the limit is met only once. Nothing could send the sixteenth before 180 seconds.
    assert max(turned_away) < taken[5] and taken[-1] - taken[0] < 190


def test_with_a_rate_in_the_settings_the_limit_is_never_met(cli, office, postbox, clock):
    office.publish(units=SIXTEEN)
    taken, turned_away = limit(postbox, clock)
    assert cli("send", office.settings(postbox.port, recipients=SIXTEEN, messages_per_minute=5), "--confirm").code == 0
    assert [later - earlier for earlier, later in pairwise(taken)] == [12] * 15 and turned_away == []


@pytest.fixture
def deferred(cli, office, postbox):
    """A run of which North's report went out, South's was refused and St Mary's was deferred."""
    run, postbox.at_rcpt = office.publish(), {SOUTH: ["550 No such person"]}
    postbox.at_mail = [None, None, *[EXCHANGE] * 99]
    outcome = cli("send", office.settings(postbox.port), "--confirm", "--json")
    assert [message["status"] for message in json.loads(outcome.out)["messages"]] == ["sent", "refused", "not_sent"]
    assert outcome.code == 2 and EXCHANGE in outcome.err and "messages_per_minute" in outcome.err
    postbox.at_mail = []
    return run


def test_a_limit_that_never_lifts_is_given_up_after_more_than_a_minute(clock, deferred):
    assert 60 < clock.now - Clock.now <= 120


def test_the_schedule_sends_what_was_deferred_and_nothing_else(office, postbox, deferred):
    settings = load_settings(office.settings(postbox.port, recipients=RECIPIENTS | {"North": "new@example.org"}))
    assert runs_with_deferred(settings) == [deferred]
    assert send_reports(settings, deferred, confirm=True, only_deferred=True).complete
    assert postbox.recipients == [NORTH, MARY] and runs_with_deferred(settings) == []


def test_messages_that_never_reached_a_server_that_was_down_are_deferred_too(cli, office, closed_port):
    run, file = office.publish(), office.settings(closed_port)
    cli("send", file, "--confirm")
    assert len(send_reports(load_settings(file), run, confirm=True, only_deferred=True).messages) == 3
    assert runs_with_deferred(load_settings(file)) == [run]


def test_the_schedule_leaves_a_replaced_run_alone(office, postbox, deferred):
    office.publish()
    assert runs_with_deferred(load_settings(office.settings(postbox.port))) == []


def test_the_schedule_gives_up_after_some_days(cli, office, closed_port, monkeypatch):
    monkeypatch.setattr(ledger, "RETRY_DAYS", 0)
    office.publish()
    cli("send", office.settings(closed_port), "--confirm")
    assert runs_with_deferred(load_settings(office.settings(closed_port))) == []


def test_a_sending_that_a_person_stopped_is_not_taken_up(cli, office, postbox, clock):
    def control_c(seconds):
        raise KeyboardInterrupt

    office.publish()
    postbox.at_mail, clock.sleep = [None, EXCHANGE], control_c
    assert cli("send", office.settings(postbox.port), "--confirm").code == 130
    assert runs_with_deferred(load_settings(office.settings(postbox.port))) == []
