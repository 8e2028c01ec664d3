"""The methods `petersen` and `chapman`."""

from dataclasses import astuple

from estimation.coded import Coded
from estimation.intervals import lognormal_interval, normal_interval, wald_interval
from estimation.options import IntervalKind, Options
from estimation.result import Caveat, Fit, Interval, Model
from estimation.table import CaptureTable
from estimation.two_sources.goodness_of_fit import accepted_range, g_squared, pearson_chi_squared
from estimation.two_sources.overlap import Formula, Overlap

FEW_OVERLAPS = 7


def estimate(table: CaptureTable, options: Options) -> Fit:
    formula: Formula = "chapman" if options.method == "chapman" else "petersen"
    pair = table if len(table.sources) == 2 else _widest_overlap(table)
    overlap = Overlap.of(pair)
    kind = options.interval or ("lognormal" if formula == "chapman" else "wald")
    warnings = _warnings(table, pair, options.odds_ratio)
    if overlap.missed(formula) == 0 and kind not in ("goodness-of-fit", "pearson"):
        warnings.append(Caveat.of("none_missed.two_sources", interval=kind))
        kind = "goodness-of-fit"

    independent = missed_interval(overlap, formula, kind, options.level)
    odds_ratio = float(options.odds_ratio or 1)
    details = {
        "interval": kind,
        "compared": list(pair.sources),
        "odds_ratio": odds_ratio,
    }
    if odds_ratio == 1:
        details["variance"] = overlap.variance(formula)
    description = Coded.of(
        "chapman" if formula == "chapman" else "petersen", first=pair.sources[0], second=pair.sources[1]
    )
    return Fit(
        given_odds_ratio(independent, odds_ratio), Model(coded_description=description, details=details), (*warnings,)
    )


def missed_interval(overlap: Overlap, formula: Formula, kind: IntervalKind, level: float) -> Interval:
    """The number missed if the sources are independent. At least one case must be in both."""
    missed = overlap.missed(formula)
    if kind == "wald":
        return wald_interval(missed, overlap.log_variance(formula), level)
    if kind == "lognormal":
        return lognormal_interval(missed, overlap.variance(formula), level)
    if kind == "normal":
        return normal_interval(missed, overlap.variance(formula), level)
    lower, upper = accepted_range(overlap, pearson_chi_squared if kind == "pearson" else g_squared, level)
    return Interval(missed, float(lower), float(upper))


def given_odds_ratio(independent: Interval, odds_ratio: float) -> Interval:
    """The odds ratio is ad/bc, so the number missed, d, is that many times what independence gives."""
    return Interval(*(None if count is None else odds_ratio * count for count in astuple(independent)))


def _widest_overlap(table: CaptureTable) -> CaptureTable:
    """One source against all the others: the one that shares most cases with them, whose estimate is the steadiest."""
    positions = range(len(table.sources))
    splits = [table.grouped([[one], [other for other in positions if other != one]]) for one in positions]
    return min(splits, key=lambda split: (-split.seen_more_than_once, -split.captures[0], split.sources[0]))


def _warnings(table: CaptureTable, pair: CaptureTable, odds_ratio: float | None) -> list[Caveat]:
    warnings = []
    if len(table.sources) > 2:
        warnings.append(Caveat.of("sources_pooled", sources=len(table.sources), source=pair.sources[0]))
    if pair.seen_more_than_once < FEW_OVERLAPS:
        warnings.append(Caveat.of("few_overlaps.two_sources", fewest=FEW_OVERLAPS, count=pair.seen_more_than_once))
    if odds_ratio is None or odds_ratio == 1:
        return [*warnings, Caveat.of("independence_assumed")]
    return [
        *warnings,
        Caveat.of(
            "odds_ratio_assumed.positive" if odds_ratio > 1 else "odds_ratio_assumed.negative", odds_ratio=odds_ratio
        ),
    ]
