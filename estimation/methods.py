"""One way in to every method: a capture table and options in, an estimate out."""

from collections.abc import Callable
from dataclasses import astuple, replace
from importlib import import_module
from math import isfinite

from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.merging import Merging
from estimation.options import METHODS, Method, Options
from estimation.result import Caveat, Estimate, Fit, Interval
from estimation.table import CaptureTable

IMPRECISE = 10
"""An interval whose upper total is this many times its lower one says next to nothing."""
FAR_MORE = 1.25
"""Cases found beyond this many times the model's total, or beyond its upper limit, contradict the model."""
_FEWEST_BEYOND = 5


def estimate_table(table: CaptureTable, options: Options, stratum: dict[str, str] | None = None) -> Estimate:
    """Estimate one stratum. Where its counts cannot support an estimate, the result says why."""
    method = METHODS[options.method]
    merging = _merging(table, method, options.min_source)
    options = replace(options, terms=merging.terms(options.terms))
    merged = merging.table()
    estimate = Estimate(
        stratum=dict(stratum or {}),
        status="not_estimable",
        reason=None,
        found=table.found,
        modelled=table.modelled,
        warnings=merging.warnings(),
        seen_more_than_once=table.seen_more_than_once,
        sources=merged.sources,
    )

    def fit() -> Fit:
        table.require_overlap()
        _require_overlap_after_merging(merged, merging.min_source)
        return import_module(method.module, __package__).estimate(merged, options)

    return estimate_by(estimate, fit)


def estimate_by(estimate: Estimate, fit: Callable[..., Fit], *arguments: object) -> Estimate:
    """A blank estimate with the figures of this fit, or with the reason why there are none."""
    try:
        return _completed(estimate, fit(*arguments))
    except NotEstimable as error:
        return replace(estimate, coded_reason=error.reason)


def figures(missed: Interval, found: int, modelled: int) -> tuple[Interval, Interval, Interval]:
    """Total, missing and completeness from the number missed. The total is never less than the cases found."""
    centre, lower, upper = (count if count is not None and isfinite(count) else None for count in astuple(missed))
    if centre is not None:
        # Limits that come from a test or from resamples can just miss the estimate.
        lower = None if lower is None else min(lower, centre)
        # Cases are whole, and no counts rule out that one was missed. Without this, four cases can prove 95%.
        upper = None if upper is None else max(upper, centre, 1)
    totals = [None if count is None else float(max(found, modelled + count)) for count in (centre, lower, upper)]
    missing = [None if total is None else total - found for total in totals]
    shares = [found / total if total else None for total in totals]
    return Interval(*totals), Interval(*missing), Interval(shares[0], shares[2], shares[1])


def _merging(table: CaptureTable, method: Method, min_source: int | None) -> Merging:
    if min_source is not None:
        return Merging.of(table, min_source)
    merging = Merging.of(table, method.min_source)
    merged_away = table.seen_more_than_once and not merging.table().seen_more_than_once
    return Merging.of(table, 0) if merged_away and method.takes_any_overlap else merging


def _require_overlap_after_merging(merged: CaptureTable, min_source: int) -> None:
    if merged.seen_more_than_once == 0:
        raise NotEstimable(
            "too_few_cases.one_left" if len(merged.sources) == 1 else "too_few_cases.no_overlap", min_source=min_source
        )


def _completed(estimate: Estimate, fit: Fit) -> Estimate:
    missed = fit.missed
    if missed.estimate is None or not isfinite(missed.estimate):
        raise NotEstimable("not_finite")

    if _contradicted(missed.estimate, missed.upper, estimate):
        counts = {"total": estimate.modelled + missed.estimate, "found": estimate.found}
        return replace(
            estimate,
            coded_reason=Coded.of("far_more_found", **counts, unmodelled=estimate.found - estimate.modelled),
            warnings=(*estimate.warnings, Caveat.of("total_below_found.far", **counts)),
        )

    total, missing, completeness = figures(missed, estimate.found, estimate.modelled)
    return replace(
        estimate,
        status="ok",
        total=total,
        missing=missing,
        completeness=completeness,
        model=fit.model,
        warnings=(*estimate.warnings, *fit.warnings, *_warnings(total, estimate.modelled + missed.estimate, estimate)),
    )


def _contradicted(missed: float, most_missed: float | None, estimate: Estimate) -> bool:
    """A few cases more than the model expects are chance, and only raise the total."""
    beyond_limit = most_missed is not None and estimate.found > estimate.modelled + most_missed
    total = estimate.modelled + max(missed, 0)
    return estimate.found - total >= _FEWEST_BEYOND and (beyond_limit or estimate.found > FAR_MORE * total)


def _warnings(total: Interval, unbounded_total: float, estimate: Estimate) -> list[Caveat]:
    warnings = []
    if estimate.found > max(unbounded_total, estimate.modelled):
        warnings.append(Caveat.of("total_below_found", total=unbounded_total, found=estimate.found))
    if total.upper is None or total.upper > IMPRECISE * (total.lower or estimate.found):
        warnings.append(Caveat.of("imprecise.unbounded" if total.upper is None else "imprecise", factor=IMPRECISE))
    return warnings
