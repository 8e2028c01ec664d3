"""The sources and shares that a unit's page must leave out, because a report on nearly the same cases went before.

Where two reports differ by few cases, a count that is hidden in one can be carried over from the other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product

from reports.disclosure.unit import control
from results.units.result import Told, UnitResult

Figure = tuple[str, str]
"""Its kind, and the name of its source or share."""
_Cases = tuple[tuple[str, int], ...]
"""The cases of a report's period, by quarter."""


def with_overlaps(
    told: Told, unit: UnitResult, earlier: Sequence[UnitResult], overlapping: Sequence[UnitResult]
) -> Told:
    """`earlier` are the unit's results in all other runs, and `overlapping` in those whose periods overlap this one."""
    withheld = {figure for then in overlapping if then.found for figure in _at_risk(then, unit, told.small_count)}
    withheld.update(_squeezed(unit, earlier, told.small_count))
    wholly = {name for kind, name in withheld if kind in ("possible", "spontaneous")}
    return replace(
        told,
        without_solicited=tuple(sorted({name for kind, name in withheld if kind == "solicited"} - wholly)),
        without_sources=tuple(sorted(wholly)),
        without_shares=tuple(sorted(name for kind, name in withheld if kind == "share")),
    )


def _at_risk(then: UnitResult, now: UnitResult, threshold: int) -> Iterator[Figure]:
    came, gone = _turnover(then, now)
    divisions = _divisions(now)
    close = {}
    for figure, (before, own) in _divisions(then).items():
        if figure in divisions:
            after = divisions[figure][0]
            # The new cases that the change in the counts does not account for could be of any kind.
            play = came - sum(max(new - old, 0) for old, new in zip(before, after, strict=True))
            if play < threshold - 2 and (came or gone or before != after):
                close[figure] = own
    exact = set(_exact(then, threshold)).intersection(_exact(now, threshold)) if close else set()
    for figure, own in close.items():
        # Were a figure left out only on becoming small, that alone would tell how small.
        may_fall = 0 < gone < threshold and any(threshold <= count < threshold + gone for count in own)
        may_rise = 0 < came < threshold and 0 in own and figure[0] != "possible"
        if figure not in exact or may_fall or may_rise:
            yield figure


def _squeezed(now: UnitResult, earlier: Sequence[UnitResult], threshold: int) -> Iterator[Figure]:
    """A year with 8 that lies within two of "fewer than 5" leaves them 4 each. This page may be any of the three."""
    others = [(_cases(then), _divisions(then)) for then in earlier]
    for (figure, (_, own)), place in product(_divisions(now).items(), (0, 1)):
        mine = _cases(now), own[place]
        counts = {(cases, divisions[figure][1][place]) for cases, divisions in others if figure in divisions} - {mine}
        small = [cases for cases, count in counts if 0 < count < threshold]
        if 0 < own[place] < threshold:
            trios = ((middle, (mine[0], other)) for middle in counts if middle[1] > threshold for other in small)
        else:
            trios = ((mine, pair) for pair in combinations(small, 2))
        if any(count - _beyond(cases, pair) > threshold for (cases, count), pair in trios):
            yield figure


def _cases(unit: UnitResult) -> _Cases:
    return tuple((each.quarter, each.found) for each in unit.quarters if each.in_period) or (("", unit.found),)


def _beyond(cases: _Cases, others: Sequence[_Cases]) -> int:
    """How many of the cases are in none of the other reports."""
    return sum(max(count - max(dict(other).get(quarter, 0) for other in others), 0) for quarter, count in cases)


def _divisions(unit: UnitResult) -> dict[Figure, tuple[tuple[int, ...], tuple[int, int]]]:
    """For each figure, how its table row divides all the cases; and its own count, with the rest that it implies."""
    divisions: dict[Figure, tuple[tuple[int, ...], tuple[int, int]]] = {}
    for source in unit.sources:
        untold, impossible = source.possible - source.spontaneous - source.solicited, unit.found - source.possible
        row = source.spontaneous, source.solicited, untold, impossible
        divisions["possible", source.source] = row, (source.possible, impossible)
        divisions["spontaneous", source.source] = row, (source.spontaneous, source.solicited + untold)
        divisions["solicited", source.source] = row, (source.solicited, untold)
    for share in unit.shares:
        own = share.meeting, share.cases - share.meeting
        divisions["share", share.name] = (*own, unit.found - share.cases), own
    return divisions


def _exact(unit: UnitResult, threshold: int) -> Iterator[Figure]:
    """The figures that its page would give exactly, were it the only one."""
    shown = control(replace(unit, told=None), threshold)
    for source in shown.sources:
        counts = {"possible": source.possible, "spontaneous": source.spontaneous, "solicited": source.solicited}
        yield from ((kind, source.source) for kind, count in counts.items() if count.exact and not count.hidden)
    for share in shown.shares:
        if share.as_found and share.as_found.low == share.as_found.high:
            yield "share", share.name


def _turnover(then: UnitResult, now: UnitResult) -> tuple[int, int]:
    """The cases that only the later report has, and those that only the earlier one has, as far as counts show."""
    before, after = ({each.quarter: each.found for each in unit.quarters if each.in_period} for unit in (then, now))
    shared = sum(min(before[quarter], after[quarter]) for quarter in before.keys() & after.keys())
    shared += min(then.found - sum(before.values()), now.found - sum(after.values()))
    return now.found - shared, then.found - shared
