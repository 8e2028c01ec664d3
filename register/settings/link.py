"""Settings for joining separate lists into cases."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from register.settings.extract import DateFormat, Encoding
from register.settings.section import Names, Section, as_list

Rates = Annotated[tuple[Annotated[float, Field(gt=0, le=0.5)], ...], Field(max_length=10), BeforeValidator(as_list)]


class ListFormat(Section):
    """What sets one source's list apart from the others."""

    columns: dict[str, Names] = {}
    """This list's heading for a key, an attribute or one of `columns`, such as `{birth_date: DOB}`."""
    sheet: str | None = None
    encoding: Encoding | None = None
    date_format: DateFormat | None = None
    label: Literal["spontaneous", "solicited"] | None = None
    """The label of all its records, where other lists have a column of labels and this one has none."""
    male: Names = ()
    """This list's codes for male, where they are neither a word nor 1."""
    female: Names = ()
    """This list's codes for female, where they are neither a word nor 2."""


class Link(Section):
    """How records of separate lists are matched."""

    keys: tuple[Annotated[Names, Field(min_length=1)], ...] = ()
    """Fields that must all agree, such as `[initials, birth_date, sex]`; or several such sets, of which one must."""
    compare: Names = ()
    """Further fields that can speak for or against a match, such as `postcode`."""
    method: Literal["deterministic", "probabilistic"] = "deterministic"
    """`probabilistic` weighs all the fields with Splink, which is an optional extra."""
    doubtful: tuple[float, float] = (0.05, 0.95)
    """For `probabilistic`: a pair whose probability of being one case lies between these two is doubtful."""
    columns: dict[str, Names] = {}
    """Other headings that any list may have for a key, an attribute or one of `columns`."""
    lists: dict[str, ListFormat] = {}
    """By source, what sets its list apart."""
    decisions: str = "doubtful-pairs.csv"
    """The file in which a person decides the doubtful pairs."""
    missed_links: Rates = (0.02, 0.05)
    """Shares of the true links that may have been missed. The report gives the total under each."""
    false_diagnoses: Rates = (0.02, 0.05)
    """Shares of the cases captured by one source alone that may be no cases. The report gives the total under each."""

    @field_validator("keys", mode="before")
    @classmethod
    def _one_set_alone(cls, value: Any) -> Any:
        several = isinstance(value, list | tuple) and any(isinstance(item, list | tuple) for item in value)
        return value if several or value in ([], ()) else [value]

    @field_validator("decisions")
    @classmethod
    def _decisions_are_csv(cls, value: str) -> str:
        if not value.lower().endswith(".csv") or "\0" in value:
            raise ValueError("the doubtful pairs are written as CSV, so give a name that ends in .csv")
        return value

    @model_validator(mode="after")
    def _doubt_is_around_a_half(self) -> Self:
        if not 0 < self.doubtful[0] <= 0.5 <= self.doubtful[1] < 1:
            raise ValueError("`doubtful` takes a probability up to 0.5 and one from 0.5, such as [0.05, 0.95]")
        return self
