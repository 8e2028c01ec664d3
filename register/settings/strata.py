"""Settings of attributes, strata and periods."""

from typing import Any

from pydantic import Field, model_validator

from register.settings.section import Condition, Names, Section


class Attribute(Section):
    """How to read an attribute's column."""

    unknown: Names = ()
    """Codes that mean "not known", such as 9 or 99."""
    values: dict[str, str] = {}
    """The word for each code."""
    bands: tuple[float, ...] = ()
    """The lower limits of the bands of a number, such as an age."""


class Stratification(Section):
    """An attribute, a list of attributes to cross, or either as `by` inside a subset of the cases."""

    by: Names = Field(min_length=1)
    within: Condition = {}

    @model_validator(mode="before")
    @classmethod
    def _attributes_alone(cls, value: Any) -> Any:
        return {"by": value} if isinstance(value, str | int | list | tuple) else value


class Window(Section):
    """How long a period is, and how long to wait for its notifications."""

    quarters: int = Field(4, ge=1, le=400)
    lag_quarters: int = Field(2, ge=0, le=400)
