"""Settings of the reports' look and disclosure control."""

from pydantic import Field

from register.settings.section import Section


class Report(Section):
    templates: str | None = None
    """A folder of templates that take the place of the built-in ones of the same name."""
    logo: str | None = None
    contact: str | None = None
    pdf: bool = False
    small_count: int = Field(5, ge=1)
    """In a unit's report, counts above zero and below this are hidden."""
