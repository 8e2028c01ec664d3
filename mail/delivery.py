"""Handing messages to the mail server: each once, and again only after a known and temporary failure."""

import smtplib
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from mail.dispatch import Dispatch, Fate, Message
from mail.ledger import Event, Ledger
from mail.pace import Pace
from mail.replies import CLOSING, Reply, ServerProblem
from mail.server import MailServer
from register.settings.email import mailbox

IfUnknown = Literal["leave", "resend", "assume_sent"]
"""What to do with a message that may or may not have arrived."""


def as_recorded(message: Message, ledger: Ledger, if_unknown: IfUnknown) -> Message:
    """The message with the status that earlier calls have left it in."""
    entry = ledger.latest(message)
    if entry is None:
        return message
    if entry.event in ("sent", "assumed_sent"):
        return replace(message, status="already_sent", reply=entry.reply)
    if entry.event != "sending":
        return replace(message, reply=entry.reply)
    choices: dict[IfUnknown, Fate] = {"leave": "unknown", "resend": "would_send", "assume_sent": "already_sent"}
    return replace(message, status=choices[if_unknown], reply=f"handed over at {entry.time}, with no answer")


@dataclass
class Delivery:
    """One call's work. `letters` has the bytes of each message by its identifier; `progress` hears of each step."""

    server: MailServer
    ledger: Ledger
    letters: Mapping[str, bytes]
    progress: Callable[[str], object]
    outcomes: dict[str, Message] = field(default_factory=dict, init=False)
    problem: ServerProblem | None = field(default=None, init=False)
    pace: Pace = field(init=False)

    def __post_init__(self) -> None:
        rate = self.server.email.messages_per_minute
        self.pace = Pace(60 / rate if rate else 0)

    def complete(self, dispatch: Dispatch, if_unknown: IfUnknown) -> Dispatch:
        """Send those of its messages that the ledger says are left, and return what became of them all."""
        for message in dispatch.messages:
            if if_unknown == "assume_sent" and as_recorded(message, self.ledger, "leave").status == "unknown":
                self.ledger.record(message, "assumed_sent")
        recorded = [as_recorded(message, self.ledger, if_unknown) for message in dispatch.messages]
        self._send([message for message in recorded if message.status == "would_send"])
        messages = tuple(self.outcomes.get(message.message_id, message) for message in recorded)
        problem = str(self.problem) if self.problem else None
        outcome = replace(dispatch, messages=messages, problem=problem)
        return replace(outcome, problem=None) if outcome.complete else outcome

    def leave_to_schedule(self) -> None:
        """Record which messages a temporary failure has left, so that the scheduled flow finishes them."""
        if self.problem is None or self.problem.temporary:
            for message in self.outcomes.values():
                if message.status == "not_sent":
                    self.ledger.record(message, "deferred", message.reply, to_schedule=True)

    def _send(self, messages: Sequence[Message]) -> None:
        self.outcomes = {message.message_id: replace(message, status="not_sent", reply=None) for message in messages}
        queue, failures, email = deque(messages), 0, self.server.email
        while queue:
            taken = self._taken
            self._round(queue)
            if not queue or not email.retries or (self.problem and not self.problem.temporary):
                return
            if self._at_limit:
                wait, why = self.pace.pause(email.retry_seconds), "at the mail server's limit"
                failures = 0
            else:
                # A round that gets any message through starts a new count.
                failures = 1 if self._taken > taken else failures + 1
                wait = email.retry_seconds * 2 ** (failures - 1) if failures <= email.retries else None
                why = "after a temporary failure"
            if wait is None:
                return
            self.progress(f"{len(queue)} left {why}. Trying again in {wait:g} s.")
            time.sleep(wait)

    @property
    def _at_limit(self) -> bool:
        """Whether the server says that we are too fast, or has closed the door after taking some."""
        reply = self.problem.reply if self.problem else None
        return reply is not None and (reply.too_fast or (reply.code == CLOSING and self._taken > 0))

    @property
    def _taken(self) -> int:
        return sum(message.status == "sent" for message in self.outcomes.values())

    def _round(self, queue: deque[Message]) -> None:
        """Try each message once, over one connection. Those worth another try stay in the queue."""
        self.problem = None
        try:
            with self.server.session() as smtp:
                for _ in range(len(queue)):
                    # Each goes to the back, so that one which ends the connection cannot hold up the rest.
                    message = queue.popleft()
                    try:
                        self._hand_over(smtp, message)
                    finally:
                        if self.outcomes[message.message_id].status == "not_sent":
                            queue.append(message)
        except ServerProblem as problem:
            self.problem = problem

    def _hand_over(self, smtp: smtplib.SMTP, message: Message) -> None:
        self.pace.await_turn()
        content, sender = self.letters[message.message_id], mailbox(self.server.email.sender).address
        reply = Reply(*smtp.mail(sender))
        if reply.permanent:
            raise self.server.problem(
                f'takes no mail from {sender}: "{reply}". Check `from`, `starttls` and `username` under `email`.'
            )
        if reply.accepted:
            reply = Reply(*smtp.rcpt(message.recipient))
        if reply.accepted:
            self._note(message, "sending", "unknown", None)
            reply = self._transmit(smtp, content)
        if reply.accepted:
            self._note(message, "sent", "sent", str(reply))
            self.pace.taken()
            self.progress(f"Sent the report of {message.unit} to {message.recipient}.")
            return
        if reply.permanent:
            self._note(message, "refused", "refused", str(reply))
        else:
            self._note(message, "deferred", "not_sent", str(reply))
        if reply.too_fast:
            remedy = "Send again later, and set `email.messages_per_minute` to its limit."
            raise self.server.problem(f'takes no more for now: "{reply}". {remedy}', True, reply)
        if reply.code == CLOSING:
            raise self.server.problem(f'ended the connection: "{reply}". Send again later.', True, reply)
        smtp.rset()

    def _transmit(self, smtp: smtplib.SMTP, content: bytes) -> Reply:
        try:
            reply = Reply(*smtp.data(content))
        except smtplib.SMTPDataError as error:
            # The server declined before any of the text went out.
            return Reply(max(error.smtp_code, 400), error.smtp_error)
        if not reply.accepted and not 400 <= reply.code < 600:
            raise self.server.problem("answered a message with neither yes nor no. Check `port`.", temporary=True)
        return reply

    def _note(self, message: Message, event: Event, status: Fate, reply: str | None) -> None:
        self.ledger.record(message, event, reply)
        recorded = as_recorded(message, self.ledger, "leave")
        self.outcomes[message.message_id] = replace(recorded, status=status)
