"""The figures that a register quotes beside completeness, from its cases and settings."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from estimation.indices.outside_list import outside_check
from estimation.indices.rates import mortality_ratio, prevalence, share
from estimation.indices.result import DeathCertificateOnly, Indices, MortalityRatio, OutsideCheck, Prevalence
from estimation.result import Caveat, Estimate
from estimation.table import CaptureTable
from register.cases import Cases
from register.period import NO_QUARTER, Period, first_day, last_day
from register.settings import Settings
from register.settings.indices import USUAL, Deaths, OutsideCounts, OutsideList, Population
from register.settings.sources import Source
from register.text import spelling_key


def quoted_indices(cases: Cases, estimates: Sequence[Estimate], settings: Settings, period: Period) -> Indices:
    """`cases` are the period's, and `estimates` have the whole register first."""
    rates: list[Prevalence] = []
    ratios: list[MortalityRatio] = []
    left_out: list[Caveat] = []
    if settings.population:
        rates, problems = _prevalence(settings.population, estimates, settings, period)
        left_out += problems
    if settings.deaths:
        ratios, problems = _mortality(settings.deaths, estimates, settings, period)
        left_out += problems
    return Indices(
        prevalence=tuple(rates),
        death_certificate_only=_death_certificate_only(cases, settings),
        mortality=tuple(ratios),
        outside_list=_outside(cases, settings.outside_list, settings) if settings.outside_list else None,
        left_out=tuple(left_out),
    )


def _prevalence(
    population: Population, estimates: Sequence[Estimate], settings: Settings, period: Period
) -> tuple[list[Prevalence], list[Caveat]]:
    shared = {spelling_key(attribute) for attribute in population.shared_by}
    strata = [{name: value for name, value in e.stratum.items() if spelling_key(name) not in shared} for e in estimates]
    rates, problems = [], _gaps(population, strata, settings, period)
    for estimate, stratum in zip(estimates, strata, strict=True):
        people = count_for(population, stratum, period, settings)
        if people is None:
            continue
        if people < max(estimate.found, 1):
            problems.append(
                Caveat.of(
                    "prevalence.small_population"
                    if population.measure != "incidence"
                    else "prevalence.small_population_incidence",
                    population=people,
                    stratum=estimate.stratum,
                )
            )
        else:
            rates.append(prevalence(estimate, people, population.per, settings.level, population.measure))
    return rates, problems


def _mortality(
    deaths: Deaths, estimates: Sequence[Estimate], settings: Settings, period: Period
) -> tuple[list[MortalityRatio], list[Caveat]]:
    counted = [(estimate, count_for(deaths, estimate.stratum, period, settings)) for estimate in estimates]
    ratios = [
        mortality_ratio(each, count, settings.level) for each, count in counted if count is not None and each.found
    ]
    return ratios, _gaps(deaths, [estimate.stratum for estimate in estimates], settings, period)


def _gaps(
    given: Population | Deaths, strata: Sequence[dict[str, str]], settings: Settings, period: Period
) -> list[Caveat]:
    """Counts that the settings list but that this period cannot use."""
    listed: list[dict[str, str]] = [{}] * bool(given.counts) + [entry.stratum for entry in given.strata]
    deaths = isinstance(given, Deaths)
    problems = [
        Caveat.of("mortality.no_count" if deaths else "prevalence.no_count", stratum=stratum, period=period.name)
        for stratum in listed
        if count_for(given, stratum, period, settings) is None
    ]
    return problems + [
        Caveat.of("mortality.no_stratum" if deaths else "prevalence.no_stratum", stratum=stratum)
        for stratum in unused_strata(given, strata)
    ]


