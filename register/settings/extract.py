"""Settings that say where the extract is and what its columns hold."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from register.file_options import checked_encoding, date_order, delimiter_character
from register.settings.database import Database
from register.settings.section import Name, Names, Section

EARLIEST = "(earliest source date)"
"""As `columns.date`, where each source's column holds a date."""
SOURCE_DATES = "(source dates)"
"""As `columns.received`, where each source's column holds the date on which the register got its notification."""


def _one_or_several(value: Any) -> str:
    return "(several)" if isinstance(value, list | tuple) else "(one)"


Identifier = Annotated[
    Annotated[Name, Tag("(one)")] | Annotated[tuple[Name, ...], Field(min_length=1), Tag("(several)")],
    Discriminator(_one_or_several),
    BeforeValidator(lambda value: value[0] if isinstance(value, list | tuple) and len(value) == 1 else value),
]


class Columns(Section):
    """The extract's heading for each kind of column."""

    case: Identifier | None = None
    """The identifier that all notifications of one case share: one column, or a list of columns together."""
    source: Name | None = None
    """The source of a notification. In other layouts REDCap's checkbox field, or a column of lists or histories."""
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

    @property
    def case_parts(self) -> tuple[str, ...]:
        return (self.case,) if isinstance(self.case, str) else self.case or ()

    @property
    def case_heading(self) -> str:
        """Of the whole identifier, which the reader puts together where it has several parts."""
        return " + ".join(self.case_parts)

    @property
    def headings(self) -> list[tuple[str, str]]:
        """Each role with the heading that is named for it, and `case` with each of its parts."""
        others = [(role, heading) for role, heading in self if heading and role != "case"]
        return [*(("case", part) for part in self.case_parts), *others]


class Slot(Section):
    """The columns of one more notification on the same row. One heading alone is its source's."""

    source: Name
    label: Name | None = None
    received: Name | None = None

    @model_validator(mode="before")
    @classmethod
    def _heading_alone(cls, value: Any) -> Any:
        return {"source": value} if isinstance(value, str | int) else value


class MarkCodes(Section):
    """How the sources' columns say yes and no, beside the usual ways."""

    ticked: Names = ()
    unticked: Names = ()
    empty_is_no: bool = False
    """In a table, whether an empty cell among 0s and 1s is a 0. Otherwise it is refused."""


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
