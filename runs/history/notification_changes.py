"""Comparing the tallies of two runs, source by source and unit by unit."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

from register.text import spelling_key
from results.tally import UNDATED, Succession, Tally
from runs.history.shifts import Shift, regrouped, shifts_by_cell, total_shift


@dataclass(frozen=True)
class SourceShift:
    """`moved` notifications are still there, but now belong to another unit."""

    source: str
    shift: Shift
    moved: int = 0


def source_shifts(before: Tally, after: Tally, quarters: Collection[str] | None) -> Iterator[SourceShift]:
    """For each source in use in both runs. With `quarters`, only for the cases of those quarters."""
    cell_for = _shared_cells(before, after, quarters)
    for pair in before.paired_with(after):
        old, new = pair.old, pair.new
        if new is None or not pair.continuous:
            continue
        by_time = shifts_by_cell(
            regrouped((source.by_time for source in old), cell_for), regrouped([new.by_time], cell_for)
        )
        if quarters is not None:
            yield SourceShift(new.source, total_shift(by_time.values()))
            continue
        in_time, in_units = total_shift(by_time.values()), total_shift(_by_unit(pair, {}).values())
        if set(by_time) == {f"{UNDATED} {UNDATED}"}:
            # With no dates at all, the units are the only cells that keep arrivals apart from removals.
            yield SourceShift(new.source, in_units)
        else:
            yield SourceShift(new.source, in_time, max(in_units.removed - in_time.removed - in_time.relabelled, 0))


def unit_shifts(before: Tally, after: Tally, heirs: Mapping[str, str]) -> dict[str, Shift]:
    """By the spelling key of each unit. `heirs` has the later key of those that were renamed or merged."""
    shifts: dict[str, list[Shift]] = {}
    for pair in before.paired_with(after):
        for unit, shift in _by_unit(pair, heirs).items():
            shifts.setdefault(unit, []).append(shift)
    return {unit: total_shift(own) for unit, own in shifts.items()}


def _by_unit(pair: Succession, heirs: Mapping[str, str]) -> dict[str, Shift]:
    return shifts_by_cell(
        regrouped((source.by_unit for source in pair.old), lambda unit: heirs.get(key := spelling_key(unit), key)),
        regrouped([pair.new.by_unit] if pair.new else [], spelling_key),
    )


def _shared_cells(before: Tally, after: Tally, quarters: Collection[str] | None) -> Callable[[str], str | None]:
    """A kind of date that only one run knows is left out, or every notification would seem to have been replaced."""
    known = [
        all(
            any(cell.split()[place] != UNDATED for source in tally.sources for cell in source.by_time.cells)
            for tally in (before, after)
        )
        for place in (0, 1)
    ]

    def cell_for(cell: str) -> str | None:
        dates = cell.split()
        if quarters is not None and dates[0] not in quarters:
            return None
        return " ".join(date if shared else UNDATED for date, shared in zip(dates, known, strict=True))

    return cell_for
