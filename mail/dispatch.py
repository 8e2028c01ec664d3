"""What became of each message of one call of `send`."""

from dataclasses import dataclass
from typing import Literal

from estimation.result import Caveat

Fate = Literal["would_send", "sent", "already_sent", "refused", "not_sent", "unknown"]


@dataclass(frozen=True)
class Message:
    """One unit's report to one address. `reply` is the server's answer, or what went wrong."""

    unit: str
    recipient: str
    report: str
    """Relative to the run's folder."""
    message_id: str
    status: Fate = "would_send"
    reply: str | None = None


@dataclass(frozen=True, kw_only=True)
class Dispatch:
    """The sending of one run's reports, or without confirmation what it would be."""

    format: int = 1
    register: str
    period: str
    run: str
    confirmed: bool
    messages: tuple[Message, ...]
    units_without_recipient: tuple[str, ...] = ()
    warnings: tuple[Caveat, ...] = ()
    problem: str | None = None
    """What was wrong with the mail server, when that is why messages are left."""

    @property
    def complete(self) -> bool:
        """Whether the server is known to have taken every message."""
        return all(message.status in ("sent", "already_sent") for message in self.messages)
