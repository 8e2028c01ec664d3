"""A connection that can only read, to the database that the environment names."""

import logging
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError

from estimation.errors import Unavailable
from register.settings.database import Database

ENFORCED = ("sqlite", "postgresql")
"""The databases that refuse every kind of write themselves."""

_READ_ONLY_TRANSACTIONS = ("postgresql", "mysql", "mariadb", "oracle")
_LOG_NAME = "extract"
_SQLITE_STEPS_BETWEEN_CHECKS = 100_000


def database_url(database: Database) -> URL:
    """No message repeats any part of it: in a URL that is written wrongly, any part can be the password."""
    name = database.url_env
    text = os.environ.get(name, "").strip()
    example = "such as postgresql://user:password@host/register or sqlite:///register.db"
    if not text:
        raise Unavailable(f"The environment variable {name} is not set. Set it to the database's URL, {example}.")
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = None
    if url is None or "@" in (url.host or ""):
        raise Unavailable(f"{name} is not a database URL, {example}. In a password, write @ as %40 and / as %2F.")
    # Only SQLAlchemy 2.1 and later choose this driver by themselves, and none knows the short name.
    return url.set(drivername="postgresql+psycopg") if url.drivername in ("postgres", "postgresql") else url


def reading_engine(url: URL, database: Database) -> Engine:
    # At its most talkative SQLAlchemy logs every row.
    logging.getLogger(f"sqlalchemy.engine.Engine.{_LOG_NAME}").disabled = True
    options: dict[str, object] = {}
    if url.get_backend_name() == "sqlite":
        file = _sqlite_file(url, database)
        url, options = make_url("sqlite://"), {"creator": lambda: _open_sqlite(file, database)}
    elif url.drivername.startswith("postgresql+psycopg"):
        given = {"connect_timeout": database.connect_seconds, "keepalives_idle": 30, "client_encoding": "utf8"}
        options = {"connect_args": {key: value for key, value in given.items() if key not in url.query}}
    try:
        return create_engine(url, poolclass=NullPool, logging_name=_LOG_NAME, **options)
    except ImportError as error:
        install = 'Install the extra (pip install ".[postgres]")' if error.name == "psycopg" else "Install it"
        problem = f"needs the Python package {error.name}. {install} beside ascertain."
    except (ArgumentError, ValueError, TypeError):
        problem = "names a kind of database, or an option, that SQLAlchemy does not know. Check how it starts."
    raise Unavailable(f"The URL in {database.url_env} {problem}")


@contextmanager
def reading_connection(engine: Engine, database: Database) -> Iterator[Connection]:
    """One transaction, read-only where the database has such a thing, and never committed."""
    with engine.connect() as connection:
        if engine.name in _READ_ONLY_TRANSACTIONS:
            connection.exec_driver_sql("SET TRANSACTION READ ONLY")
        if engine.name == "postgresql":
            connection.exec_driver_sql(f"SET LOCAL statement_timeout = {max(int(database.timeout_seconds * 1000), 1)}")
        if engine.driver == "psycopg":
            _keep_odd_dates_as_text(connection.connection.driver_connection)
        yield connection


def _keep_odd_dates_as_text(connection: Any) -> None:
    """Python has no date for `infinity` or a year BC. As text it fails a quality check, which names its row."""
    from psycopg import DataError, adapters
    from psycopg.adapt import Loader
    from psycopg.pq import Format

    class DateOrText(Loader):
        def __init__(self, oid: int, context: Any = None) -> None:
            super().__init__(oid, context)
            usual: Any = adapters.get_loader(oid, Format.TEXT)
            self._load = usual(oid, context).load

        def load(self, data: Any) -> object:
            try:
                return self._load(data)
            except DataError:
                return bytes(data).decode()

    for kind in ("date", "timestamp", "timestamptz", "time", "timetz", "interval"):
        connection.adapters.register_loader(kind, DateOrText)


def _sqlite_file(url: URL, database: Database) -> Path:
    file = Path((url.database or "").removeprefix("file:")).absolute()
    if not os.path.isfile(file):  # noqa: PTH113 (Path.is_file raises where a folder may not be entered)
        raise Unavailable(
            f"{database.url_env} names the SQLite file {file}, which is not there or may not be read. "
            "A path from the root needs four slashes: sqlite:////data/register.db, "
            "and a Windows share five: sqlite://///server/share/register.db."
        )
    return file


def sqlite_address(file: PurePath) -> str:
    """SQLite refuses the `file://server/share` of a Windows share, but takes the server's name as part of the path."""
    path = file.as_posix()
    return f"file://{'' if path.startswith('/') else '/'}{quote(os.fsencode(path), safe='/:')}?mode=ro"


def _open_sqlite(file: Path, database: Database) -> sqlite3.Connection:
    connection = sqlite3.connect(sqlite_address(file), uri=True, timeout=database.connect_seconds / 3)
    # `mode=ro` guards this file alone; attaching is the way to any other.
    connection.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
    deadline = time.monotonic() + database.timeout_seconds
    connection.set_progress_handler(lambda: time.monotonic() > deadline, _SQLITE_STEPS_BETWEEN_CHECKS)
    return connection
