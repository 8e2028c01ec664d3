"""Joining the settings' checked samples to an audit's register, strata and units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from math import hypot

from estimation.checked import counts_at, join, with_sample
from estimation.coded import Coded
from estimation.errors import InputError
from estimation.result import Estimate, Interval
from estimation.sample import Sample
from estimation.units.result import Comparison
from register.cases import Cases
from register.period import Period, resolve_period
from register.settings import Settings
from register.settings.checked import CheckedSample
from register.strata import build_strata
from register.text import code_key
from results.units.result import UnitModel, UnitResult

Part = tuple[str | None, frozenset[tuple[str, str]]]
"""A unit and a stratum, in any spelling. The whole register has neither."""


def refuse_unknown_samples(all_cases: Cases, settings: Settings) -> None:
    """Every period's samples are looked at, since one under a mistyped period would never be used."""
    if problems := [f"{settings.file.name}: {problem}" for problem in _problems(all_cases, settings)]:
        raise InputError(*problems)


def with_samples(estimates: Sequence[Estimate], period: Period, settings: Settings) -> list[Estimate]:
    samples = _samples(period, settings)
    return [
        with_sample(estimate, sample, settings.level)
        if (sample := samples.get(_part(None, estimate.stratum)))
        else estimate
        for estimate in estimates
    ]


def with_unit_samples(
    units: Sequence[UnitResult], model: UnitModel | None, whole: Estimate, period: Period, settings: Settings
) -> tuple[tuple[UnitResult, ...], UnitModel | None]:
    samples = _samples(period, settings)
    units = [
        _joined(unit, sample, whole, settings) if (sample := samples.get(_part(unit.unit, {}))) else unit
        for unit in units
    ]
    if model and model.sum and any(unit.checked for unit in units):
        shown = sum(unit.total.estimate or 0 for unit in units)
        why = Coded.of("unit_sum.sampled", shown=shown, register=model.sum.register_total)
        model = replace(model, sum=replace(model.sum, units_total=shown, coded_explanation=why))
    return tuple(units), model


def _joined(unit: UnitResult, sample: Sample, whole: Estimate, settings: Settings) -> UnitResult:
    completeness, checked = join(unit.completeness, sample, settings.level)
    if unit.found < settings.feedback.min_cases:
        return replace(unit, checked=checked)
    total, missing = counts_at(completeness, unit.found)
    figures = replace(unit, total=total, missing=missing, completeness=completeness, checked=checked)
    if unit.expected is None:
        return replace(figures, status="ok", reason=None, coded_reason=None)
    difference, comparison = _against_expected(completeness, unit.expected, whole.completeness)
    # Against the overlaps' own comparison, this one has the doubt about the register's level in it. So it takes over
    # only where it knows better: the sample has overruled the overlaps, or has moved the unit across its expectation.
    crossed = (difference.estimate or 0) * (unit.difference.estimate or 0) < 0
    if checked.agrees and not crossed and comparison == "in line" and unit.comparison != "in line":
        return figures
    return replace(
        figures,
        difference=difference,
        comparison=comparison,
        funnel=unit.funnel if comparison == unit.comparison and checked.agrees else None,
    )


def _against_expected(own: Interval, expected: float, register: Interval) -> tuple[Interval, Comparison]:
    """`expected` is as unsure as the register's figure. The margins add as in Newcombe's interval for a difference."""

    def margins(interval: Interval) -> tuple[float, float]:
        estimate = interval.estimate or 0
        return estimate - (interval.lower or 0), (interval.upper or 1) - estimate

    (own_below, own_above), (below, above) = margins(own), margins(register)
    gap = (own.estimate or 0) - expected
    lower, upper = gap - hypot(own_below, above), gap + hypot(own_above, below)
    return Interval(gap, lower, upper), "lower" if upper < 0 else "higher" if lower > 0 else "in line"


def _samples(period: Period, settings: Settings) -> dict[Part, Sample]:
    return {
        _part_of(entry, settings): entry.counts
        for name, entries in settings.checked.items()
        if resolve_period(name, settings, date.today()) == period
        for entry in entries
    }


def _part(unit: str | None, stratum: Mapping[str, str]) -> Part:
    return unit and code_key(unit), frozenset((code_key(name), code_key(value)) for name, value in stratum.items())


def _part_of(entry: CheckedSample, settings: Settings) -> Part:
    names = {code_key(alias): unit.name for unit in settings.units for alias in unit.aliases}
    return _part(entry.unit and names.get(code_key(entry.unit), entry.unit), entry.stratum)


def _problems(all_cases: Cases, settings: Settings) -> Iterator[str]:
    seen = set()
    for name, entries in settings.checked.items():
        try:
            period = resolve_period(name, settings, date.today())
        except InputError as error:
            yield f"under `checked`, {error.problems[0].removeprefix(f'{settings.file.name}: ')}"
            continue
        cases = all_cases.during(period)
        if not cases.found:
            yield (
                f"`checked` has a sample for the period {period.name}, in which the extract has no cases. Correct the "
                "period, or take the sample out."
            )
            continue
        units = list(cases.groups["unit"].cat.categories)
        strata = build_strata(cases, settings) if any(entry.stratum for entry in entries) else []
        known = {_part(None, {}), *(_part(unit, {}) for unit in units), *(_part(None, one.values) for one in strata)}
        for entry in entries:
            part, opening = _part_of(entry, settings), f"`checked` has a sample for {_named(entry)} in {period.name}"
            if (period, part) in seen:
                yield f"{opening} twice. Add their numbers together, and write them once."
            elif part not in known and entry.unit:
                yield f"{opening}, but the register has no such unit. Spell it as the reports do."
            elif part not in known:
                yield (
                    f"{opening}, but the audit has no such stratum. List the attribute under `strata`, and spell its "
                    "value as the reports do."
                )
            seen.add((period, part))


def _named(entry: CheckedSample) -> str:
    if entry.unit:
        return f'the unit "{entry.unit}"'
    values = ", ".join(f"{name}: {value}" for name, value in entry.stratum.items())
    return f'the stratum "{values}"' if values else "the whole register"
