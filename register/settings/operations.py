"""Settings for audits that run with nobody watching."""

from pydantic import Field

from register.settings.section import Section


class Quality(Section):
    max_set_aside: float = Field(0, ge=0, le=0.1)
    """The share of rows that may fail an error check. They are then set aside and listed, and the audit goes on."""


class Schedule(Section):
    cron: str = "0 6 15 1,4,7,10 *"
    """When the quarterly audit runs."""
    timezone: str = "UTC"
    watch_seconds: int = Field(900, ge=5)
    """How often to look for changed extracts or settings."""
    settle_seconds: float = Field(10, ge=0)
    """How long an extract must have stayed the same before an unattended run reads it."""
    notify: str | None = None
    """A Prefect notification block, as `type/name`, that hears of failed and blocked runs."""