def _death_certificate_only(cases: Cases, settings: Settings) -> DeathCertificateOnly | None:
    certificates = {source.name for source in (*settings.sources, *settings.supplementary) if source.deaths}
    if not certificates or not cases.found:
        return None
    others = {*cases.sources, *cases.supplementary} - certificates
    counts = cases.groups["count"].to_numpy()
    certified = _told_by(cases, certificates, solicited=True)
    only = int(counts[certified & ~_told_by(cases, others, solicited=True)].sum())
    before_asking = int(counts[certified & ~_told_by(cases, others, solicited=False)].sum())
    return DeathCertificateOnly(only, share(only, cases.found, settings.level), before_asking)


def _outside(cases: Cases, outside: OutsideList, settings: Settings) -> OutsideCheck:
    [source] = [each for each in settings.supplementary if each.name == outside.source]
    covered = cases.meeting(outside.covers) & cases.meeting(source.only) & _while_running(cases, source)
    if outside.units:
        units, wanted = cases.groups["unit"], {spelling_key(unit) for unit in outside.units}
        wanted |= {spelling_key(unit.name) for unit in settings.units if wanted & set(map(spelling_key, unit.aliases))}
        covered &= units.isin([unit for unit in units.cat.categories if spelling_key(unit) in wanted]).to_numpy()
    counts = cases.groups["count"].to_numpy()
    listed, captured = _told_by(cases, [source.name], solicited=False), cases.groups["captured"].to_numpy() > 0
    there = CaptureTable.tally((source.name, "the primary sources"), (2 * listed + captured)[covered], counts[covered])
    return outside_check(there, int(counts[captured & ~covered].sum()), cases.found, settings.level)


def _while_running(cases: Cases, source: Source) -> NDArray[np.bool_]:
    """The groups whose quarter lies wholly within the dates that the source covers."""
    quarters = cases.groups["quarter"]
    if not (source.start or source.until):
        return np.ones(len(quarters), dtype=bool)
    covered = [
        quarter
        for quarter in set(quarters.tolist()) - {NO_QUARTER}
        if (not source.start or source.start <= first_day(quarter))
        and (not source.until or last_day(quarter) <= source.until)
    ]
    return quarters.isin(covered).to_numpy()


def _told_by(cases: Cases, sources: Collection[str], solicited: bool) -> NDArray[np.bool_]:
    """The groups that any of these sources told of: unasked, or also when asked."""
    columns = ("notified", "supplementary_notified") if solicited else ("captured", "supplemented")
    told = np.zeros(len(cases.groups), dtype=bool)
    for column, names in zip(columns, (cases.sources, cases.supplementary), strict=True):
        digits = sum(1 << place for place, name in enumerate(reversed(names)) if name in sources)
        told |= cases.groups[column].to_numpy() & digits > 0
    return told


def count_for(given: OutsideCounts, stratum: dict[str, str], period: Period, settings: Settings) -> float | None:
    """None where the settings give none. A count is never borrowed from another period or stratum."""
    if not stratum:
        return _during(given.counts, period, settings)
    listed = (entry.counts for entry in given.strata if _key(entry.stratum) == _key(stratum))
    return _during(next(listed, {}), period, settings)


def unused_strata(given: OutsideCounts, strata: Sequence[dict[str, str]]) -> list[dict[str, str]]:
    """The strata that the settings give counts for, and that are none of `strata`."""
    known = [_key(stratum) for stratum in strata]
    return [entry.stratum for entry in given.strata if _key(entry.stratum) not in known]


def _key(stratum: dict[str, str]) -> dict[str, str]:
    return {spelling_key(attribute): spelling_key(value) for attribute, value in stratum.items()}


def _during(counts: dict[str, float], period: Period, settings: Settings) -> float | None:
    if period.name in counts:
        return counts[period.name]
    if period.quarters is None:
        # Where cases have dates, `all` spans many periods, and one period's count would be far too small.
        return counts.get(USUAL) if settings.columns.date is None else None
    years = [str(quarter // 4) for quarter in period.quarters]
    if all(year in counts for year in years):
        return sum(counts[year] for year in years) / 4
    return counts.get(USUAL)
