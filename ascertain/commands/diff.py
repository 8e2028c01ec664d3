"""Say what moved between two runs (the register, its strata and its units), and why.

A RUN is a name from `ascertain history`, a run's folder, or a period, which stands for its newest run.
With one, it is compared with the run that it replaced. With none, the last two runs are compared, but an automatic
rerun of an older period is passed over, and one of the newest is compared with the run that it replaced.
"""

import argparse
import sys

SUMMARY = "what changed between two runs, and why"
EXAMPLES = (
    "ascertain diff register.yaml",
    "ascertain diff register.yaml 2026Q1",
    "ascertain diff register.yaml 2025Q4 2026Q1 --json",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", metavar="register.yaml", help="the register's settings")
    parser.add_argument("runs", metavar="RUN", nargs="*", help="the earlier run and the later one")
    parser.add_argument("--out", metavar="DIR", help="where the runs are, if not where the settings say")


def run(arguments: argparse.Namespace) -> int:
    from register.json_form import json_text, to_plain
    from register.settings import load_settings
    from reports.sentences import worded
    from reports.terminal.history import difference_text
    from runs.history.difference import difference, runs_to_compare
    from runs.stored import list_runs

    settings = load_settings(arguments.settings, output=arguments.out)
    found = worded(difference(*runs_to_compare(settings.path(settings.output), arguments.runs)))
    print(json_text(to_plain(found)) if arguments.json else difference_text(found))
    if not arguments.runs:
        later = [run for run in list_runs(settings.path(settings.output)) if run.name > found.after.run]
        for period in sorted({run.period for run in later}):
            print(f"{period} has been rerun since. Name that period to see what moved in it.", file=sys.stderr)
    return 0
