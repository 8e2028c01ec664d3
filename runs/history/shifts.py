"""What happened to notifications between two runs, as far as their counts can show."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass

from results.tally import Counts


@dataclass(frozen=True)
class Shift:
    """The fewest changes that turn one set of counts into another."""

    late_spontaneous: int = 0
    late_solicited: int = 0
    now_spontaneous: int = 0
    """Relabelled from solicited."""
    now_solicited: int = 0
    """Relabelled from spontaneous."""
    removed: int = 0

    @property
    def late(self) -> int:
        return self.late_spontaneous + self.late_solicited

    @property
    def relabelled(self) -> int:
        return self.now_spontaneous + self.now_solicited


def total_shift(shifts: Iterable[Shift]) -> Shift:
    return Shift(*map(sum, zip(*map(astuple, shifts), strict=True)))


def regrouped(parts: Iterable[Counts], cell_for: Callable[[str], str | None]) -> Counts:
    """The sum of the parts, with each cell under a new name, or left out where that is None."""
    spontaneous: Counter[str] = Counter()
    solicited: Counter[str] = Counter()
    for part in parts:
        for sums, cells in ((spontaneous, part.spontaneous), (solicited, part.solicited)):
            for cell, count in cells.items():
                if (name := cell_for(cell)) is not None:
                    sums[name] += count
    return Counts(dict(spontaneous), dict(solicited))


def shifts_by_cell(before: Counts, after: Counts) -> dict[str, Shift]:
    """In a cell where one label gains what the other loses, that much was relabelled. The rest came or went."""
    shifts = {}
    for cell in sorted(before.cells | after.cells):
        spontaneous = after.spontaneous.get(cell, 0) - before.spontaneous.get(cell, 0)
        solicited = after.solicited.get(cell, 0) - before.solicited.get(cell, 0)
        now_spontaneous, now_solicited = max(min(spontaneous, -solicited), 0), max(min(-spontaneous, solicited), 0)
        spontaneous -= now_spontaneous - now_solicited
        solicited += now_spontaneous - now_solicited
        removed = max(-spontaneous, 0) + max(-solicited, 0)
        shifts[cell] = Shift(max(spontaneous, 0), max(solicited, 0), now_spontaneous, now_solicited, removed)
    return shifts
