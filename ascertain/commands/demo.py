"""Audit two bundled registers: the published anophthalmia register, and a simulated one with sixteen hospitals."""

import argparse
from pathlib import Path

SUMMARY = "audit the bundled registers"
EXAMPLES = ("ascertain demo", "ascertain demo --out /tmp/demo")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=Path, default=Path("demo-reports"), metavar="DIR", help="where to write (default: demo-reports)"
    )


def run(arguments: argparse.Namespace) -> int:
    from ascertain.auditing import Audit
    from ascertain.demo_registers import write_demo_registers
    from ascertain.progress import shown_progress
    from flows.launch import run_audits
    from register.json_form import json_text

    requests = write_demo_registers(arguments.out)
    with shown_progress(len(requests)) as listener:
        audits = [Audit.open(folder) for folder in run_audits(requests, listener)]
    if arguments.json:
        print(json_text({"audits": [audit.to_dict() for audit in audits]}))
    else:
        print(*audits, sep="\n\n", end="\n\n")
        print(f"Each register's extract and register.yaml are in its folder under {arguments.out}, to try things on.")
    return 0
