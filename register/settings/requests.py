"""Settings of how the register asks its sources for cases."""

from pydantic import Field

from register.settings.section import Name, Section


class Requests(Section):
    """How the register asks sources for cases by name."""

    after_days: int | None = Field(None, ge=1, le=36500)
    """The register never asks before this many days after a case's date."""
    log: Name | None = None
    """A CSV file of requests: the case and source columns headed as in the extract, and `asked`, a date."""
    trust_labels: bool = False
    """Vouches for the labels and sources as they stand. Without labels, it vouches that nothing was asked for."""
