"""The methods `petersen` and `chapman`."""

from dataclasses import astuple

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
        message = (
            f"One source has every case of the other, so the estimate is that none were missed. The {kind} interval "
            "would have no width, so the goodness-of-fit one is given. Check that neither source copies the other."
        )
        warnings.append(Caveat("none_missed", message))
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
    description = f"{formula.capitalize()}'s estimate from {pair.sources[0]} against {pair.sources[1]}"
    return Fit(given_odds_ratio(independent, odds_ratio), Model(description=description, details=details), (*warnings,))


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
        message = (
            f"This method takes two sources and there are {len(table.sources)}, so it sets {pair.sources[0]}, which "
            "shares most cases with the others, against all of them together. Another split gives another figure: "
            "choose two sources yourself, or use a method that models them all."
        )
        warnings.append(Caveat("sources_pooled", message))
    if pair.seen_more_than_once < FEW_OVERLAPS:
        cases = "1 case is" if pair.seen_more_than_once == 1 else f"{pair.seen_more_than_once} cases are"
        message = (
            f"Only {cases} in both sources. With fewer than {FEW_OVERLAPS} the estimate is biased and unstable: "
            "treat it as rough, or use a longer period."
        )
        warnings.append(Caveat("few_overlaps", message))
    if odds_ratio is None or odds_ratio == 1:
        message = (
            "The two sources are taken to be independent, which their counts cannot show. If a case known to one is "
            "more likely to be known to the other, as is usual, the total is too low and completeness too high; if "
            "less likely, the reverse. An odds ratio of 2 between them would double the number missed."
        )
        return [*warnings, Caveat("independence_assumed", message)]
    total, completeness = ("low", "high") if odds_ratio > 1 else ("high", "low")
    message = (
        f"The odds ratio between the sources is taken to be {odds_ratio:g}, which their counts cannot show. If so, "
        f"assuming independence makes the total too {total} and completeness too {completeness}."
    )
    return [*warnings, Caveat("odds_ratio_assumed", message)]
