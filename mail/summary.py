"""What was sent, or would be, in plain words."""

from collections import Counter

from mail.dispatch import Dispatch, Fate, Message
from mail.ledger import RETRY_DAYS
from reports.terminal.blocks import Block, Table, as_text

_WORDS: dict[Fate, str] = {
    "would_send": "would be sent",
    "sent": "sent",
    "already_sent": "already sent",
    "refused": "refused",
    "not_sent": "not sent",
    "unknown": "fate unknown",
}
_REMEDIES: dict[Fate, str] = {
    "refused": "Refused by the mail server: {}. Correct the addresses under `email.recipients`, then send again.",
    "not_sent": (
        "Not sent: {}. Send again later; only what is left will go. After a temporary failure, a running schedule "
        f"tries again by itself for {RETRY_DAYS} days."
    ),
    "unknown": (
        "Fate unknown: {}. Sending was cut short after the text had started to go out, so it may have arrived, and it "
        "is not sent again unasked. Ask the recipient or look in the mail server's log, then add --resend-unknown or "
        "--assume-sent."
    ),
}
_NAMED = 5


def dispatch_text(dispatch: Dispatch) -> str:
    counts = Counter(message.status for message in dispatch.messages)
    blocks: list[Block] = [f"{dispatch.register}, period {dispatch.period}, run {dispatch.run}"]
    if dispatch.messages:
        rows = [
            (message.unit, message.recipient, message.report, status_text(message)) for message in dispatch.messages
        ]
        blocks.append(Table(("Unit", "To", "Report", "Status"), rows, left=range(4)))
    blocks.append(tally_text(dispatch))
    if dispatch.units_without_recipient:
        # One a line, so that no name is broken across two.
        blocks.append(Table(("Units with no recipient",), [(unit,) for unit in dispatch.units_without_recipient]))
        blocks.append("These get nothing until they are listed under `email.recipients`.")
    if not dispatch.confirmed:
        blocks.append("Nothing was sent." + (" Add --confirm to send." if counts["would_send"] else ""))
    return as_text(blocks)


def dispatch_overview(dispatch: Dispatch) -> str:
    """For Prefect, which gets counts only."""
    unserved = f"Units with no recipient: {len(dispatch.units_without_recipient):,}. `ascertain send` says more."
    return as_text(
        [f"{dispatch.register}, period {dispatch.period}, run {dispatch.run}", tally_text(dispatch), unserved]
    )


def tally_text(dispatch: Dispatch) -> str:
    counts = Counter(message.status for message in dispatch.messages)
    tally = ", ".join(f"{counts[status]} {words}" for status, words in _WORDS.items() if counts[status])
    return f"Messages: {tally or 'none'}."


def shortfalls(dispatch: Dispatch) -> list[str]:
    """What needs a person, each with what to do."""
    found = [warning.message for warning in dispatch.warnings] + ([dispatch.problem] if dispatch.problem else [])
    for status, remedy in _REMEDIES.items():
        names = [f"{message.unit} to {message.recipient}" for message in dispatch.messages if message.status == status]
        more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
        found += [remedy.format("; ".join(names[:_NAMED]) + more)] if names else []
    return found


def status_text(message: Message) -> str:
    words = _WORDS[message.status]
    if message.status in ("sent", "already_sent") or not message.reply:
        return words
    if message.status == "unknown":
        return f"{words} ({message.reply}; Message-ID {message.message_id})"
    return f"{words} ({'last time: ' if message.status == 'would_send' else ''}{message.reply})"
