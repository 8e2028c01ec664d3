"""Finding the periods that a change touches, and saying what their reruns changed."""

from register.history.difference import difference
from register.notifications import Notifications
from register.runs import Run
from register.runs.manifest import inputs_of
from register.runs.touched import touched_runs
from register.settings import Settings
from reports.look import Look
from reports.terminal.difference import difference_text
from tasks.step import step


@step
def find_touched(notifications: Notifications, settings: Settings, look: Look) -> list[Run]:
    return touched_runs(notifications, settings, inputs_of(notifications.files, settings, look.digest))


@step
def explain_change(earlier: Run, later: Run) -> str:
    return difference_text(difference(earlier, later))
