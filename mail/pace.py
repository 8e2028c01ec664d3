"""Sending no faster than the mail server will take messages."""

import time
from dataclasses import dataclass, field

PATIENCE_SECONDS = 90
"""How long to wait out a limit. Exchange counts by the minute."""

_SHORTEST_WAIT, _LONGEST_WAIT = 0.25, 30
# Five messages a minute, the lowest limit that Exchange comes with. A lower one is still waited out each time.
_WIDEST_LEARNT_GAP = 12


@dataclass
class Pace:
    """`gap` is the least time between two messages, in seconds. It widens when the server says that we are too fast."""

    gap: float
    _last: float | None = field(default=None, init=False)
    _stretch_began: float = field(default=0, init=False)
    _stretch: int = field(default=0, init=False)
    """The messages taken since the last pause."""
    _paused: float = field(default=0, init=False)

    def await_turn(self) -> None:
        if self._last is not None and (wait := self._last + self.gap - time.monotonic()) > 0:
            time.sleep(wait)

    def taken(self) -> None:
        self._last = time.monotonic()
        if self._paused and self._stretch:
            # The server took so many in the time from the first of them until it was willing again.
            allowed = (self._last - self._stretch_began) / self._stretch
            self.gap = max(self.gap, min(allowed, _WIDEST_LEARNT_GAP))
        if self._paused or not self._stretch:
            self._stretch_began, self._stretch, self._paused = self._last, 0, 0
        self._stretch += 1

    def pause(self, first: float) -> float | None:
        """How long to wait now that the server has called a halt, doubling from `first`. None when that is no use."""
        if self._paused >= PATIENCE_SECONDS:
            return None
        first = max(first, _SHORTEST_WAIT)
        wait = min(self._paused + first, max(first, _LONGEST_WAIT))
        self._paused += wait
        return wait
