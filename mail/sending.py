"""Sending each unit of a run its own report."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace

from estimation.errors import InputError
from estimation.result import Caveat
from mail.delivery import Delivery, IfUnknown, as_recorded
from mail.dispatch import Dispatch, Message
from mail.ledger import Ledger, ledger_file, locked_ledger
from mail.message import compose, message_id
from mail.recipients import match_recipients
from mail.server import MailServer
from register.settings import Settings
from register.settings.email import Email
from reports.house_style import load_house_style
from results.result import Results
from runs.stored import Run, list_runs, newest_by_period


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
    progress: Callable[[str], object] = lambda text: None,
) -> Dispatch:
    """Send what is left of the run's reports. Without `confirm`, only say what that is, and touch nothing.

    Without a `password` it comes from the environment. Trouble with the server is in the result, and is not raised.
    """
    email, results, house_style = email_settings(settings), run.results(), load_house_style(settings)
    recipients = match_recipients([unit.unit for unit in results.units], email.recipients)
    mailboxes = {
        Message(unit.unit, box.address, unit.report, message_id(results, unit.unit, box, email)): box
        for unit in results.units
        for box in recipients.of_unit[unit.unit]
    }
    # Every message is made before the first goes out, so that a missing report or a broken template stops them all.
    letters = {
        message.message_id: compose(message, box, results, run.folder, email, house_style)
        for message, box in mailboxes.items()
    }
    dispatch = Dispatch(
        register=results.register,
        period=run.period,
        run=run.name,
        confirmed=confirm,
        messages=tuple(mailboxes),
        units_without_recipient=tuple(unit for unit, boxes in recipients.of_unit.items() if not boxes),
        warnings=(*_doubts(run, results, settings), *recipients.warnings),
    )
    file = ledger_file(run.folder.parents[1], run.period, run.name)
    if not (confirm and mailboxes):
        ledger = Ledger(file)
        return replace(dispatch, messages=tuple(as_recorded(message, ledger, if_unknown) for message in mailboxes))
    server = MailServer.of(email, settings, password or os.environ.get(email.password_env))
    with locked_ledger(file) as ledger:
        return Delivery(server, ledger, letters, progress).complete(dispatch, if_unknown)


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
