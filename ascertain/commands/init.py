"""Look at an extract and write a commented register.yaml for it.

It guesses the layout, the columns, the sources, the labels and likely strata, and says what it was unsure of.
It never overwrites a file.
"""

import argparse
import sys
import textwrap
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from estimation.errors import InputError
from register.file_options import FileOptions
from register.text import printable

if TYPE_CHECKING:
    from intake.guess.result import Started

SUMMARY = "write a register.yaml for an extract"
EXAMPLES = (
    "ascertain init extract.csv",
    "ascertain init export.xlsx --sheet Notifications --out north.yaml",
    "ascertain init --schema > register.schema.json",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("extract", nargs="?", type=Path, help="a CSV, Excel, Parquet, Stata, SPSS or SAS file")
    parser.add_argument(
        "--out", type=Path, default=Path("register.yaml"), metavar="FILE", help="default: register.yaml"
    )
    parser.add_argument("--sheet", help="the worksheet's name or number")
    parser.add_argument("--encoding", help="such as cp1250")
    parser.add_argument("--delimiter", help="one character, or the word tab")
    parser.add_argument("--header-line", type=int, metavar="N", help="the line that holds the headings")
    parser.add_argument("--date-format", metavar="ORDER", help="day-first, month-first, year-first or excel")
    parser.add_argument("--schema", action="store_true", help="only print the settings' JSON Schema, for editors")


def run(arguments: argparse.Namespace) -> int:
    from register.json_form import json_text, to_plain

    if arguments.schema:
        from register.settings.schema import settings_schema

        print(json_text(settings_schema()))
        return 0
    if arguments.extract is None:
        raise InputError("Name the extract to look at, as in: ascertain init extract.csv")
    from ascertain.progress import shown_wait
    from intake.guess.start import start_register

    file = arguments.out / "register.yaml" if arguments.out.is_dir() else arguments.out
    file_options = FileOptions(arguments.sheet, arguments.encoding, arguments.delimiter, arguments.header_line)
    with shown_wait("Looking at the extract"):
        started = start_register(arguments.extract, file, file_options, arguments.date_format, date.today())
    for doubt in sorted(started.guess.doubts, key=lambda doubt: doubt.grave):
        start = "CHECK THIS: " if doubt.grave else "Unsure: "
        print(textwrap.fill(printable(start + doubt.message), 110, subsequent_indent="  "), file=sys.stderr)
    print(json_text(to_plain(started)) if arguments.json else _summary(started))
    return 0


def _summary(started: "Started") -> str:
    from reports.terminal.quality import read_sentence

    guess = started.guess
    rows = {
        "layout": guess.layout,
        "columns": ", ".join(f"{role} = {_together(heading)}" for role, heading in guess.columns.items()),
        "sources": ", ".join(guess.sources),
        "supplementary": ", ".join(guess.supplementary),
        "labels": "; ".join(f"{label} = {', '.join(codes)}" for label, codes in guess.labels.items()),
        "strata": ", ".join(guess.strata),
    }
    lines = [f"Wrote {started.file}:", *(f"  {key:<14}{text}" for key, text in rows.items() if text)]
    lines += textwrap.wrap(printable(read_sentence(started.read)), 110) if started.read else []
    return "\n".join(map(printable, [*lines, "Read the lines marked CHECK in it, then run:", f"  {started.command}"]))


def _together(headings: str | tuple[str, ...]) -> str:
    return headings if isinstance(headings, str) else " + ".join(headings)
