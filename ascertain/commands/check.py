"""Run only the quality checks on an extract. Nothing is written."""

import argparse
from pathlib import Path

SUMMARY = "check an extract's quality"
EXAMPLES = ("ascertain check register.yaml", "ascertain check register.yaml --extract corrected.csv --json")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", type=Path, metavar="register.yaml", help="the register's settings")
    parser.add_argument("--extract", type=Path, metavar="FILE", help="read this extract, not the one in the settings")


def run(arguments: argparse.Namespace) -> int:
    from ascertain.checking import check
    from ascertain.progress import shown_wait
    from register.json_form import json_text

    with shown_wait("Checking the extract"):
        checked = check(arguments.settings, extract=arguments.extract)
    print(json_text(checked.to_dict()) if arguments.json else checked)
    return 0 if checked.passed else 3
