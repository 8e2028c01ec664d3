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
        found.append(Caveat("method_changed", f"The method changed from {before.method} to {after.method}."))
    if before.level != after.level:
        message = f"The intervals changed from {before.level * 100:g}% to {after.level * 100:g}%."
        found.append(Caveat("level_changed", message))
    old, new = len(before.period.quarters or ()), len(after.period.quarters or ())
    if old != new:
        found.append(Caveat("window_changed", f"The length of a period changed from {old} to {new} quarters."))
    if before.tally and after.tally:
        if before.tally.labelled != after.tally.labelled:
            now = "now" if after.tally.labelled else "no longer"
            message = f"The extract {now} tells spontaneous notifications from solicited ones."
            found.append(Caveat("labels_changed", message))
        for pair in before.tally.paired_with(after.tally):
            found += _source_breaks(pair, before.period, after.period)
    return tuple(found)


def _source_breaks(pair: Succession, then: Period, now: Period) -> Iterator[Caveat]:
    if pair.new and pair.continuous:
        yield from _changes_of_source(pair.old, then, pair.new, now)
    elif pair.new and pair.has:
        since = f" from {pair.new.start}" if pair.new.start else ""
        yield Caveat("source_added", f"The source {pair.new.source} was added{since}.")
    elif pair.had:
        yield Caveat("source_retired", f"The source {pair.old[0].source} is no longer in use.")


def _changes_of_source(old: tuple[SourceTally, ...], then: Period, new: SourceTally, now: Period) -> Iterator[Caveat]:
    was, name = old[0], new.source
    if was.starts_within(then) and not new.starts_within(now) and not new.ends_within(now):
        yield Caveat("source_added", f"The source {name} now covers a whole period.")
    if new.ends_within(now) and not was.ends_within(then):
        yield Caveat("source_retired", f"The source {name} was retired after {new.until}.")
    if was.primary != new.primary:
        role = "primary" if new.primary else "supplementary"
        yield Caveat("source_role_changed", f"The source {name} is now {role}.")
    earlier = [written for source in old for written in source.written_as or (source.source,)]
    if fresh := [written for written in new.written_as if written not in earlier]:
        yield Caveat("source_renamed", f"The source {', '.join(earlier)} now also goes by {', '.join(fresh)}.")
