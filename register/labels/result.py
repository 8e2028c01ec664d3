"""What the review of an extract's labels found, as it is stored."""

from dataclasses import dataclass
from typing import Literal

MOST_UNDATED = MOST_HEARD_LATE = 0.1


@dataclass(frozen=True)
class LabelDoubt:
    """Late notifications that are labelled spontaneous, of the whole register or of the year, source or unit `name`.

    From day `start` after the case's date to before day `end`, `late` of them brought `new` cases. Had they come
    unasked they would have brought `expected`. `chance` is that of such a finding where labels are right.
    """

    kind: Literal["register", "year", "source", "unit"]
    name: str
    start: int
    end: int | None
    late: int
    new: int
    expected: float
    chance: float


@dataclass(frozen=True)
class RepeatingSource:
    """Of its `captures`, `alone` are of cases that no other source captured, where its size calls for `expected`."""

    source: str
    captures: int
    alone: int
    expected: float


@dataclass(frozen=True)
class AskedEarly:
    """The register asks from about day `asked`, when a share `to_come` of the source's notifications is on its way.

    By day `due` nearly all have come.
    """

    source: str
    asked: int
    to_come: float
    due: int


@dataclass(frozen=True)
class LabelReview:
    """It is of the whole extract, whatever the period."""

    dated: bool = False
    """Whether the dates show the order in which the sources told of a case."""
    undated: float = 0.0
    """The share of the cases that have no notification with a known delay."""
    labelled: bool = True
    """Whether labels, or a log of requests, tell solicited from spontaneous."""
    wait: int | None = None
    """The days after a case's date from which an answer to a request can come."""
    wait_from: Literal["settings", "labels", "delays"] | None = None
    doubts: tuple[LabelDoubt, ...] = ()
    by_dates: Literal["everywhere", "doubted units"] | None = None
    """Where only notifications from before the wait count as captures."""
    heard_late: float = 0.0
    """With `by_dates` everywhere, the share of the cases whose first notification came after the wait."""
    repeating: tuple[RepeatingSource, ...] = ()
    trusted: bool = False
    """Whether the settings vouch for the labels. Doubts and repeating sources then change no count."""
    asked_early: tuple[AskedEarly, ...] = ()

    @property
    def doubted_units(self) -> tuple[str, ...]:
        return tuple(doubt.name for doubt in self.doubts if doubt.kind == "unit")

    @property
    def made_supplementary(self) -> tuple[str, ...]:
        return () if self.trusted else tuple(source.source for source in self.repeating)

    @property
    def changes_counts(self) -> bool:
        return bool(self.by_dates or self.made_supplementary)

    @property
    def blind(self) -> bool:
        """Whether every notification counts as spontaneous for want of anything to say otherwise."""
        return not self.labelled and self.by_dates != "everywhere"

    @property
    def unvouched(self) -> bool:
        """Whether the overlaps may flatter: solicited notifications could go unnoticed, or many cases unseen."""
        suspect = not self.labelled or self.by_dates == "everywhere"
        unchecked = not self.dated or self.undated > MOST_UNDATED or self.heard_late > MOST_HEARD_LATE
        return suspect and unchecked and not self.trusted
