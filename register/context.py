"""What a run's results say beside the estimates: indices, linkage, and the runs that came before."""

from dataclasses import replace

from register.cases import Cases
from register.history.tally import tally
from register.history.trend import trend
from register.indices import quoted_indices
from register.linkage.effect import linkage_effect
from register.notifications import Notifications
from register.results import Results
from register.runs import list_runs, newest_by_period
from register.settings import Settings


def with_context(results: Results, notifications: Notifications, cases: Cases, settings: Settings) -> Results:
    """`cases` are those of the results' period."""
    period = results.period
    runs = list_runs(settings.path(settings.output))
    earlier = newest_by_period(runs).get(period.name)
    counted = tally(notifications, settings, period)
    linked = notifications.doubtful_pairs is not None
    return replace(
        results,
        indices=quoted_indices(cases, results.estimates, settings, period),
        linkage=linkage_effect(notifications, settings, period) if linked else None,
        tally=counted,
        trend=trend(runs, period, results.estimates[0], settings, counted),
        replaces=earlier.name if earlier else None,
    )
