"""E-mail each unit its own report. Without --confirm nothing is sent, and you see what would be.

It is safe to repeat: a ledger records each message, and the next call sends only what is left.
Without --run it takes the last run made, but never an automatic rerun of an older period.
With --confirm the exit code is 0 when the mail server is known to have taken every message, and 2 otherwise.
"""

import argparse
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from register.settings import Settings

SUMMARY = "e-mail each unit its report"
EXAMPLES = (
    "ascertain send register.yaml",
    "ascertain send register.yaml --confirm",
    "ascertain send register.yaml --run 2026Q1 --confirm --resend-unknown",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", metavar="register.yaml", help="the register's settings")
    parser.add_argument("--run", help="a run's name, or a period for its newest run (default: the last run made)")
    parser.add_argument("--confirm", action="store_true", help="really send")
    parser.add_argument("--out", metavar="DIR", help="where the runs are, if not where the settings say")
    unknown = parser.add_mutually_exclusive_group()
    for flag, choice, what in (
        ("--resend-unknown", "resend", "send again"),
        ("--assume-sent", "assume_sent", "record as sent"),
    ):
        unknown.add_argument(
            flag, dest="if_unknown", action="store_const", const=choice, help=f"{what} the messages of unknown fate"
        )


def run(arguments: argparse.Namespace) -> int:
    from mail.sending import email_settings, send_reports
    from mail.summary import dispatch_text, shortfalls
    from register.json_form import json_text, to_plain
    from register.settings import load_settings
    from register.text import printable
    from runs.stored import find_run

    settings = load_settings(arguments.settings, output=arguments.out)
    email = email_settings(settings)
    chosen = find_run(settings.path(settings.output), arguments.run)
    dispatch = send_reports(
        settings,
        chosen,
        confirm=arguments.confirm,
        password=_secret_password(settings) if arguments.confirm and email.password_block else None,
        if_unknown=arguments.if_unknown or "leave",
        progress=lambda text: print(printable(text), file=sys.stderr),
    )
    print(json_text(to_plain(dispatch)) if arguments.json else dispatch_text(dispatch))
    for warning in shortfalls(dispatch):
        print(printable(warning), file=sys.stderr)
    return 2 if dispatch.confirmed and not dispatch.complete else 0


def _secret_password(settings: "Settings") -> str | None:
    """The one thing for which this command needs Prefect."""
    from flows.server import connected, temporary_server

    with temporary_server() as server:
        from tasks.scheduled import secret_password

        with connected(server):
            return secret_password(settings)
