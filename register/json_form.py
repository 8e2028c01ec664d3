"""Frozen dataclasses to JSON and back."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

T = TypeVar("T")


_adapter: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)


def to_plain(value: object) -> Any:
    """A dataclass as dictionaries, lists, text and numbers."""
    return _adapter(type(value)).dump_python(value, mode="json", by_alias=True)


def from_plain(kind: type[T], plain: object) -> T:
    return _adapter(kind).validate_python(plain)


def json_text(plain: object) -> str:
    return json.dumps(plain, indent=1, allow_nan=False)
