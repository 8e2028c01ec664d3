"""The changes between two periods that make their estimates unlike each other."""

from collections.abc import Iterator
from dataclasses import dataclass

from estimation.result import Caveat
from register.period import Period
from results.tally import SourceTally, Succession, Tally


@dataclass(frozen=True)
class Basis:
    """What an estimate rests on, apart from the cases."""

    period: Period
    method: str
    level: float
    tally: Tally | None


def breaks(before: Basis, after: Basis) -> tuple[Caveat, ...]:
    found = []
    if before.method != after.method:
        found.append(Caveat.of("method_changed", before=before.method, after=after.method))
    if before.level != after.level:
        found.append(Caveat.of("level_changed", before=before.level, after=after.level))
    old, new = len(before.period.quarters or ()), len(after.period.quarters or ())
    if old != new:
        found.append(Caveat.of("window_changed", before=old, after=new))
    if before.tally and after.tally:
        if before.tally.labelled != after.tally.labelled:
            found.append(Caveat.of("labels_changed.gained" if after.tally.labelled else "labels_changed.lost"))
        if before.tally.by_dates != after.tally.by_dates:
            found.append(Caveat.of("counting_changed.dates" if after.tally.by_dates else "counting_changed.labels"))
        for pair in before.tally.paired_with(after.tally):
            found += _source_breaks(pair, before.period, after.period)
    return tuple(found)


def _source_breaks(pair: Succession, then: Period, now: Period) -> Iterator[Caveat]:
    if pair.new and pair.continuous:
        yield from _changes_of_source(pair.old, then, pair.new, now)
    elif pair.new and pair.has:
        yield Caveat.of(
            "source_added.dated" if pair.new.start else "source_added", source=pair.new.source, start=pair.new.start
        )
    elif pair.had:
        yield Caveat.of("source_retired", source=pair.old[0].source)


def _changes_of_source(old: tuple[SourceTally, ...], then: Period, new: SourceTally, now: Period) -> Iterator[Caveat]:
    was, name = old[0], new.source
    if was.starts_within(then) and not new.starts_within(now) and not new.ends_within(now):
        yield Caveat.of("source_added.whole_period", source=name)
    if new.ends_within(now) and not was.ends_within(then):
        yield Caveat.of("source_retired.dated", source=name, until=new.until)
    if was.primary != new.primary:
        yield Caveat.of(
            "source_role_changed.primary" if new.primary else "source_role_changed.supplementary", source=name
        )
    earlier = [written for source in old for written in source.written_as or (source.source,)]
    if fresh := [written for written in new.written_as if written not in earlier]:
        yield Caveat.of("source_renamed.also", before=earlier, after=fresh)
