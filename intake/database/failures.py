"""A driver's error in our own words. Its text can quote a cell or the URL, so it is read but not repeated."""

import re
from dataclasses import dataclass

from sqlalchemy.exc import DBAPIError, InterfaceError, OperationalError

from register.settings.database import Database


@dataclass(frozen=True)
class Failure:
    """`what` goes on from "The database in REGISTER_DB"."""

    what: str
    temporary: bool = False


_CHECK_SERVER = "Check the host and port in the URL, and that the server is running."
_WRITES = Failure("refused the query, since it would write and an audit only reads. Give a plain SELECT.")
_LOST = Failure("lost the connection before all rows were read. Try again when the server is steady.", temporary=True)
_BUSY = Failure("was busy with other work. Try again later.", temporary=True)

_ON_CONNECTING = {
    r"password|authentication|access denied|login failed|role .* does not exist|pg_hba|ora-01017": Failure(
        "did not accept the login. Check the user and password in the URL, and that they may connect from here."
    ),
    r"database .* does not exist|unknown database": Failure(
        "does not exist on that server. Check the URL's last part."
    ),
    r"certificate|support ssl": Failure("could not be reached securely. Check the URL's options for encryption."),
    r"invalid .*option|invalid .*value": Failure("has an option in its URL that the driver refuses. Check them."),
    r"unable to open": Failure("cannot be opened. Check the permissions of the file and its folder."),
}
# PostgreSQL's SQLSTATE or its first two characters, and SQLite's name of the result code.
_BY_CODE = {
    "25006": _WRITES,
    "SQLITE_READONLY": _WRITES,
    "08": _LOST,
    "57": _LOST,
    "40": _BUSY,
    "55P03": _BUSY,
    "SQLITE_BUSY": _BUSY,
    "SQLITE_NOTADB": Failure("is not an SQLite file. Check the path in the URL."),
    "SQLITE_CORRUPT": Failure("is damaged. Restore it from a backup."),
}
_TIMED_OUT = ("57014", "SQLITE_INTERRUPT")
_ABOUT_THE_QUERY = re.compile(
    r"no such (table|column|function)|ambiguous column|near .*syntax error|incomplete input|unrecognized token"
    r"|.* does not exist$|syntax error|permission denied for|.* is ambiguous$|missing FROM|DECLARE CURSOR"
)


def silent(database: Database) -> Failure:
    return Failure(f"did not answer within {database.connect_seconds} seconds. {_CHECK_SERVER}")


def too_slow(database: Database) -> Failure:
    return Failure(
        f"did not finish the query within {database.timeout_seconds:g} seconds. "
        "Make the query quicker, or raise `extract.timeout_seconds`."
    )


def failure_of(error: Exception, connected: bool, database: Database) -> Failure:
    cause = error.orig if isinstance(error, DBAPIError) else error
    text = str(cause)
    if not connected:
        if re.search(r"timeout expired|timed out", text):
            return silent(database)
        known = (failure for sign, failure in _ON_CONNECTING.items() if re.search(sign, text, re.IGNORECASE))
        return next(known, Failure(f"cannot be reached. {_CHECK_SERVER}", temporary=True))
    code = next(filter(None, (getattr(cause, key, None) for key in ("sqlstate", "pgcode", "sqlite_errorname"))), "")
    if code in _TIMED_OUT:
        return too_slow(database)
    if failure := _BY_CODE.get(code) or _BY_CODE.get(code[:2]):
        return failure
    if isinstance(error, OperationalError | InterfaceError) and error.connection_invalidated:
        return _LOST
    if reason := _about_the_query(text.partition("\n")[0], database.query):
        return Failure(f"refused the query: {reason}. Correct `extract.query`.")
    return Failure(
        f"could not run the query ({code or type(cause).__name__}). Its message is not shown, since it may quote "
        "patient data. Run `extract.query` in the database's own client to see it."
    )


def _about_the_query(line: str, query: str) -> str | None:
    """The line, if it is about the query's wording and quotes nothing but the query."""
    quoted = re.findall(r'"([^"]*)"', line)
    return (
        line[:200] if _ABOUT_THE_QUERY.match(line) and all(part.lower() in query.lower() for part in quoted) else None
    )
