"""The list of runs in plain words."""

from pathlib import Path

from register.history.listing import History, ListedRun
from reports.terminal.blocks import Table, as_text
from reports.wording import fine_percent, number, with_limits


def history_text(history: History, output: Path) -> str:
    if not history.runs:
        return as_text([f"{history.register} has no runs in {output} yet. Make one with `ascertain audit`."])
    simulated = " (simulated data)" if any(run.simulated for run in history.runs) else ""
    columns = ("run (date and time in UTC)", "period", "method", "found", "completeness", "")
    return as_text(
        [
            f"{history.register}{simulated}: the runs in {output}, oldest first.",
            Table(columns, [_row(run) for run in history.runs], left=(0, 1, 2, 4, 5)),
        ]
    )


def _row(run: ListedRun) -> list[str]:
    if run.found is None:
        return [run.run, run.period, "cannot be opened"]
    completeness = with_limits(run.completeness, fine_percent)
    return [
        run.run,
        run.period,
        run.method or "",
        number(run.found),
        completeness,
        "replaced" if run.replaced_by else "",
    ]
