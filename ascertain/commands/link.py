"""Join separate lists into cases, and write an extract with no personal fields.

Give the settings of a register with `layout: lists`, or the lists themselves, each named for its source.
Pairs of records that may be one case go to a file, where you write `same` or `different` before linking again.
"""

import argparse
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from estimation.errors import InputError
from register.text import printable

if TYPE_CHECKING:
    from register.settings import Settings

SUMMARY = "join separate lists into cases"
EXAMPLES = (
    "ascertain link register.yaml",
    "ascertain link clinic.csv hospital.xlsx --keys initials,birth_date,sex --out extract.csv",
    "ascertain link a.csv b.csv --keys initials,birth_date,sex --keys hospital_number --keep outcome",
)

_ROLES = {
    "case": "an identifier that the lists share",
    "label": "whether a notification was spontaneous or solicited",
    "unit": "the reporting unit",
    "date": "the date that puts a case in a period",
}
_ON_FILES_ONLY = ("keys", "compare", "method", "heading", "keep", "date_format", "encoding", "decisions", *_ROLES)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="register.yaml; or lists, as FILE or SOURCE=FILE")
    parser.add_argument("--out", type=Path, metavar="FILE", help="the extract to write (default: linked.csv)")
    add = parser.add_argument_group("without a settings file").add_argument
    add("--keys", action="append", metavar="A,B,C", help="fields that must all agree; repeat it for a second set")
    add("--compare", action="append", metavar="A,B", help="further fields that can speak for or against a match")
    add("--method", choices=("deterministic", "probabilistic"), help="probabilistic needs Splink")
    add("--heading", action="append", metavar="FIELD=HEADING", help="another heading that a list has for a field")
    add("--keep", action="append", metavar="A,B", help="attributes to carry into the extract")
    for role, meaning in _ROLES.items():
        add(f"--{role}", metavar="COLUMN", help=meaning)
    add("--date-format", metavar="FORMAT", help="such as day-first, where the dates do not tell")
    add("--encoding", metavar="NAME", help="the code page of the lists, where it cannot be told")
    add("--decisions", metavar="FILE", help="the doubtful pairs (default: doubtful-pairs.csv beside the extract)")


def run(arguments: argparse.Namespace) -> int:
    from ascertain.progress import shown_wait
    from intake.linkage.linking import link_lists
    from intake.linkage.saving import check_destination, save_linkage
    from register.json_form import json_text, to_plain
    from reports.sentences import worded
    from reports.terminal.linkage import link_text
    from results.link_summary import summarise

    with_settings = any(Path(file).suffix.lower() in (".yaml", ".yml") for file in arguments.files)
    settings = _settings_from_file(arguments) if with_settings else _settings_from_flags(arguments)
    out = (arguments.out or settings.path("linked.csv")).absolute()
    check_destination(out, settings)
    with shown_wait("Linking the lists"):
        linkage = link_lists(settings)
        summary = worded(summarise(linkage, settings, out))
    save_linkage(linkage, settings, out)
    for warning in summary.warnings:
        print(f"Warning: {printable(warning.message)}", file=sys.stderr)
    print(json_text(to_plain(summary)) if arguments.json else link_text(summary))
    return 0


def _settings_from_file(arguments: argparse.Namespace) -> "Settings":
    from register.settings import load_settings

    flags = [f"--{flag.replace('_', '-')}" for flag in _ON_FILES_ONLY if getattr(arguments, flag)]
    if flags or len(arguments.files) > 1:
        raise InputError(
            f"A settings file is given without {', '.join(flags) or 'other files'}, so that `link` and `audit` link "
            "alike. Name the lists as `extract` in it, and say how to match them under `link`."
        )
    settings = load_settings(arguments.files[0])
    if settings.layout != "lists":
        raise InputError(f"{settings.file.name}: `link` joins separate lists, so it needs `layout: lists`.")
    return settings


def _settings_from_flags(arguments: argparse.Namespace) -> "Settings":
    from register.settings.load import settings_from

    if not (arguments.keys or arguments.case):
        raise InputError(
            "Say what to match on: --keys initials,birth_date,sex, or --case COLUMN if the lists share an identifier."
        )
    decisions = Path(arguments.decisions or (arguments.out or Path("linked.csv")).parent / "doubtful-pairs.csv")
    lists = _lists(arguments.files, decisions)
    given: dict[str, Any] = {
        "name": "Linked lists",
        "layout": "lists",
        "extract": lists,
        "extract_mode": "incremental",
        "sources": list(lists),
        "columns": {role: getattr(arguments, role) for role in _ROLES},
        "attributes": {name: {} for name in _names(*arguments.keep or ())},
        "date_format": arguments.date_format,
        "encoding": arguments.encoding,
        "link": {
            "keys": [_names(keys) for keys in arguments.keys or ()],
            "compare": _names(*arguments.compare or ()),
            "method": arguments.method or "deterministic",
            "columns": _headings(arguments.heading or ()),
            "decisions": str(decisions),
        },
    }
    return settings_from(given, Path("ascertain link").absolute())


def _lists(files: list[str], decisions: Path) -> dict[str, list[str]]:
    """By source. What an earlier run wrote is left out, so that `link *.csv` can be run twice."""
    from intake.linkage.files import was_written_by_link

    lists: dict[str, list[str]] = {}
    for given in files:
        source, named, file = ("", "", given) if Path(given).exists() else given.partition("=")
        source, file = (
            (source, file)
            if named
            else (Path(re.sub(r"(?i)(\.[a-z]{3,5})\.(gz|bz2|xz|zip)$", r"\1", given)).stem, given)
        )
        if was_written_by_link(Path(file), decisions):
            continue
        if source in lists and not named:
            raise InputError(f"{file}: another list has the same name. Name each one's source, as SOURCE={file}.")
        lists.setdefault(source, []).append(file)
    return lists


def _headings(given: list[str] | tuple[()]) -> dict[str, list[str]]:
    headings: dict[str, list[str]] = {}
    for field, _, heading in (one.partition("=") for one in given):
        if not (field and heading):
            raise InputError(f"--heading {field}: give the field and its heading, such as birth_date=Geboren.")
        headings.setdefault(field, []).append(heading)
    return headings


def _names(*texts: str) -> list[str]:
    return [name.strip() for text in texts for name in text.split(",") if name.strip()]
