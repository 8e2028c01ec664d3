"""Step 2: check the extract's quality."""

from register.notifications import Notifications
from register.quality import QualityError, QualityResult
from register.settings import Settings
from reports.look import Look
from reports.publication import publish_blocked
from tasks.step import step


@step
def validate(notifications: Notifications, settings: Settings, look: Look) -> QualityResult:
    """An extract that fails leaves a quality report and stops the flow."""
    # Great Expectations takes seconds to import, which an audit of unchanged input need not spend.
    from expectations.validation import check_quality

    quality = check_quality(notifications, settings)
    if not quality.passed:
        raise QualityError(quality, publish_blocked(quality, settings, look))
    return quality
