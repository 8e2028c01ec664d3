"""What moved between two runs, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import isclose
from pathlib import Path

from estimation.errors import InputError
from estimation.result import Estimate, Interval, Status
from register.text import spelling_key
from results.result import Results
from results.units.result import UnitResult
from runs.history.causes import Cause, causes
from runs.history.listing import RunSummary, summary
from runs.history.notification_changes import unit_shifts
from runs.history.shifts import Shift
from runs.stored import Run, default_run, find_run, list_runs


@dataclass(frozen=True)
class Figures:
    status: Status
    found: int
    total: Interval
    completeness: Interval

    @classmethod
    def of(cls, result: Estimate | UnitResult) -> "Figures":
        return cls(result.status, result.found, result.total, result.completeness)


@dataclass(frozen=True)
class EstimateChange:
    """`before` or `after` is None where that run has no such stratum."""

    stratum: dict[str, str]
    before: Figures | None
    after: Figures | None
    moved: bool


@dataclass(frozen=True)
class UnitChange:
    """`notifications` is what happened to the unit's own, and None when the runs cannot show that."""

    unit: str
    before: Figures | None
    after: Figures | None
    notifications: Shift | None
    alerts_raised: tuple[str, ...]
    """The sources that the unit is now alerted about and was not before; or the code, for an alert about none."""
    alerts_cleared: tuple[str, ...]
    moved: bool


@dataclass(frozen=True, kw_only=True)
class Difference:
    """`estimates` starts with the whole register."""

    format: int = 1
    register: str
    before: RunSummary
    after: RunSummary
    same_period: bool
    causes: tuple[Cause, ...]
    estimates: tuple[EstimateChange, ...]
    units: tuple[UnitChange, ...]


def runs_to_compare(output: Path, names: Sequence[str]) -> tuple[Run, Run]:
    """The two that are named; or the one named and the run that it replaced; or the default and its forerunner."""
    if len(names) > 2:
        raise InputError(f"{len(names)} runs were named, and only two can be compared.")
    if len(names) == 2:
        return find_run(output, names[0]), find_run(output, names[1])
    after = find_run(output, names[0] if names else None)
    others = [run for run in list_runs(output) if run != after]
    earlier = [run for run in others if run.name < after.name]
    replaced = [run for run in earlier if run.period == after.period]
    if replaced and (names or after.automatic_rerun):
        return replaced[-1], after
    if names or not others:
        which = f"the first run of the period {after.period}" if names else f"the only run in {output}"
        raise InputError(f"{after.name} is {which}, and a comparison needs two. `ascertain history` lists the runs.")
    return default_run(earlier or others), after


def difference(before: Run, after: Run) -> Difference:
    old, new = before.results(), after.results()
    return Difference(
        register=new.register,
        before=summary(before, old),
        after=summary(after, new),
        same_period=old.period == new.period,
        causes=tuple(causes(old, before.manifest(), new, after.manifest())),
        estimates=tuple(_estimate_changes(old, new)),
        units=tuple(_unit_changes(old, new)),
    )


def _estimate_changes(old: Results, new: Results) -> Iterator[EstimateChange]:
    before, after = ({frozenset(one.stratum.items()): one for one in run.estimates} for run in (old, new))
    for key, estimate in (after | before).items():
        was, now = (Figures.of(run[key]) if key in run else None for run in (before, after))
        yield EstimateChange(estimate.stratum, was, now, _moved(was, now))


def _unit_changes(old: Results, new: Results) -> Iterator[UnitChange]:
    before, after = ({spelling_key(unit.unit): unit for unit in run.units} for run in (old, new))
    heirs = {spelling_key(alias): key for key, unit in after.items() for alias in unit.aliases}
    for key in [key for key in after if key not in before]:
        # Merged units had no one figure before, so they stand apart.
        earlier = [name for name in before if heirs.get(name) == key]
        if len(earlier) == 1:
            before[key] = before.pop(earlier[0])
    shifts = unit_shifts(old.tally, new.tally, heirs) if old.period == new.period and old.tally and new.tally else None
    for key, unit in (before | after).items():
        was, now = (Figures.of(run[key]) if key in run else None for run in (before, after))
        had, has = (
            {alert.source or alert.code for alert in run[key].alerts} if key in run else set()
            for run in (before, after)
        )
        raised, cleared = tuple(sorted(has - had)), tuple(sorted(had - has))
        shift = None if shifts is None else shifts.get(key, Shift())
        yield UnitChange(unit.unit, was, now, shift, raised, cleared, _moved(was, now) or bool(raised or cleared))


def _moved(before: Figures | None, after: Figures | None) -> bool:
    if before is None or after is None or (before.status, before.found) != (after.status, after.found):
        return True
    old, new = ((one.total.estimate, one.total.lower, one.total.upper) for one in (before, after))
    # Another machine can differ in the last digits, which is no movement.
    return not all(
        a == b if a is None or b is None else isclose(a, b, rel_tol=1e-6) for a, b in zip(old, new, strict=True)
    )
