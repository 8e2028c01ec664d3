"""Estimate how many cases are still to come, from any list with each case's date and its date of receipt.

The list has a row for each case, or a column `count`. Dates are days, weeks or quarters. The last receipt is taken as
today.
"""

import argparse
import sys
from inspect import signature

SUMMARY = "how many of a list's cases are still to come"
EXAMPLES = (
    "ascertain delays cases.csv --date onset --received reported",
    "ascertain delays cases.csv --date onset --received reported --from 2025-01-01 --to 2025-12-31 --json",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="FILE", help="CSV, Excel, Parquet, Stata, SPSS or SAS")
    add = parser.add_argument_group("the cases", argument_default=argparse.SUPPRESS).add_argument
    add("--date", metavar="COLUMN", required=True, help="the column of the cases' own dates")
    add("--received", metavar="COLUMN", required=True, help="the column of the dates on which they were received")
    add("--from", metavar="DATE", dest="start", help="the first date of the cases to count (default: the earliest)")
    add("--to", metavar="DATE", dest="end", help="the last date of the cases to count (default: the last receipt)")
    add("--level", metavar="SHARE", type=float, help="of the interval (default: 0.95)")
    add = parser.add_argument_group("the file", argument_default=argparse.SUPPRESS).add_argument
    add("--count-column", metavar="COLUMN", help="the column of counts, if it is not called count")
    add("--ignore-columns", metavar="A,B", help="columns that look like counts or identifiers, but are neither")
    add("--date-format", metavar="ORDER", help="such as day-first, if it cannot be told from the file")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1252, if it cannot be told from the file")
    add("--delimiter", metavar="CHARACTER", help='such as ";" or tab, if it cannot be told from the file')
    add("--header-line", metavar="N", type=int, help="the line of the headings, if it cannot be told from the file")


def run(arguments: argparse.Namespace) -> int:
    from ascertain.list_delays import delays
    from register.json_form import json_text
    from reports.terminal.blocks import as_text

    keywords = signature(delays).parameters
    result = delays(**{name: value for name, value in vars(arguments).items() if name in keywords})
    print(json_text(result.to_dict()) if arguments.json else as_text(result.blocks()), flush=True)
    if result.warnings:
        print("\n" + as_text(result.remarks()), file=sys.stderr)
    return 0
