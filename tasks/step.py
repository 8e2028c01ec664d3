"""What every task shares."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from prefect import Task, task
from prefect.cache_policies import NO_CACHE

from register.faults import withholding_data

P = ParamSpec("P")
T = TypeVar("T")


class _Sealed:
    """Neither Prefect nor Dask looks inside a plain object. Prefect's own `opaque` does not survive pickling."""

    def __init__(self, content: object) -> None:
        self.content = content


def sealed(*arguments: object) -> list[Any]:
    """Hand arguments to a task as they are. Prefect would otherwise walk through each in search of futures."""
    return [_Sealed(argument) for argument in arguments]


def step(function: Callable[P, T]) -> Task[P, T]:
    """A task whose input Prefect never hashes and whose result it never stores, whatever the server's defaults."""

    @wraps(function)
    def unsealing(*args: Any, **kwargs: Any) -> T:
        opened: Any = (argument.content if isinstance(argument, _Sealed) else argument for argument in args)
        return function(*opened, **kwargs)

    name = function.__name__.replace("_", "-")
    return task(name=name, cache_policy=NO_CACHE, persist_result=False)(withholding_data(unsealing))
