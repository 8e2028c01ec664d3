"""The runs under an output folder, one line each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from estimation.errors import InputError
from estimation.result import Interval, Status
from results.result import Results
from runs.stored import Run, newest_by_period


@dataclass(frozen=True)
class RunSummary:
    """A run and its whole register. One that cannot be opened has a `problem` in place of its figures."""

    run: str
    period: str
    folder: str
    created: str | None = None
    version: str | None = None
    method: str | None = None
    level: float | None = None
    simulated: bool = False
    status: Status | None = None
    found: int | None = None
    total: Interval = Interval()
    completeness: Interval = Interval()
    problem: str | None = None
    partly_covered: bool = False
    """Whether the extract had cases from only part of the period."""


@dataclass(frozen=True)
class ListedRun(RunSummary):
    replaced_by: str | None = None
    """The newest run of its period, unless that is this one."""


@dataclass(frozen=True, kw_only=True)
class History:
    format: int = 1
    register: str
    runs: tuple[ListedRun, ...]


def summary(run: Run, results: Results) -> RunSummary:
    whole = results.estimates[0]
    return RunSummary(
        run=run.name,
        period=run.period,
        folder=str(run.folder),
        created=results.created,
        version=results.version,
        method=results.method,
        level=results.level,
        simulated=results.simulated,
        status=whole.status,
        found=whole.found,
        total=whole.total,
        completeness=whole.completeness,
        partly_covered=any(warning.code == "period_partly_covered" for warning in results.warnings),
    )


def history(register: str, runs: Sequence[Run]) -> History:
    newest, listed = newest_by_period(runs), []
    for run in runs:
        try:
            line = ListedRun(**vars(summary(run, run.results())))
        except InputError as error:
            line = ListedRun(run.name, run.period, str(run.folder), problem=str(error))
        listed.append(line if run == newest[run.period] else replace(line, replaced_by=newest[run.period].name))
    return History(register=register, runs=tuple(listed))
