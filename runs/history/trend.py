"""The whole register's completeness from period to period, with the places where the series breaks."""

from collections.abc import Sequence

from estimation.errors import InputError
from estimation.result import Estimate
from register.period import Period
from register.settings import Settings
from results.result import TrendPoint
from results.tally import Tally
from runs.history.breaks import Basis, breaks
from runs.stored import Run


def trend(
    runs: Sequence[Run], period: Period, whole: Estimate, settings: Settings, tally: Tally | None = None
) -> tuple[TrendPoint, ...]:
    """The newest run that can be read of each earlier period, oldest period first, and then this audit.

    `runs` are oldest first. Without this audit's `tally`, its point shows no break for a change of sources.
    """
    series = _earlier(runs, period)
    series.append((None, whole, Basis(period, settings.method, settings.level, tally)))
    return tuple(
        TrendPoint(
            period=basis.period,
            run=run,
            method=basis.method,
            level=basis.level,
            status=estimate.status,
            found=estimate.found,
            total=estimate.total,
            completeness=estimate.completeness,
            breaks=breaks(series[position - 1][2], basis) if position else (),
        )
        for position, (run, estimate, basis) in enumerate(series)
    )


def _earlier(runs: Sequence[Run], period: Period) -> list[tuple[str | None, Estimate, Basis]]:
    if period.end is None:
        return []
    newest: dict[str, tuple[str | None, Estimate, Basis]] = {}
    for run in reversed(runs):
        # Names such as 2025Q3 sort as their dates do, and before `all`.
        if run.period in newest or run.period >= period.name:
            continue
        try:
            results = run.results()
        except InputError:
            # A damaged run, or one from a later release, must not stop a new audit. `history` points it out.
            continue
        basis = Basis(results.period, results.method, results.level, results.tally)
        newest[run.period] = (run.name, results.estimates[0], basis)
    return [newest[name] for name in sorted(newest)]
