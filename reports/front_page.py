"""The data of the output folder's own page, which leads with the newest period."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from urllib.parse import quote

from estimation.errors import InputError
from reports.house_style import HouseStyle
from reports.masthead import Frame, bare_frame, run_frame
from reports.parts import Row, Table, figures_row
from reports.register_report.answer import headline
from reports.wording import long_date, period_dates
from results.result import Results
from runs.stored import Run, leading_run, newest_by_period


@dataclass(frozen=True)
class FrontPage:
    answer: str
    report: str
    """The address of the newest period's report. Empty when there is no run."""
    periods: Table


def front_page_of(
    register: str, simulated: bool, runs: Sequence[Run], house_style: HouseStyle
) -> tuple[Frame, FrontPage]:
    standing = {run: _readable(run) for run in reversed(newest_by_period(runs).values())}
    periods = Table(
        "The newest run of each period",
        ("Period", "Found", "Total", "Completeness"),
        [_row(run, results) for run, results in standing.items()],
    )
    leading = leading_run(runs) if runs else None
    newest, report = (standing[leading], _address(leading)) if leading else (None, "")
    if newest is None:
        return bare_frame(register, simulated, house_style), FrontPage("", report, periods)
    frame = replace(run_frame(newest, house_style), replaces=None)
    return frame, FrontPage(headline(newest.estimates[0], newest.level), report, periods)


def _readable(run: Run) -> Results | None:
    """A damaged run must not stop a new one from being published."""
    try:
        return run.results()
    except InputError:
        return None


def _address(run: Run) -> str:
    return quote(f"{run.period}/{run.name}/index.html")


def _row(run: Run, results: Results | None) -> Row:
    if results is None:
        return Row(run.period, rest="This release cannot read the run’s results.", link=_address(run))
    whole, made = results.estimates[0], long_date(datetime.fromisoformat(results.created))
    notes = [f"Cases of {period_dates(results.period)}, audited on {made}"]
    notes += [warning.message for warning in results.warnings if warning.code == "period_partly_covered"]
    return replace(figures_row(run.period, whole, whole.reason, notes=notes), link=_address(run))
