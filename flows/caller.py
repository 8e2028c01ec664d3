"""What a caller in the same process brings to an audit."""

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from register.notifications import Notifications


class Caller:
    """The extract, where the caller has read it already, and who is to hear of each step as it begins.

    Prefect stores every parameter that it can turn into JSON. Of an object with slots it stores the type's name alone.
    """

    __slots__ = ("listener", "notifications")

    def __init__(
        self, notifications: "Notifications | None" = None, listener: Callable[[str], None] = lambda message: None
    ) -> None:
        self.notifications = notifications
        self.listener = listener

    def __reduce__(self) -> tuple[type["Caller"], tuple[()]]:
        """Prefect pickles a flow's parameters for each task on a cluster, whose workers must get counts only."""
        return Caller, ()
