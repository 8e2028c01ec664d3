"""Which published periods a change touches."""

from datetime import date
from functools import cache

from register.cases import Cases
from register.counting import build_cases, few_enough_faults
from register.labels.mending import mended, with_repeating_as_supplementary
from register.labels.review import review_labels
from register.notifications import Notifications
from register.period import resolve_period
from register.settings import Settings
from runs.manifest import Inputs, cases_digest
from runs.publishing import readable_manifest
from runs.stored import Run, list_runs, newest_by_period


def touched_runs(notifications: Notifications, settings: Settings, inputs: Inputs) -> list[Run]:
    """The current run of each period to audit again, earliest first.

    Other settings or another version touch every period. Another extract touches those whose counts it changes, or
    all of them if it has more faulty rows than are allowed: nobody can tell which period those belong to.
    """

    @cache
    def cases() -> Cases:
        review = review_labels(notifications, settings)
        return build_cases(mended(notifications, settings, review), with_repeating_as_supplementary(settings, review))

    def touched(run: Run) -> bool:
        manifest = readable_manifest(run)
        if manifest is None or not manifest.same_rules(inputs):
            return True
        if manifest.same_content(inputs):
            return False
        period = resolve_period(run.period, settings, date.today())
        return not few_enough_faults(notifications, settings) or manifest.cases != cases_digest(cases().during(period))

    return list(filter(touched, newest_by_period(list_runs(settings.path(settings.output))).values()))
