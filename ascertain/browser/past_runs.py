"""Coming back: the pages of `history` and `diff`, and the reports themselves."""

from dataclasses import replace
from datetime import datetime
from urllib.parse import quote

from starlette.responses import FileResponse, Response

from ascertain.browser.visits import Page, Visit
from estimation.errors import InputError
from register.settings import Settings
from reports.parts import Row, Table, count_cell, interval_cell
from reports.sentences import worded
from reports.terminal.history import difference_blocks
from reports.trend import Trend, trend_of
from reports.wording import fine_percent, long_date
from runs.history.difference import difference, runs_to_compare
from runs.history.listing import ListedRun, history
from runs.history.trend import trend
from runs.stored import Run, leading_run, list_runs

_REPORT_SUFFIXES = (".html", ".pdf", ".csv", ".json")
# A register's own templates could bring a script, which here would have the run of these pages.
_NO_SCRIPTS = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; form-action 'none'; "
    "base-uri 'none'; frame-ancestors 'none'"
)


def report_address(visit: Visit, run: Run, page: str = "index.html") -> str:
    return visit.address(quote(f"/reports/{run.period}/{run.name}/{page}"))


def report(visit: Visit) -> Response:
    """Only a published run's files. The output folder may hold the extract too."""
    output = visit.register.output()
    file = output / visit.given["name"]
    inside = visit.register.folder.holds(file) and file.suffix in _REPORT_SUFFIXES
    places = [*(run.folder for run in list_runs(output)), output / "index.html"]
    if not (inside and file.is_file() and any(file.resolve().is_relative_to(place.resolve()) for place in places)):
        visit.problems.append("There is no such report. It may have been moved or deleted.")
        return visit.page("problem.html", 404)
    return FileResponse(file, headers={"Content-Security-Policy": _NO_SCRIPTS})


def runs(visit: Visit) -> Response:
    if not visit.register.exists:
        return visit.page("runs.html", settings=None, table=None)
    settings, output = visit.register.settings(), visit.register.output()
    stored = list_runs(output)
    if not stored:
        return visit.page("runs.html", settings=settings, table=None)
    listed = history(settings.name, stored).runs
    rows = [_row(line, report_address(visit, run)) for run, line in zip(stored, listed, strict=True)]
    names = {line.run: f"{line.period}, {_made(line)}" for line in reversed(listed) if not line.problem}
    return visit.page(
        "runs.html",
        settings=settings,
        table=Table("Every run, newest first", ("Period", "Found", "Total", "Completeness"), rows[::-1]),
        trend=_trend(stored, settings),
        names=names,
        usual=[run.name for run in runs_to_compare(output, [])] if len(names) > 1 else [],
    )


def _made(line: ListedRun) -> str:
    made = datetime.fromisoformat(line.created or "").astimezone()
    return f"audited on {long_date(made)} at {made:%H:%M:%S}"


def _row(line: ListedRun, address: str) -> Row:
    if line.problem:
        return Row(line.period, rest=line.problem)
    remarks = [_made(line), *["partly covered"] * line.partly_covered, *["replaced"] * bool(line.replaced_by)]
    row = Row(line.period, [count_cell(line.found)], "No estimate.", [", ".join(remarks)], link=address)
    if line.total.estimate is None:
        return row
    figures = [interval_cell(line.total), interval_cell(line.completeness, fine_percent)]
    return replace(row, cells=[*row.cells, *figures], rest="")


def _trend(stored: list[Run], settings: Settings) -> Trend | None:
    """Not the one that the newest run holds, since earlier periods may have been audited after it."""
    try:
        newest = leading_run(stored).results()
    except InputError:
        return None
    as_then = settings.model_copy(update={"method": newest.method, "level": newest.level})
    points = trend(stored, newest.period, newest.estimates[0], as_then, newest.tally)
    return trend_of(worded(replace(newest, trend=points)).trend)


def compare(visit: Visit) -> Response:
    names = [visit.given[key] for key in ("before", "after") if visit.given.get(key)]
    before, after = runs_to_compare(visit.register.output(), names)
    if before == after:
        raise InputError("That is one run twice. Choose two different runs.")
    return visit.page(
        "compare.html",
        settings=visit.register.settings(),
        blocks=difference_blocks(worded(difference(before, after))),
        names=(before.name, after.name),
    )


PAGES = (
    Page("GET", "/runs", runs),
    Page("GET", "/compare", compare, runs),
    Page("GET", "/reports/{name:path}", report),
)
