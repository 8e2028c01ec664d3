"""Settings that say where the extract is and what its columns hold."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, Discriminator, Field, Tag

from register.file_options import checked_encoding, date_order, delimiter_character
from register.settings.database import Database
from register.settings.section import Name, Names, Section


class Columns(Section):
    """The extract's heading for each kind of column."""

    case: Name | None = None
    """The identifier that all notifications of one case share."""
    source: Name | None = None
    """The source of a notification. With a column for each source, the name of REDCap's checkbox field."""
    label: Name | None = None
    """Spontaneous or solicited. Without it all count as spontaneous, and every report warns of that."""
    unit: Name | None = None
    """The reporting unit. Without it there are no unit reports."""
    date: Name | None = None
    """The date that puts a case in a period. Without it the period is `all`."""
    received: Name | None = None
    """The date on which the register got the notification."""
    count: Name | None = None
    """In a table, the number of cases that a row stands for, if its heading is not `count`."""


def _kind_of_extract(value: Any) -> str:
    if isinstance(value, dict):
        return "(database)" if {"query", "url", "url_env"} & set(value) else "(lists)"
    return "(database)" if isinstance(value, Database) else "(files)"


Extract = Annotated[
    Annotated[Names, Field(min_length=1), Tag("(files)")]
    | Annotated[Database, Tag("(database)")]
    | Annotated[dict[str, Names], Tag("(lists)")],
    Discriminator(_kind_of_extract),
]


def _accepted_by(check: Callable[[str], object]) -> AfterValidator:
    def validate(text: str) -> str:
        check(text)
        return text

    return AfterValidator(validate)


Encoding = Annotated[str, _accepted_by(checked_encoding)]
Delimiter = Annotated[str, _accepted_by(delimiter_character)]
DateFormat = Annotated[str, _accepted_by(date_order)]
