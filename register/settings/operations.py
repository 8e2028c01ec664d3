"""Settings for audits that run with nobody watching."""

from zoneinfo import available_timezones

from pydantic import Field, field_validator

from register.settings.section import Section


class Quality(Section):
    max_set_aside: float = Field(0, ge=0, le=0.1)
    """The share of rows that may fail an error check. They are then set aside and listed, and the audit goes on."""


class Schedule(Section):
    cron: str = "0 6 15 1,4,7,10 *"
    """When the quarterly audit runs."""
    timezone: str = "UTC"
    """The time zone of `cron`, such as Europe/London."""
    poll_minutes: float = Field(60, ge=0.1, le=525_600)
    """How often to read the extract to see whether it has changed. `serve` also watches files all the time."""
    settle_seconds: float = Field(10, ge=0, le=3600)
    """How long an extract must have stayed the same before an unattended run reads it."""
    notify: str | None = None
    """A Prefect notification block, as `type/name`, that hears of failed and blocked runs."""

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name not in available_timezones():
            raise ValueError("is not a time zone. Give one such as Europe/London or UTC")
        return name
