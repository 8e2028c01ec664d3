"""What a run takes from the moment it is made and from the runs before it."""

from dataclasses import replace
from datetime import UTC, datetime

from register.period import resolve_period
from register.settings import Settings
from results.result import Results
from results.steps import with_steps
from results.summary import Stamp
from runs.history.trend import trend
from runs.manifest import product_version
from runs.stored import is_newer, list_runs, newest_by_period, run_name


def new_stamp() -> Stamp:
    now = datetime.now(UTC)
    return Stamp(run_name(now), now.isoformat(timespec="seconds"), product_version())


def with_history(results: Results, settings: Settings) -> Results:
    """The results with the trend that leads up to them, the run whose place they take, and each unit's steps."""
    runs = list_runs(settings.path(settings.output))
    earlier = newest_by_period(runs).get(results.period.name)
    points = trend(runs, results.period, results.estimates[0], settings, results.tally)
    before = points[-2].run if results.units and len(points) > 1 else None
    last = next((run.results() for run in runs if run.name == before), None)
    due = resolve_period(None, settings, datetime.fromisoformat(results.created).date())
    current = not is_newer(due.name, results.period.name)
    return replace(
        with_steps(results, last, current, settings.report.small_count),
        trend=points,
        replaces=earlier.name if earlier else None,
    )
