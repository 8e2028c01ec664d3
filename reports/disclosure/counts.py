"""Hiding small counts so that no total, difference or share gives them back.

Whatever is shown stays the same when a hidden count is changed to any other small one, with the totals kept.
A reader who knows these rules therefore learns no more of it than that it is small.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.language import _
from reports.wording import from_to, number, percent


@dataclass(frozen=True)
class Shown:
    """All that a page may say of a count: that it lies from `low` to `high`."""

    low: int
    high: int
    text: str
    hidden: bool = False
    """Whether it is, or may be, a small count."""

    @property
    def exact(self) -> bool:
        return self.low == self.high

    @property
    def withheld(self) -> bool:
        """Whether the page does not even say if there are any."""
        return self.hidden and not self.low

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class ShownShare:
    low: float
    high: float

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def __str__(self) -> str:
        low, high = percent(self.low), percent(self.high)
        if low == high:
            return low
        return about(percent(self.middle)) if self.high - self.low < 0.02 < self.low < 0.98 else from_to(low, high)


def about(figure: str) -> str:
    return _("about {figure}", figure=figure)


def not_shown() -> str:
    return _("not shown")


def fewer_than(threshold: int) -> str:
    return _("fewer than {count}", count=number(threshold))


def show(count: int, threshold: int) -> Shown:
    """A count that is part of no known total."""
    if 0 < count < threshold:
        return Shown(1, threshold - 1, fewer_than(threshold), hidden=True)
    return between(count, count)


def between(low: int, high: int) -> Shown:
    return Shown(low, high, number(low) if low == high else from_to(number(low), number(high)))


def within(low: int, high: int, threshold: int) -> Shown:
    """A range that reaches down among the small counts is told by its upper end alone."""
    if low < threshold and high:
        return Shown(low, high, fewer_than(high + 1), hidden=True)
    return between(low, high)


def withhold(total: int, threshold: int) -> Shown:
    """A part of which nothing is said but that it is no more than its total."""
    if total == 0:
        return between(0, 0)
    text = fewer_than(threshold) if total < threshold else not_shown()
    return Shown(0, max(total, threshold - 1), text, hidden=True)


def show_parts(parts: Sequence[int], threshold: int) -> list[Shown]:
    """Counts whose total the reader knows. Those that come first are the first to lose their exact value.

    The small parts are pooled with as many large ones as it takes to leave room for every small one to be as large
    as it can be. The pool's sum follows from the total, and each large part in it shows the range that this allows.
    """
    shown = [show(part, threshold) for part in parts]
    small = [part for part, seen in zip(parts, shown, strict=True) if seen.hidden]
    if not small:
        return shown
    pool, least, most = sum(small), len(small), len(small) * (threshold - 1)
    for place, part in enumerate(parts):
        if part < threshold:
            continue
        pool += part
        if pool > most + threshold:
            shown[place] = between(pool - most, pool - least)
            return shown
        shown[place] = between(threshold, threshold + most - least)
        least, most = least + threshold, most + threshold
    return [withhold(sum(parts), threshold)] * len(parts)


def share_of(parts: Sequence[Shown], wholes: Sequence[Shown]) -> ShownShare | None:
    """The sum of the parts over the sum of the wholes, as far as what is shown of them can tell."""
    least, most = sum(whole.low for whole in wholes), sum(whole.high for whole in wholes)
    if not least or (any(part.hidden for part in parts) and all(part.hidden or not part.high for part in parts)):
        return None
    return ShownShare(sum(part.low for part in parts) / most, min(sum(part.high for part in parts) / least, 1))
