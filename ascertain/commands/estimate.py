"""Estimate how many cases a set of overlapping sources missed, from one table.

The table has a 0/1 column for each source, and an optional `count` column; without one, each row is a case.
A row of all zeros counts cases found in some other way. For two sources, three counts may stand in place of
the file: the cases in both, in the first only, and in the second only.
"""

import argparse
import re
import sys
from inspect import signature
from pathlib import Path
from typing import Any, get_args

from estimation.errors import InputError
from estimation.options import AnyMethod, Criterion, IntervalKind

SUMMARY = "estimate from one table, or from three counts"
EXAMPLES = (
    "ascertain estimate cases.csv",
    "ascertain estimate cases.xlsx --sources laboratory,hospital,deaths --by sex --sensitivity",
    "ascertain estimate table.csv --method fixed --terms laboratory:hospital --population 181494",
    "ascertain estimate 222 1296 310 --method chapman --odds-ratio 2",
    "ascertain estimate surveys.csv --method jolly-seber",
    "ascertain estimate patients.csv --times visits",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", nargs="*", metavar="FILE", help="CSV, Excel, Parquet, Stata, SPSS or SAS")

    def group(title: str) -> Any:
        # A flag that is not given is not passed on, so the defaults stand once, in `ascertain.estimate`.
        return parser.add_argument_group(title, argument_default=argparse.SUPPRESS).add_argument

    add = group("the table")
    add("--counts", metavar="BOTH,FIRST,SECOND", type=_numbers, help="three counts in place of a file")
    add("--sources", metavar="A,B,C", help="the source columns, in this order (default: every 0/1 column)")
    add("--by", metavar="COLUMN", action="append", help="the whole table first, then each stratum; may be repeated")
    add("--count-column", metavar="COLUMN", help="the column of counts, if it is not called count")
    add("--times", metavar="COLUMN", help="for one list: the column that says how often each case was seen")
    add("--case-column", metavar="A[,B]", help="the identifier, where a case has several rows")
    add("--ignore-columns", metavar="A,B", help="columns that look like sources, identifiers or counts, and are not")
    add("--ticked", metavar="CODES", help="the table's own codes for yes, such as 1")
    add("--unticked", metavar="CODES", help="and for no, such as 2")
    add("--empty-is-no", action="store_true", help="take an empty cell among 0s and 1s for 0")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1252, if it cannot be told from the file")
    add("--delimiter", metavar="CHARACTER", help='such as ";" or tab, if it cannot be told from the file')
    add("--header-line", metavar="N", type=int, help="the line of the headings, if it cannot be told from the file")

    add = group("the method")
    add("--method", metavar="NAME", help=f"{_choices(AnyMethod)} (default: average, or chao with --times)")
    add("--criterion", metavar="NAME", help=f"for best and eurocat, how to choose a model: {_choices(Criterion)}")
    add("--max-order", metavar="N", type=int, help="for best and eurocat: terms of up to N sources")
    add("--terms", metavar="A:B,B:C", help="for fixed: exactly these interactions (default: none, so independence)")
    add("--adjust", metavar="A,B", help="for truncated-poisson: attributes on which being seen depends")
    add("--interval", metavar="NAME", help=f"where the method allows a choice: {_choices(IntervalKind)}")
    add("--replicates", metavar="N", type=int, help="the number of resamples of a bootstrap")
    add("--level", metavar="SHARE", type=float, help="of the intervals (default: 0.95)")
    add("--seed", metavar="N", type=int, help="the same input and seed give the same output (default: 0)")
    add("--min-source", metavar="N", type=int, help="merge smaller sources (default: 10 for average and eurocat, or 0)")
    add(
        "--assume",
        metavar="NAME=VALUE",
        type=_assumption,
        action="append",
        help="for average: change an assumption, such as two_source_odds_ratios=1,3; may be repeated",
    )

    add = group("beside the estimate")
    add("--sensitivity", action="store_true", help="how far the estimate moves under other methods and assumptions")
    add("--odds-ratio", metavar="R", type=float, help="what the estimate becomes at this odds ratio between sources")
    add("--target", metavar="SHARE", type=float, help="whether this completeness is met, such as 0.95")
    add(
        "--checked",
        metavar="83/100",
        help="join a sample: of 100 true cases found without regard to the sources, 83 were in the table",
    )
    add("--population", metavar="N", type=_number, help="also print prevalence, as found and as corrected")
    add("--per", metavar="N", type=_number, help="prevalence for so many of the population (default: 100000)")


def run(arguments: argparse.Namespace) -> int:
    from ascertain.estimate_result import all_warnings, columns_sentence, result_blocks
    from ascertain.estimating import estimate
    from register.json_form import json_text
    from reports.terminal.blocks import as_text

    keywords = signature(estimate).parameters.keys() - {"data"}
    flags = {name: value for name, value in vars(arguments).items() if name in keywords}
    flags.update(_file_or_counts(arguments), assume=dict(flags.get("assume", ())))
    result = estimate(**flags)
    print(json_text(result.to_dict()) if arguments.json else as_text(result_blocks(result)), flush=True)
    if remarks := [columns_sentence(result)] * arguments.json + all_warnings(result):
        print("\n" + as_text(remarks), file=sys.stderr)
    return 0


def _file_or_counts(arguments: argparse.Namespace) -> dict[str, Any]:
    words = arguments.data
    if not words:
        return {}
    typed = all(re.fullmatch(r"[-+]?[0-9][0-9,.]*", word) for word in words)
    if len(words) == 1 and (not typed or Path(words[0]).exists()):
        return {"data": words[0]}
    if not typed or "counts" in arguments:
        raise InputError(
            "Give one file, or three counts: the cases in both sources, in the first only, and in the second only. "
            "Put quotes around a file name that has spaces."
        )
    try:
        return {"counts": _numbers(words[0]) if len(words) == 1 else [_number(word.rstrip(",")) for word in words]}
    except argparse.ArgumentTypeError as error:
        raise InputError(str(error)) from None


def _number(text: str) -> float:
    """Commas may mark thousands. A point that may do so is refused: 181.494 is too easily a thousandth."""
    plain = text.replace(",", "") if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", text) else text
    if not re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", plain):
        try:
            return int(plain) if re.fullmatch(r"\s*[-+]?[0-9]+", plain) else float(plain)
        except ValueError:
            pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a plain number. Write it with digits only, such as 1296.")


def _numbers(text: str) -> list[float]:
    return [_number(part) for part in text.split(",")]


def _assumption(text: str) -> tuple[str, float | list[float]]:
    name, _, value = text.partition("=")
    try:
        numbers = [float(part) for part in value.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=NUMBER or NAME=NUMBER,NUMBER.") from None
    return name.strip(), numbers[0] if len(numbers) == 1 else numbers


def _choices(kind: Any) -> str:
    return ", ".join(get_args(kind))
