"""Step 1: read the extract."""

from register.notifications import Notifications
from register.settings import Settings
from register.settling import read_settled
from tasks.step import step


@step
def ingest(settings: Settings, settle_seconds: float, read_ahead: Notifications | None = None) -> Notifications:
    """`read_ahead` is this same extract, where the caller has read it while Prefect's server started."""
    return read_ahead or read_settled(settings, settle_seconds)
