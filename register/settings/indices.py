"""Settings of the figures that registers quote beside completeness."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from register.settings.section import Condition, Name, Names, Section

USUAL = "usual"
"""The key of a count that holds for every period of the usual length."""

_PERIOD_KEY = re.compile(rf"[12][0-9]{{3}}(Q[1-4])?|all|{USUAL}")


def _by_period(value: Any) -> Any:
    if not isinstance(value, dict):
        return {USUAL: value}
    counts = {str(key).strip().lower().replace("q", "Q"): count for key, count in value.items()}
    for key in counts:
        if not _PERIOD_KEY.fullmatch(key):
            raise ValueError(f"{key!r} is not a year (2025), a period (2025Q4), `all` or `{USUAL}`")
    return counts


def _thousands(value: Any) -> Any:
    if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", str(value)):
        raise ValueError(f"the point in {value} may mark thousands or decimals: write the number without it")
    return value.replace(",", "") if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", str(value)) else value


Counts = Annotated[
    dict[str, Annotated[float, Field(ge=0, le=1e12, allow_inf_nan=False), BeforeValidator(_thousands)]],
    BeforeValidator(_by_period),
]
"""One number for every period of the usual length, or a number for each year (2025), period (2025Q4) or `all`."""


class StratumCounts(Section):
    stratum: dict[str, str] = Field(min_length=1)
    """The stratum as the results name it, such as `{sex: female}`."""
    counts: Counts


class OutsideCounts(Section):
    """Counts from outside the register, by period and stratum. `counts` may stand alone."""

    counts: Counts = {}
    """For the whole register: one number, or one for each year (2025), period (2025Q4) or `all`."""
    strata: tuple[StratumCounts, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _counts_alone(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value if isinstance(value, cls) else {"counts": value}
        return {"counts": value} if any(str(key)[:1].isdigit() or key in ("all", USUAL) for key in value) else value

    @model_validator(mode="after")
    def _has_counts(self) -> "OutsideCounts":
        if not self.counts and not self.strata:
            raise ValueError("give `counts`: one number, or one for each year or period")
        return self


class Population(OutsideCounts):
    """The people, births or person-years among which the cases arise."""

    measure: Literal["prevalence", "incidence"] = "prevalence"
    """What the reports call cases divided by the population."""
    per: int = Field(100_000, ge=1, le=10**9)
    shared_by: Names = ()
    """Attributes of the case and not of the population, such as severity, whose strata share one denominator."""
    file: Name | None = None
    """Each unit's population: the unit's column as in the extract, `year`, `population`, and any attributes."""
    reference_rate: float | None = Field(None, gt=0, allow_inf_nan=False)
    """The cases to expect for every `per`, such as the rate of a like register."""

    @model_validator(mode="after")
    def _has_counts(self) -> "Population":
        if not (self.counts or self.strata or self.file):
            raise ValueError("give `counts`: one number, or one for each year or period; or a `file`")
        return self


class Deaths(OutsideCounts):
    """Deaths from the condition in the official statistics, for the mortality-to-incidence ratio."""


class OutsideList(Section):
    """A supplementary source that is independent of the primary ones and covers part of the register."""

    source: str
    covers: Condition = {}
    """The cases that the list could know, by their attributes."""
    units: Names = ()
    """The units whose cases the list could know. Without any, it covers them all."""
