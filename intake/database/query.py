"""Refusing a query that is not one SELECT, before it reaches a database."""

import re

from estimation.errors import InputError

_TOKEN = re.compile(
    r"""
      (?P<comment> --[^\n]* | /\*(?!!).*?\*/ )
    | (?P<text> \bE'(?:[^'\\]|\\.|'')*' | '[^']*' | \$(?P<tag>[A-Za-z_]*)\$.*?\$(?P=tag)\$ )
    | (?P<name> "[^"]*" | `[^`]*` | \[[^\]'"]*\] | \.\s*[^\W\d]\w* )
    | (?P<word> [^\W\d][\w$]* | ; )
    """,
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_READING = {"SELECT", "WITH", "VALUES", "TABLE"}
_WRITING = {
    *("INSERT", "UPDATE", "DELETE", "MERGE", "INTO", "TRUNCATE", "CREATE", "ALTER", "DROP"),
    *("GRANT", "REVOKE", "COMMIT", "EXEC", "EXECUTE"),
}


def single_select(query: str, enforced: bool) -> str:
    """The query without its closing semicolon.

    Where the database has not `enforced` reading only, words that write are refused wherever they stand, since some
    databases need no semicolon between statements.
    """
    tokens = [token for token in _TOKEN.finditer(query) if token.lastgroup != "comment"]
    while tokens and tokens[-1][0] == ";":
        query = query[: tokens.pop().start()]
    words = [token[0].upper() for token in tokens if token.lastgroup == "word"]
    if not words or words[0] not in _READING or ";" in words:
        raise InputError("`extract.query` must be a single SELECT statement. For anything more, select from a view.")
    if not enforced and (writing := [word for word in words if word in _WRITING]):
        raise InputError(
            f"`extract.query` has the word {writing[0]}, and an audit only reads. Take it out, or quote it if it is "
            "the name of a column."
        )
    return query
