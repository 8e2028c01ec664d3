"""Sending each unit of a run its own report."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from estimation.errors import InputError
from estimation.result import Caveat
from mail.delivery import Delivery, IfUnknown, as_recorded
from mail.dispatch import Dispatch, Message
from mail.ledger import Entry, Ledger, delivered, ledger_file, locked_ledger
from mail.message import compose, message_id
from mail.recipients import Recipients, match_recipients
from mail.server import MailServer
from register.settings import Settings
from register.settings.email import Email
from register.text import spelling_key
from reports.house_style import load_house_style
from results.result import Results
from results.units.result import UnitResult
from runs.stored import Run, is_newer, list_runs, newest_by_period


def email_settings(settings: Settings) -> Email:
    if settings.email is None:
        raise InputError(
            f"{settings.file.name} has no `email`, so there is nobody to send to. Add, for example:\n"
            "  email:\n    host: mail.example.org\n    from: register@example.org\n"
            "    recipients: {Hospital 001: [audit@example.org]}"
        )
    return settings.email


def send_reports(
    settings: Settings,
    run: Run,
    *,
    confirm: bool,
    password: str | None = None,
    if_unknown: IfUnknown = "leave",
    only_deferred: bool = False,
    progress: Callable[[str], object] = lambda text: None,
) -> Dispatch:
    """Send what is left of the run's reports. Without `confirm`, only say what that is, and touch nothing.

    Without a `password` it comes from the environment. Trouble with the server is in the result, and is not raised.
    `only_deferred` keeps to the messages that an earlier call left to the schedule.
    """
    email, results, house_style = email_settings(settings), run.results(), load_house_style(settings)
    recipients = _recipients(results.units, email)
    mailboxes = {
        Message(unit.unit, box.address, unit.report, message_id(results, unit.unit, box, email)): box
        for unit in results.units
        for box in recipients.of_unit[unit.unit]
    }
    output = run.folder.parents[1]
    file = ledger_file(output, run.period, run.name)
    if only_deferred:
        due = {entry.message_id for entry in Ledger(file).due()}
        mailboxes = {message: box for message, box in mailboxes.items() if message.message_id in due}
    had_one = _already_told(delivered(output, run.period, before=run.name), results)
    # Every message is made before the first goes out, so that a missing report or a broken template stops them all.
    letters = {
        message.message_id: compose(message, box, results, run.folder, email, house_style, had_one(message))
        for message, box in mailboxes.items()
    }
    dispatch = Dispatch(
        register=results.register,
        period=run.period,
        run=run.name,
        confirmed=confirm,
        messages=tuple(mailboxes),
        units_without_recipient=tuple(unit for unit, boxes in recipients.of_unit.items() if not boxes),
        warnings=(*_doubts(run, results, settings), *_newer_unsent(run, email), *recipients.warnings),
    )
    if not (confirm and mailboxes):
        ledger = Ledger(file)
        return replace(dispatch, messages=tuple(as_recorded(message, ledger, if_unknown) for message in mailboxes))
    server = MailServer.of(email, settings, password or os.environ.get(email.password_env))
    with locked_ledger(file) as ledger:
        delivery = Delivery(server, ledger, letters, progress)
        outcome = delivery.complete(dispatch, if_unknown)
        if not only_deferred:
            delivery.leave_to_schedule()
        return outcome


def runs_with_deferred(settings: Settings) -> list[Run]:
    """Those with messages left to the schedule. A replaced run is not among them: its reports are out of date."""
    output = settings.path(settings.output)
    standing = newest_by_period(list_runs(output)).values() if settings.email else ()
    return [run for run in standing if Ledger(ledger_file(output, run.period, run.name)).due()]


def _already_told(sent: Sequence[Entry], results: Results) -> Callable[[Message], bool]:
    """Whether a message's recipient was sent a report of that unit, or of one that has since lost its name."""
    units = {spelling_key(unit.unit) for unit in results.units}
    known = {(entry.recipient.lower(), spelling_key(entry.unit)) for entry in sent}
    renamed = {address for address, unit in known if unit not in units}
    return lambda message: (
        message.recipient.lower() in renamed or (message.recipient.lower(), spelling_key(message.unit)) in known
    )


def _newer_unsent(run: Run, email: Email) -> Iterator[Caveat]:
    output = run.folder.parents[1]
    newer = [other for other in newest_by_period(list_runs(output)).values() if is_newer(other.period, run.period)]
    if unsent := [other.period for other in newer if not _was_sent(other, email)]:
        yield Caveat(
            "newer_period_unsent",
            f"These are the reports of {run.period}, but those of the newer {' and '.join(unsent)} have not been "
            f"sent to everyone. If you meant the newer, use --run {unsent[-1]}.",
        )


def _was_sent(run: Run, email: Email) -> bool:
    """Whether every recipient has had some version of the run's period."""
    sent = delivered(run.folder.parents[1], run.period)
    try:
        units = run.results().units
    except InputError:
        units = ()
    wanted = _recipients(units, email).of_unit.values()
    reached = {entry.recipient.lower() for entry in sent}
    return bool(sent) and all(box.address.lower() in reached for boxes in wanted for box in boxes)


def _doubts(run: Run, results: Results, settings: Settings) -> Iterator[Caveat]:
    if not results.units:
        yield Caveat(
            "no_unit_reports",
            "This run has no unit reports. Name the extract's `unit` column under `columns`, and audit again.",
        )
    newest = newest_by_period(list_runs(run.folder.parents[1])).get(run.period, run)
    if newest.name != run.name:
        yield Caveat(
            "run_replaced",
            f"The run {newest.name} has replaced this one, so these reports are out of date. "
            f"Use --run {run.period} for the newest.",
        )
    if results.register != settings.name:
        yield Caveat(
            "other_register",
            f"This run is of {results.register!r}, but {settings.file.name} is of {settings.name!r}. "
            "Unless the register was renamed, give each register an `output` folder of its own.",
        )


def _recipients(units: tuple[UnitResult, ...], email: Email) -> Recipients:
    aliases = {alias: unit.unit for unit in units for alias in unit.aliases}
    return match_recipients([unit.unit for unit in units], email.recipients, aliases)
