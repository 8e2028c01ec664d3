"""Step 5: set the estimates in their context. This needs the extract and the stored runs, so it stays at home."""

from register.cases import Cases
from register.context import with_context
from register.notifications import Notifications
from register.results import Results
from register.settings import Settings
from tasks.step import step


@step
def describe(results: Results, notifications: Notifications, cases: Cases, settings: Settings) -> Results:
    return with_context(results, notifications, cases, settings)
