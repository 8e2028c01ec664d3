"""List a register's runs, oldest first, each with its estimate for the whole register."""

import argparse
import sys

SUMMARY = "list past runs"
EXAMPLES = ("ascertain history register.yaml", "ascertain history register.yaml --json")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", metavar="register.yaml", help="the register's settings")
    parser.add_argument("--out", metavar="DIR", help="where the runs are, if not where the settings say")


def run(arguments: argparse.Namespace) -> int:
    from register.json_form import json_text, to_plain
    from register.settings import load_settings
    from register.text import printable
    from reports.terminal.history import history_text
    from runs.history.listing import history
    from runs.stored import list_runs

    settings = load_settings(arguments.settings, output=arguments.out)
    output = settings.path(settings.output)
    listed = history(settings.name, list_runs(output))
    print(json_text(to_plain(listed)) if arguments.json else history_text(listed, output))
    problems = [line.problem for line in listed.runs if line.problem]
    for problem in problems:
        print(printable(problem), file=sys.stderr)
    return 2 if problems else 0
