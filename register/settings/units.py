"""Settings of units, and of the feedback to them."""

from typing import Any

from pydantic import Field, SerializerFunctionWrapHandler, field_validator, model_serializer

from register.settings.section import Condition, Name, Section
from register.settings.sources import Listed


class Unit(Listed):
    """A unit, given by its name alone or with any of these keys."""

    language: Name | None = None
    """Of this unit's page and mail, in place of `report.language`."""

    @model_serializer(mode="wrap")
    def _as_name(self, whole: SerializerFunctionWrapHandler) -> Any:
        """Stored manifests hash a list of plain names, and must not see a change where there is none."""
        return whole(self) if self.aliases or self.start or self.until or self.language else self.name


class Share(Section):
    """A share of the cases, to be corrected for unequal completeness."""

    name: str
    where: Condition = Field(min_length=1)
    """The cases to count, such as `{diagnosis: prenatal}`."""
    among: Condition = {}
    """The cases of which they are a share. By default, all."""


class Feedback(Section):
    """What each unit is told."""

    shares: tuple[Share, ...] | None = None
    """By default, one for each attribute that has two values."""
    funnel_limits: tuple[float, float] = (2, 3)
    """The inner and outer limits of the funnel plot, in standard errors."""
    min_cases: int = Field(10, ge=1)
    """A unit with fewer cases in the period is told that they are too few for a figure."""

    @field_validator("funnel_limits")
    @classmethod
    def _inner_first(cls, limits: tuple[float, float]) -> tuple[float, float]:
        if not 0 < limits[0] < limits[1] <= 10:
            raise ValueError("give two numbers above 0 and up to 10, the smaller first, such as [2, 3]")
        return limits

    @property
    def conditions(self) -> list[Condition]:
        return [condition for share in self.shares or () for condition in (share.where, share.among)]

    @property
    def attributes(self) -> list[str]:
        return [attribute for condition in self.conditions for attribute in condition]
