"""Settings of checked samples."""

from typing import Annotated, Any

from pydantic import BeforeValidator, ValidatorFunctionWrapHandler, WrapValidator, field_validator, model_validator

from estimation.errors import InputError
from estimation.sample import Sample
from register.settings.section import Name, Section, as_list


class CheckedSample(Section):
    """A search of case notes or ward books, made without regard to the sources. Its two numbers may stand alone."""

    sample: Name
    """The true cases that were on the register, and all those checked, such as 83/100."""
    unit: Name | None = None
    """The one unit whose cases were searched."""
    stratum: dict[str, Name] = {}
    """The one stratum that was searched, such as `{outcome: dead}`."""

    @model_validator(mode="before")
    @classmethod
    def _numbers_alone(cls, value: Any) -> Any:
        return {"sample": value} if isinstance(value, str | int | float) else value

    @field_validator("sample")
    @classmethod
    def _readable(cls, text: str) -> str:
        try:
            Sample.read(text)
        except InputError as error:
            raise ValueError(error.problems[0].removesuffix(".")) from None
        return text

    @model_validator(mode="after")
    def _of_one_part(self) -> "CheckedSample":
        if self.unit and self.stratum:
            raise ValueError("a sample is of a unit or of a stratum, so give only one of the two")
        return self

    @property
    def counts(self) -> Sample:
        return Sample.read(self.sample)


Samples = Annotated[tuple[CheckedSample, ...], BeforeValidator(as_list)]


def _by_period(value: Any, read: ValidatorFunctionWrapHandler) -> Any:
    if value is not None and not isinstance(value, dict):
        raise ValueError("a sample goes under the period that was searched, as in `checked: {2025Q4: 83/100}`")
    return read(value or {})


SamplesByPeriod = Annotated[dict[Name, Samples], WrapValidator(_by_period)]
