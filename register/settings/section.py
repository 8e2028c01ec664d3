"""What every group of settings shares."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, StringConstraints, model_validator


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        coerce_numbers_to_str=True,
        populate_by_name=True,
        use_attribute_docstrings=True,
        allow_inf_nan=False,
    )

    @model_validator(mode="before")
    @classmethod
    def _empty_is_not_given(cls, given: Any) -> Any:
        """A key with nothing after it, as is left when the lines below it are commented out."""
        if not isinstance(given, dict):
            return given
        known = {about.alias or name for name, about in cls.model_fields.items()}
        return {key: value for key, value in given.items() if value is not None or key not in known}


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]

Names = Annotated[tuple[Name, ...], BeforeValidator(as_list)]
"""A list of names, where one alone may stand without brackets."""

Condition = dict[str, Names]
"""The cases that have, for each attribute named, one of the values listed."""
