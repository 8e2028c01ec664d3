"""The page of `estimate`: a pasted or dropped table, or three counts. Nothing of it is kept."""

import os
import re
import shlex
from dataclasses import replace
from pathlib import Path

from starlette.responses import Response

from ascertain.browser.visits import Page, Visit
from ascertain.estimate_inputs import names, typed_table
from ascertain.estimate_result import Estimates, all_warnings, columns_sentence
from ascertain.estimating import estimate
from estimation.errors import InputError
from estimation.options import Options
from estimation.sensitivity.result import Sensitivity
from estimation.sensitivity.side_by_side import method_rows
from estimation.table import CaptureTable
from intake.capture_tables import read_tables
from reports.register_report.topics import choices_of
from reports.sentences import worded
from reports.terminal.estimates import estimate_blocks
from reports.terminal.quality import read_sentence

_COUNTS = ("both", "first", "second")


def blank(visit: Visit) -> Response:
    return visit.page("estimate.html", result=None)


def from_counts(visit: Visit) -> Response:
    typed = [visit.given.get(name, "").strip() for name in _COUNTS]
    if not all(re.fullmatch(r"[0-9]{1,15}", text) for text in typed):
        raise InputError("Each of the three counts must be a whole number, written with digits only, such as 1296.")
    counts = list(map(int, typed))
    return _shown(visit, estimate(counts=counts), typed_table(counts, ()), typed)


def from_text(visit: Visit) -> Response:
    with visit.register.folder.scratch() as scratch:
        file = scratch / "table.csv"
        file.write_bytes(visit.given.get("table", "").encode(errors="replace"))
        return _from_file(visit, file)


def from_dropped(visit: Visit) -> Response:
    assert visit.dropped
    return _from_file(visit, visit.dropped)


def _from_file(visit: Visit, file: Path) -> Response:
    visit.site.warm.await_checks()
    sources, count = (visit.given.get(name, "").strip() or None for name in ("sources", "count"))
    try:
        result = estimate(file, sources=sources, count_column=count)
        table = read_tables(file, names(sources) or None, (), count).tables[0][1]
    except InputError as error:
        raise InputError(*(text.replace(f"{file.parent}{os.sep}", "") for text in error.problems)) from None
    notes = [replace(note, message=note.message.replace(f"{file.parent}{os.sep}", "")) for note in result.warnings]
    flags = [
        word for flag, text in (("--sources", sources), ("--count-column", count)) if text for word in (flag, text)
    ]
    return _shown(visit, replace(result, warnings=tuple(notes)), table, [file.name, *flags])


def _shown(visit: Visit, result: Estimates, table: CaptureTable, arguments: list[str]) -> Response:
    visit.site.warm.await_checks()
    whole = result.estimates[0]
    rows, left_out = method_rows(table, whole, Options(), thorough=False)
    methods = worded(Sensitivity(methods=rows, left_out=tuple(left_out)))
    return visit.page(
        "estimate.html",
        result=result,
        read=read_sentence(result.read) if result.read else columns_sentence(result),
        answer=estimate_blocks([whole], result.level),
        warnings=all_warnings(result),
        choices=choices_of(methods),
        left_out=[caveat.message for caveat in methods.left_out],
        command=shlex.join(["ascertain", "estimate", *arguments, "--sensitivity"]),
    )


PAGES = (
    Page("GET", "/estimate", blank),
    Page("POST", "/estimate/counts", from_counts, blank),
    Page("POST", "/estimate/text", from_text, blank),
    Page("POST", "/estimate/drop", from_dropped, blank, takes_file=True),
)
