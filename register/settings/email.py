"""Settings for sending each unit its report."""

from pydantic import Field

from register.settings.section import Names, Section


class Email(Section):
    host: str = "localhost"
    port: int = Field(25, ge=1, le=65535)
    sender: str = Field(alias="from")
    recipients: dict[str, Names] = {}
    automatic: bool = False
    """Whether the scheduled flow sends without anyone's confirmation."""
