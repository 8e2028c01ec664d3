"""List, for each unit, the cases to ask a source for by name.

A source is listed for a case that it could know, has not told of and, by its own past delays, is now unlikely to.
The lists hold case identifiers, so only their owner can read them. Nothing is sent.
"""

import argparse
from pathlib import Path

SUMMARY = "list the cases to ask each source for"
EXAMPLES = (
    "ascertain chase register.yaml --out chase",
    "ascertain chase register.yaml --out chase --period 2026Q2 --record",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", type=Path, metavar="register.yaml", help="the register's settings")
    parser.add_argument("--out", type=Path, metavar="DIR", required=True, help="the folder for the lists")
    parser.add_argument(
        "--period", metavar="P", help="such as 2026Q3, or all (default: the audit's period and every case since)"
    )
    parser.add_argument("--record", action="store_true", help="add the requests to the log, `requests.log`")


def run(arguments: argparse.Namespace) -> int:
    from datetime import date

    from ascertain.chasing import chase
    from ascertain.progress import shown_wait
    from register.json_form import json_text, to_plain
    from reports.terminal.chase import chase_text

    with shown_wait("Looking for overdue notifications"):
        chased = chase(arguments.settings, arguments.out, arguments.period, arguments.record, date.today())
    print(json_text(to_plain(chased)) if arguments.json else chase_text(chased))
    return 0
