"""A unit's total and its cases over time, as closely as they can be told to someone who has its earlier reports."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from register.period import quarter_name
from reports.disclosure.counts import Shown, show
from reports.disclosure.reader import Cell, Cells, Reader, Statement, total_of
from reports.disclosure.spans import LENGTHS, ShownSpan, all_exact, span_choices, spans_of
from results.units.result import Told, ToldCount, UnitResult

OTHER_CASES = "other"
"""Stands for a quarter: the period's cases that are undated, or too old to be counted by quarter."""


def told_alone(unit: UnitResult, threshold: int) -> Told:
    found = show(unit.found, threshold)
    spans = tuple(_told(span, span.found.low, span.found.high) for span in spans_of(unit, threshold))
    return Told(threshold, (found.low, found.high), spans)


def told_after(unit: UnitResult, earlier: Sequence[tuple[UnitResult, Told]], threshold: int) -> Told:
    """The total is settled first, since it matters most. The spans then get as short as it leaves possible."""
    secrets = {secret for each in (unit, *(then for then, _ in earlier)) for secret in _secrets(each, threshold)}
    if not earlier or not secrets:
        return told_alone(unit, threshold)
    reader = Reader((said for then, told in earlier for said in _statements(then, told)), secrets, threshold)
    teller = _Teller(reader, threshold)
    found = teller.closest(_period(unit), show(unit.found, threshold))
    choices = span_choices(unit, threshold)
    for spans in filter(all_exact, choices):
        exact = tuple(_told(span, span.found.low, span.found.high) for span in spans)
        if reader.may_learn([_statement(unit, each) for each in exact]):
            return Told(threshold, found, exact, tuple(teller.implied))
    newest_first = [
        _told(span, *teller.closest(_cells(unit, map(quarter_name, span.quarters)), span.found))
        for span in reversed(choices[-1] if choices else ())
    ]
    return Told(threshold, found, tuple(reversed(newest_first)), tuple(teller.implied))


class _Teller:
    def __init__(self, reader: Reader, threshold: int) -> None:
        self._reader, self._threshold = reader, threshold
        self._told: dict[Cells, tuple[int, int]] = {}
        self.implied: list[ToldCount] = []

    def closest(self, cells: Cells, alone: Shown) -> tuple[int, int]:
        """The first of ever wider ranges that is safe, starting from what the page would say by itself."""
        if cells not in self._told:
            told, parts = next(
                (told, parts) for told, parts in self._ranges(cells, alone) if self._reader.may_learn([told, *parts])
            )
            self.implied += [ToldCount(tuple(sorted(dict(part.cells))), part.low, part.high) for part in parts]
            self._told[cells] = told.low, told.high
        return self._told[cells]

    def _ranges(self, cells: Cells, alone: Shown) -> Iterator[tuple[Statement, list[Statement]]]:
        """Each with what its ends tell a reader who knows these rules."""
        yield Statement(cells, alone.low, alone.high), []
        total, most = total_of(cells), self._threshold - 1
        small = [cell for cell in sorted(cells) if 0 < cell[1] <= most]
        # These ranges are the same whatever the small counts are, so where they lie gives nothing away.
        for loose in ([cell for cell in small if not self._reader.has_heard_of(cell)], small):
            rest = total - total_of(loose)
            if loose and alone.exact and rest >= self._threshold:
                parts = [Statement(frozenset([cell]), 1, most) for cell in loose]
                parts.append(Statement(cells.difference(loose), rest, rest))
                yield Statement(cells, rest + len(loose), rest + len(loose) * most), parts
        for doubling in count():
            width = self._threshold << doubling
            low = total // width * width
            # The first of these would read "fewer than 5", which is taken to mean at least one.
            if low or doubling:
                yield Statement(cells, low, low + width - 1), []


def _told(span: ShownSpan, low: int, high: int) -> ToldCount:
    return ToldCount(tuple(map(quarter_name, span.quarters)), low, high)


def _counts(unit: UnitResult) -> dict[str, int]:
    others = unit.found - sum(quarter.found for quarter in unit.quarters if quarter.in_period)
    return {quarter.quarter: quarter.found for quarter in unit.quarters} | ({OTHER_CASES: others} if others else {})


def _cells(unit: UnitResult, quarters: Iterable[str]) -> Cells:
    counts = _counts(unit)
    return frozenset((quarter, counts[quarter]) for quarter in quarters if quarter in counts)


def _period(unit: UnitResult) -> Cells:
    return _cells(unit, [OTHER_CASES, *(quarter.quarter for quarter in unit.quarters if quarter.in_period)])


def _statement(unit: UnitResult, told: ToldCount) -> Statement:
    return Statement(_cells(unit, told.quarters), told.low, told.high)


def _statements(unit: UnitResult, told: Told) -> list[Statement]:
    return [Statement(_period(unit), *told.found), *(_statement(unit, each) for each in (*told.spans, *told.implied))]


def _secrets(unit: UnitResult, threshold: int) -> Iterator[Cells]:
    """Each small count of a quarter, of up to a year of quarters in a row, or of the period."""
    cells: list[Cell] = list(_counts(unit).items())
    rows = (cells[start : start + length] for length in range(1, max(LENGTHS) + 1) for start in range(len(cells)))
    return (each for each in (*map(frozenset, rows), _period(unit)) if 0 < total_of(each) < threshold)
