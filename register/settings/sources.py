"""Settings of sources and labels."""

from datetime import date
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, model_validator

from register.settings.section import Condition, Name, Names, Section


def _no_number(value: Any) -> Any:
    """Pydantic would take it for seconds since 1970."""
    if str(value).lstrip("-").replace(".", "", 1).isdigit():
        raise ValueError("must be a date such as 2024-01-31")
    return value


Day = Annotated[date, BeforeValidator(_no_number)]


class Source(Section):
    """A source, given by its name alone or with any of these keys."""

    name: Name
    aliases: Names = ()
    """Other names of this source in the extract: an earlier name, or small sources to be taken as one."""
    start: Day | None = Field(None, alias="from")
    """The first case date that the source covers."""
    until: Day | None = None
    """The last case date that the source covers."""
    deaths: bool = False
    """Whether this source is death certificates, for the death-certificate-only share."""
    only: Condition = {}
    """The only kind of case that this source can know, such as `{outcome: dead}`."""

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str | int | float) else value


class Labels(Section):
    """The register's own codes, beside the two words."""

    spontaneous: Names = ()
    solicited: Names = ()
