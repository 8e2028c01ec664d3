"""Settings of an extract that comes from a database."""

import re

from pydantic import Field, field_validator

from register.settings.section import Section


class Database(Section):
    """An extract that is the answer to a query."""

    url_env: str
    """The environment variable that holds the SQLAlchemy URL."""
    query: str
    """One SELECT statement. It reaches the database exactly as written."""
    connect_seconds: int = Field(15, ge=1, le=600)
    """How long to wait for a connection."""
    timeout_seconds: float = Field(600, gt=0, le=86_400)
    """How long the query and the reading of its rows may take."""
    retries: int = Field(3, ge=0, le=8)
    """How often to try again when the connection is refused or lost."""
    retry_seconds: float = Field(1, ge=0, le=300)
    """The wait before the first retry. It doubles each time."""

    @field_validator("url_env")
    @classmethod
    def _a_name(cls, name: str) -> str:
        # What stands here by mistake is most likely the URL itself, so it is not repeated.
        if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
            raise ValueError("give the name of an environment variable, such as REGISTER_DB, and put the URL in that")
        return name
