"""What a caller in the same process shares with a flow. Parameters cannot carry it, since Prefect stores those."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from register.notifications import Notifications

listener: ContextVar[Callable[[str], None]] = ContextVar("listener", default=lambda message: None)
"""Hears of each step as it begins."""

read_ahead: ContextVar["Notifications | None"] = ContextVar("read_ahead", default=None)
"""The extract, where the caller has already read it."""
