"""Putting an audit's counts and estimates together as its results."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimation.result import Caveat, Estimate
from register.cases import Cases
from register.period import NO_QUARTER, Period, first_day, last_day
from register.quality import QualityResult
from register.settings import Settings
from register.strata import Stratum, subset_name
from results.result import Overlap, Results, SourceSummary, StrataSum
from results.target import judge_target


@dataclass(frozen=True)
class Stamp:
    """Which run this is, when it was made, and by which version."""

    run: str
    created: str
    version: str


def summarise(
    cases: Cases,
    strata: Sequence[Stratum],
    estimates: Sequence[Estimate],
    quality: QualityResult,
    settings: Settings,
    period: Period,
    stamp: Stamp,
) -> Results:
    """The core of a run's results. `cases` are the period's, and there is one estimate for each stratum."""
    target = settings.target
    return Results(
        method=settings.method,
        level=settings.level,
        register=settings.name,
        run=stamp.run,
        created=stamp.created,
        version=stamp.version,
        period=period,
        simulated=settings.simulated,
        true_total=settings.true_totals.get(period.name),
        labelled=quality.labelled,
        warnings=(*_extract_warnings(quality), *_coverage_warnings(cases, settings, period)),
        quality=quality,
        estimates=tuple(estimates),
        target=judge_target(estimates[0], target, settings.level) if target else None,
        sources=_source_summaries(cases),
        overlaps=_overlaps(cases),
        strata=_strata_sums(strata, estimates, settings),
    )


def _extract_warnings(quality: QualityResult) -> list[Caveat]:
    warnings = []
    if not quality.labelled:
        warnings.append(Caveat.of("unlabelled"))
    if quality.set_aside:
        warnings.append(Caveat.of("rows_set_aside"))
    return warnings


def _coverage_warnings(cases: Cases, settings: Settings, period: Period) -> list[Caveat]:
    dated = cases.groups.loc[cases.groups["quarter"] != NO_QUARTER, "quarter"]
    if dated.empty:
        return []
    start, end = first_day(int(dated.min())), last_day(int(dated.max()))
    warnings = [
        Caveat.of("source_part_of_period", source=source.name)
        for source in settings.sources
        if (source.start and start < source.start <= end) or (source.until and start <= source.until < end)
    ]
    # With ten cases a quarter, a first or last quarter with none is no chance.
    if period.quarters and (start, end) != (period.start, period.end) and cases.found >= 10 * dated.nunique():
        warnings.append(Caveat.of("period_partly_covered", start=start, end=end))
    return warnings


def _source_summaries(cases: Cases) -> tuple[SourceSummary, ...]:
    count, captured, notified, supplemented = (
        cases.groups[column].to_numpy() for column in ("count", "captured", "notified", "supplemented")
    )
    summaries = []
    for primary, names, unasked, any_label, elsewhere in (
        (True, cases.sources, captured, notified, supplemented),
        (False, cases.supplementary, supplemented, cases.groups["supplementary_notified"].to_numpy(), captured),
    ):
        for place, name in enumerate(names):
            digit = 1 << (len(names) - 1 - place)
            spontaneous = int(count[(unasked & digit) > 0].sum())
            solicited = int(count[(any_label & digit) > 0].sum()) - spontaneous
            only = int(count[(unasked == digit) & (elsewhere == 0)].sum())
            summaries.append(SourceSummary(name, primary, spontaneous, solicited, only))
    return tuple(summaries)


def _overlaps(cases: Cases) -> tuple[Overlap, ...]:
    table = cases.table()
    overlaps = [
        Overlap(tuple(table.sources[place] for place in np.flatnonzero(table.patterns[number])), count)
        for number, count in enumerate(table.counts)
        if number and count
    ]
    return tuple(sorted(overlaps, key=lambda overlap: -overlap.cases))


def _strata_sums(strata: Sequence[Stratum], estimates: Sequence[Estimate], settings: Settings) -> tuple[StrataSum, ...]:
    sums = []
    for place, stratification in enumerate(settings.strata):
        members = tuple(index for index, stratum in enumerate(strata) if stratum.stratification == place)
        totals = [total for index in members if (total := estimates[index].total.estimate) is not None]
        found = sum(estimates[index].found for index in members)
        total = sum(totals) if totals and len(totals) == len(members) else None
        sums.append(StrataSum(stratification.by, subset_name(stratification), members, found, total))
    return tuple(sums)
