"""Step 3: reduce notifications to counts of cases, and those to a table for each stratum."""

from register.cases import Cases
from register.counting import build_cases
from register.notifications import Notifications
from register.settings import Settings
from register.strata import Stratum, build_strata
from tasks.step import step


@step
def count_cases(notifications: Notifications, settings: Settings) -> Cases:
    return build_cases(notifications, settings)


@step
def stratify(cases: Cases, settings: Settings) -> list[Stratum]:
    return build_strata(cases, settings)
