"""Settings that say where the extract is and what its columns hold."""

from register.settings.section import Section


class Columns(Section):
    """The extract's heading for each kind of column."""

    case: str | None = None
    source: str | None = None
    label: str | None = None
    unit: str | None = None
    date: str | None = None
    received: str | None = None
    count: str | None = None


class Database(Section):
    """An extract that is the answer to a query."""

    url_env: str
    """The environment variable that holds the SQLAlchemy URL."""
    query: str
