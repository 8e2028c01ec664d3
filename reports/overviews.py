"""What Prefect's UI shows of a run. A server may be shared, so it gets no unit, stratum or line of the extract."""

from pathlib import Path

from estimation.result import Interval
from register.quality import failed_checks
from reports.terminal.audit import title_of
from reports.terminal.blocks import as_text
from reports.wording import fine_percent, number, with_limits
from results.result import Results
from runs.history.difference import Difference


def audit_overview(results: Results, folder: Path) -> str:
    whole, alerted = results.estimates[0], sum(bool(unit.alerts) for unit in results.units)
    lines = [
        title_of(results) + (" (simulated data)" if results.simulated else ""),
        f"Cases found: {number(whole.found)}. Completeness: {_completeness(whole.completeness)}.",
        f"Units with a report: {len(results.units):,}. With alerts: {alerted:,}.",
        f"{failed_checks(results.quality)}.",
    ]
    return f"{as_text(lines)}\n\nReport: {folder / 'index.html'}"


def difference_overview(difference: Difference) -> str:
    causes = [cause.code + (f" ({cause.count:,})" if cause.count else "") for cause in difference.causes]
    was, now = (_completeness(run.completeness) for run in (difference.before, difference.after))
    return as_text(
        [
            f"{difference.register}, {difference.after.period}: completeness was {was}, and is now {now}.",
            f"Causes: {', '.join(causes)}. Units that moved: {sum(unit.moved for unit in difference.units):,}.",
            f"`ascertain diff` says more of the runs {difference.before.run} and {difference.after.run}.",
        ]
    )


def _completeness(interval: Interval) -> str:
    return "not estimable" if interval.estimate is None else with_limits(interval, fine_percent)
