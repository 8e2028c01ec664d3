"""What every task shares."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from prefect import Task, task
from prefect.cache_policies import NO_CACHE
from prefect.utilities.annotations import opaque

from register.faults import withholding_data

P = ParamSpec("P")
T = TypeVar("T")


def step(function: Callable[P, T]) -> Task[P, T]:
    """A task whose input Prefect never hashes and whose result it never stores, whatever the server's defaults."""
    name = function.__name__.replace("_", "-")
    return task(name=name, cache_policy=NO_CACHE, persist_result=False)(withholding_data(function))


def whole(*arguments: object) -> list[Any]:
    """Hand arguments to a task as they are. Prefect would otherwise walk through each in search of futures."""
    return [opaque(argument) for argument in arguments]
