"""What a run takes from the moment it is made and from the runs before it."""

from dataclasses import replace
from datetime import UTC, datetime

from register.settings import Settings
from results.result import Results
from results.summary import Stamp
from runs.history.trend import trend
from runs.manifest import product_version
from runs.stored import list_runs, newest_by_period, run_name


def new_stamp() -> Stamp:
    now = datetime.now(UTC)
    return Stamp(run_name(now), now.isoformat(timespec="seconds"), product_version())


def with_history(results: Results, settings: Settings) -> Results:
    """The results with the trend that leads up to them, and the run whose place they take."""
    runs = list_runs(settings.path(settings.output))
    earlier = newest_by_period(runs).get(results.period.name)
    return replace(
        results,
        trend=trend(runs, results.period, results.estimates[0], settings, results.tally),
        replaces=earlier.name if earlier else None,
    )
