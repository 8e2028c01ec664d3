"""Faults of ours, reported without the patient data that a library's error text may quote."""

import traceback
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from estimation.errors import InputError
from register.quality import BriefQualityError, QualityError

P = ParamSpec("P")
T = TypeVar("T")


class Fault(Exception):
    """A fault of ours: exit code 1. The text has the kind of error and the code that raised it, and no values."""


def as_fault(error: Exception) -> Fault:
    if isinstance(error, Fault):
        return error
    frames = "".join(traceback.format_tb(error.__traceback__))
    return Fault(
        f"ascertain has a fault of its own ({type(error).__name__}). The error's text is withheld, as it could "
        f"quote the extract. Please report this, with the lines below.\n{frames}"
    )


def withholding_data(function: Callable[P, T]) -> Callable[P, T]:
    """Let only errors with safe text out, and with nothing chained: Prefect logs and stores all that it is given."""

    @wraps(function)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> T:
        safe: Exception
        try:
            return function(*args, **kwargs)
        except InputError as error:
            safe = error
        except QualityError as error:
            safe = BriefQualityError(error.quality, error.report)
        except Exception as error:
            safe = as_fault(error)
        safe.__cause__ = safe.__context__ = None
        raise safe

    return guarded
