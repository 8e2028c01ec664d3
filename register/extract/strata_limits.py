"""Refusing more strata than anyone can have meant."""

from estimation.errors import InputError
from register.extract import limits
from register.extract.columns import Column

_FEW_VALUES = 20


def refuse_many_values(heading: str, column: Column, cases: int) -> None:
    """Each value would be a stratum, and be named in the report. With nearly one a case it identifies people."""
    values = len(column.categories)
    if values > limits.MAX_VALUES or values > max(_FEW_VALUES, cases / 2):
        raise InputError(
            f'The attribute "{heading}" has {values:,} different values among {cases:,} cases, too many to make a '
            f"stratum of each (at most {limits.MAX_VALUES}, with two cases or more to a value). If it is a number, "
            "give it `bands` under `attributes`; if it is a code, group the codes with `values`; if it is a name, "
            "a date or an identifier, leave it out."
        )


def refuse_many_strata(strata: int) -> None:
    if strata > limits.MAX_STRATA:
        raise InputError(
            f"The attributes make {strata:,} strata, and at most {limits.MAX_STRATA:,} are estimated. Cross fewer "
            "attributes, or group their values."
        )
