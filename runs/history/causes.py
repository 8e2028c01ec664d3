"""Why two runs differ, in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from register.period import Period, quarter_name
from results.result import Results
from results.tally import Tally
from runs.history.notification_changes import SourceShift, source_shifts
from runs.history.shifts import total_shift
from runs.manifest import Manifest


@dataclass(frozen=True)
class Cause:
    """`code` is for programs. Where the cause is a number of notifications, `sources` divides that `count`."""

    code: str
    message: str
    count: int | None = None
    sources: dict[str, int] = field(default_factory=dict)


def causes(old: Results, old_manifest: Manifest, new: Results, new_manifest: Manifest) -> list[Cause]:
    same_period = old.period == new.period
    shared = [quarter_name(quarter) for quarter in old.period.quarters or () if quarter in (new.period.quarters or ())]
    found = [] if same_period else [_other_period(old.period, new.period, shared)]
    if new.run < old.run:
        message = "The second run was made before the first, so whatever arrived between them reads as removed."
        found.append(Cause("reverse_order", message))
    in_extract: list[Cause] = []
    if old.tally and new.tally:
        in_extract += _source_causes(old.tally, new.tally, same_period)
        if same_period or shared:
            shifts = list(source_shifts(old.tally, new.tally, None if same_period else shared))
            in_extract += _notification_causes(shifts, "" if same_period else " in the shared quarters")
    if same_period and not in_extract and _contents(old_manifest) != _contents(new_manifest):
        in_extract.append(_other_change(old_manifest, new_manifest))
    if old.quality.set_aside != new.quality.set_aside:
        rows = f"{old.quality.set_aside:,} before and {new.quality.set_aside:,} now"
        in_extract.append(Cause("set_aside", f"Rows set aside for failing a quality check: {rows}."))
    found += [*in_extract, *_rule_causes(old, old_manifest, new, new_manifest)]
    return found or [Cause("same_input", "Nothing changed: the same extract, the same settings and the same version.")]


def _contents(manifest: Manifest) -> list[str]:
    return [file.sha256 for file in manifest.extracts]


def _other_period(old: Period, new: Period, shared: Sequence[str]) -> Cause:
    spans = [f"{one.name} ({one.start} to {one.end})" if one.end else "all time" for one in (old, new)]
    overlap = f" They share only the cases of {', '.join(shared)}." if shared else ""
    return Cause(
        "other_period",
        f"These runs are of different periods, {spans[0]} and {spans[1]}, so the second does not correct the first."
        f"{overlap} Other cases give other figures by chance alone: compare the intervals, not the estimates.",
    )


def _source_causes(before: Tally, after: Tally, same_period: bool) -> Iterator[Cause]:
    for pair in before.paired_with(after):
        old, new, had, has = pair.old, pair.new, pair.had, pair.has
        names = ", ".join(source.source for source in old)
        if had and not pair.continuous:
            message = f"The source {names} is gone, with its {_notifications(had)}."
            yield Cause("source_removed", message, had, {names: had})
        if new is None or not has:
            continue
        if not pair.continuous:
            where = "" if same_period else " in the second period"
            message = f"A new source, {new.source}, brings {_notifications(has)}{where}."
            yield Cause("source_added", message, has, {new.source: has})
        elif names != new.source:
            yield Cause("source_renamed", f"What was the source {names} is now called {new.source}.")
        elif old[0].primary != new.primary:
            role = "primary, so it enters" if new.primary else "supplementary, so it has left"
            yield Cause("source_role_changed", f"The source {names} is now {role} the model.")


def _notification_causes(shifts: Sequence[SourceShift], where: str) -> Iterator[Cause]:
    whole = total_shift(one.shift for one in shifts)
    labels = _parts({"spontaneous": whole.late_spontaneous, "solicited": whole.late_solicited})
    ways = _parts({"solicited to spontaneous": whole.now_spontaneous, "spontaneous to solicited": whole.now_solicited})
    kinds = (
        ("late_notifications", "late ", f"arrived{where} ({labels})", [one.shift.late for one in shifts]),
        ("relabelled", "", f"relabelled{where} ({ways})", [one.shift.relabelled for one in shifts]),
        ("removed", "", f"removed{where}, or given another date or source", [one.shift.removed for one in shifts]),
        ("other_unit", "", "moved to another unit", [one.moved for one in shifts]),
    )
    for code, adjective, what, counts in kinds:
        sources = {one.source: count for one, count in zip(shifts, counts, strict=True) if count}
        if sources:
            message = f"{_notifications(sum(counts), adjective)} {what}: {_parts(sources, 'from ')}."
            yield Cause(code, message, sum(counts), sources)


def _other_change(old: Manifest, new: Manifest) -> Cause:
    if old.cases == new.cases:
        return Cause("extract_changed_elsewhere", "The extract changed, but in nothing that this period counts.")
    return Cause(
        "values_corrected",
        "The extract changed, though each source has as many notifications as before. An attribute or an identifier "
        "may have been corrected, or records linked in another way.",
    )


def _rule_causes(old: Results, before: Manifest, new: Results, after: Manifest) -> Iterator[Cause]:
    values = {"method": (old.method, new.method), "level": (old.level, new.level), "seed": (before.seed, after.seed)}
    keys = [
        f"`{key}` ({values[key][0]} to {values[key][1]})" if key in values else f"`{key}`"
        for key in before.settings | after.settings
        if before.settings.get(key) != after.settings.get(key)
    ]
    if keys:
        yield Cause("settings_changed", f"The settings changed: {', '.join(keys)}.")
    if before.version != after.version:
        yield Cause("version_changed", f"Another version of ascertain: {before.version} to {after.version}.")
    packages = [
        f"{name} {version} to {after.packages[name]}"
        for name, version in before.packages.items()
        if after.packages.get(name, version) != version
    ]
    if packages:
        yield Cause("packages_changed", f"Other packages, which can move the last digits: {', '.join(packages)}.")


def _notifications(count: int, adjective: str = "") -> str:
    return f"{count:,} {adjective}notification{'' if count == 1 else 's'}"


def _parts(counts: dict[str, int], joint: str = "") -> str:
    largest_first = sorted(counts.items(), key=lambda part: -part[1])
    return ", ".join(f"{count:,} {joint}{name}" for name, count in largest_first if count)
