"""Settings for audits that run with nobody watching."""

import re
from zoneinfo import available_timezones

from pydantic import Field, field_validator

from register.settings.section import Names, Section


class Quality(Section):
    max_set_aside: float = Field(0, ge=0, le=0.1)
    """The share of rows that may fail an error check. They are then set aside and listed, and the audit goes on."""
    max_days_early: int | None = Field(None, ge=0)
    """The days by which a notification may precede its case's date. By default 90, or 300 before a birth."""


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
    """A Prefect notification block, as `type/name`, that hears of failed, blocked and held runs."""
    max_loss: float = Field(0.1, ge=0, le=1)
    """The share of a period's cases or units that an unattended rerun may lose before it is held. 1 holds nothing."""
    login: bool = False
    """Whether the Prefect server of `serve` asks for a login, which `serve` makes and keeps in a file."""
    allowed_hosts: Names = ()
    """Further names by which browsers reach that server, through a proxy: `host` or `host:port`."""

    @field_validator("allowed_hosts")
    @classmethod
    def _host_names(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        hosts = tuple(re.sub(r"^https?://|/$", "", name.lower()) for name in names)
        if not all(re.fullmatch(r"([a-z0-9._-]+|\[[0-9a-f:]+\])(:[0-9]+)?", host) for host in hosts):
            raise ValueError("give each name in full and with no path, such as audit.example.org or audit:8443")
        return hosts

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name not in available_timezones():
            raise ValueError("is not a time zone. Give one such as Europe/London or UTC")
        return name
