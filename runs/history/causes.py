"""Why two runs differ."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from estimation.coded import Coded
from register.period import Period, quarter_name
from results.result import Results
from results.tally import Tally
from runs.history.notification_changes import SourceShift, source_shifts
from runs.history.shifts import total_shift
from runs.manifest import Manifest


@dataclass(frozen=True)
class Cause(Coded):
    """`code` is for programs. Where the cause is a number of notifications, `sources` divides that `count`."""

    message: str = ""
    count: int | None = None
    sources: dict[str, int] = field(default_factory=dict)


def causes(old: Results, old_manifest: Manifest, new: Results, new_manifest: Manifest) -> list[Cause]:
    same_period = old.period == new.period
    shared = [quarter_name(quarter) for quarter in old.period.quarters or () if quarter in (new.period.quarters or ())]
    found = [] if same_period else [_other_period(old.period, new.period, shared)]
    if new.run < old.run:
        found.append(Cause.of("reverse_order"))
    in_extract: list[Cause] = []
    if old.tally and new.tally:
        in_extract += _source_causes(old.tally, new.tally, same_period)
        if old.tally.by_dates != new.tally.by_dates:
            found.append(Cause.of("counting_changed.dates" if new.tally.by_dates else "counting_changed.labels"))
        if same_period or shared:
            shifts = list(source_shifts(old.tally, new.tally, None if same_period else shared))
            in_extract += _notification_causes(shifts, same_period)
    if same_period and not in_extract and _contents(old_manifest) != _contents(new_manifest):
        in_extract.append(_other_change(old_manifest, new_manifest))
    if old.quality.set_aside != new.quality.set_aside:
        in_extract.append(Cause.of("set_aside", before=old.quality.set_aside, after=new.quality.set_aside))
    found += [*in_extract, *_rule_causes(old, old_manifest, new, new_manifest)]
    return found or [Cause.of("same_input")]


def _contents(manifest: Manifest) -> list[str]:
    return [file.sha256 for file in manifest.extracts]


def _other_period(old: Period, new: Period, shared: Sequence[str]) -> Cause:
    spans = [
        Coded.of("period" if one.end else "period.all", name=one.name, start=one.start, end=one.end)
        for one in (old, new)
    ]
    return Cause.of(
        "other_period.overlapping" if shared else "other_period", before=spans[0], after=spans[1], shared=shared
    )


def _source_causes(before: Tally, after: Tally, same_period: bool) -> Iterator[Cause]:
    for pair in before.paired_with(after):
        old, new, had, has = pair.old, pair.new, pair.had, pair.has
        names = ", ".join(source.source for source in old)
        if had and not pair.continuous:
            yield Cause.of("source_removed", source=names, count=had, sources={names: had})
        if new is None or not has:
            continue
        if not pair.continuous:
            yield Cause.of(
                "source_added.same_period" if same_period else "source_added.second_period",
                source=new.source,
                count=has,
                sources={new.source: has},
            )
        elif names != new.source:
            yield Cause.of("source_renamed", before=names, after=new.source)
        elif old[0].primary != new.primary:
            yield Cause.of("source_role_changed.enters" if new.primary else "source_role_changed.left", source=names)


def _notification_causes(shifts: Sequence[SourceShift], same_period: bool) -> Iterator[Cause]:
    def by_source(count_of: Callable[[SourceShift], int]) -> dict[str, Any]:
        sources = {one.source: count_of(one) for one in shifts if count_of(one)}
        parts = (Coded.of("from_source", count=count, source=source) for source, count in sources.items())
        return {"count": sum(sources.values()), "sources": sources, "parts": _largest_first(*parts)}

    whole = total_shift(one.shift for one in shifts)
    labels = _largest_first(
        Coded.of("late.spontaneous", count=whole.late_spontaneous),
        Coded.of("late.solicited", count=whole.late_solicited),
    )
    ways = _largest_first(
        Coded.of("now.spontaneous", count=whole.now_spontaneous), Coded.of("now.solicited", count=whole.now_solicited)
    )
    late, relabelled = by_source(lambda one: one.shift.late), by_source(lambda one: one.shift.relabelled)
    kinds = (
        Cause.of("late_notifications" if same_period else "late_notifications.shared", labels=labels, **late),
        Cause.of("relabelled" if same_period else "relabelled.shared", ways=ways, **relabelled),
        Cause.of("removed" if same_period else "removed.shared", **by_source(lambda one: one.shift.removed)),
        Cause.of("other_unit", **by_source(lambda one: one.moved)),
    )
    return (cause for cause in kinds if cause.sources)


def _other_change(old: Manifest, new: Manifest) -> Cause:
    if old.cases == new.cases:
        return Cause.of("extract_changed_elsewhere")
    return Cause.of("values_corrected")


def _rule_causes(old: Results, before: Manifest, new: Results, after: Manifest) -> Iterator[Cause]:
    values = {"method": (old.method, new.method), "level": (old.level, new.level), "seed": (before.seed, after.seed)}
    keys = [
        Coded.of("setting.values", setting=key, before=values[key][0], after=values[key][1])
        if key in values
        else Coded.of("setting", setting=key)
        for key in before.settings | after.settings
        if before.settings.get(key) != after.settings.get(key)
    ]
    if keys:
        yield Cause.of("settings_changed", settings=keys)
    defaults = [
        Coded.of("setting.values", setting=name, before=value, after=after.defaults[name])
        for name, value in before.defaults.items()
        if after.defaults.get(name, value) != value
    ]
    if defaults:
        yield Cause.of("default_changed", assumptions=defaults)
    if before.version != after.version:
        yield Cause.of("version_changed", before=before.version, after=after.version)
    packages = [
        Coded.of("package", name=name, before=version, after=after.packages[name])
        for name, version in before.packages.items()
        if after.packages.get(name, version) != version
    ]
    if packages:
        yield Cause.of("packages_changed", packages=packages)


def _largest_first(*parts: Coded) -> list[Coded]:
    return sorted((part for part in parts if part.values["count"]), key=lambda part: -part.values["count"])
