"""Audit one period of a register: check the extract, estimate completeness, and write the reports."""

import argparse
from pathlib import Path

SUMMARY = "estimate a register's completeness and write its reports"
EXAMPLES = (
    "ascertain audit register.yaml",
    "ascertain audit register.yaml --period 2026Q3 --out audits",
    "ascertain audit register.yaml --period all --extract corrected.xlsx",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", type=Path, metavar="register.yaml", help="the register's settings")
    parser.add_argument(
        "--period",
        metavar="2026Q3|all",
        help="the period's last quarter (default: the last whose notifications have had time to arrive)",
    )
    parser.add_argument("--extract", type=Path, metavar="FILE", help="read this extract, not the one in the settings")
    parser.add_argument("--out", type=Path, metavar="DIR", help="write here, not to the settings' `output`")
    parser.add_argument("--force", action="store_true", help="make a new run even if nothing has changed")
    parser.add_argument("--dask", metavar="local|tcp://HOST:PORT", help="estimate and render on a Dask cluster")


def run(arguments: argparse.Namespace) -> int:
    from ascertain.progress import shown_progress
    from flows.launch import Request, run_audits

    request = Request(
        arguments.settings, arguments.period, arguments.extract, arguments.out, arguments.force, arguments.dask
    )
    with shown_progress() as listener:
        [folder] = run_audits([request], listener)

    from ascertain.auditing import Audit
    from register.json_form import json_text

    audit = Audit.open(folder)
    print(json_text(audit.to_dict()) if arguments.json else audit)
    return 0
