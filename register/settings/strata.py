"""Settings of attributes, strata and periods."""

from typing import Any

from pydantic import Field, field_validator, model_validator

from register.settings.section import Condition, Name, Names, Section


class Attribute(Section):
    """How to read an attribute's column."""

    unknown: Names = ()
    """Codes that mean "not known", such as 9 or 99."""
    values: dict[str, Name] = {}
    """The word for each code."""
    bands: tuple[float, ...] = ()
    """The lower limits of the bands of a number, such as an age."""

    @field_validator("bands")
    @classmethod
    def _rising(cls, limits: tuple[float, ...]) -> tuple[float, ...]:
        if list(limits) != sorted(set(limits)):
            raise ValueError("must rise from each limit to the next, such as [20, 35]")
        return limits


class Stratification(Section):
    """An attribute, a list of attributes to cross, or either as `by` inside a subset of the cases."""

    by: Names = Field(min_length=1)
    """The attributes to cross."""
    within: Condition = {}
    """The subset, such as `{severity: severe}`."""

    @model_validator(mode="before")
    @classmethod
    def _attributes_alone(cls, value: Any) -> Any:
        return {"by": value} if isinstance(value, str | int | float | list | tuple) else value


class Window(Section):
    """How long a period is, and how long to wait for its notifications."""

    quarters: int = Field(default=4, ge=1, le=400)
    """How many quarters a period holds."""
    lag_quarters: int = Field(default=2, ge=0, le=400)
    """The default period ends with the last quarter that ended at least so many quarters ago."""
