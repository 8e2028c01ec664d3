"""Settings of sources and labels, and what sources share with units."""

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


class Listed(Section):
    """A source or a unit. Either may be renamed, merged, opened or closed."""

    name: Name
    aliases: Names = ()
    """Its other names in the extract: an earlier name, or several that are to be taken as one."""
    start: Day | None = Field(None, alias="from")
    """The first case date that it covers."""
    until: Day | None = None
    """The last case date that it covers."""

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str | int | float) else value

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.aliases)


class Source(Listed):
    """A source, given by its name alone or with any of these keys."""

    deaths: bool = False
    """Whether this source is death certificates, for the death-certificate-only share."""
    only: Condition = {}
    """The only kind of case that this source can know, such as `{outcome: dead}`."""


class Labels(Section):
    """The register's own codes, beside the two words."""

    spontaneous: Names = ()
    solicited: Names = ()
