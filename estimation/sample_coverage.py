"""Chao and Tsay's sample-coverage estimators, which measure dependence by the overlap of each pair of sources.

With k sources, nⱼ cases in source j and Sⱼ in it alone, the coverage is C = 1 − mean(Sⱼ/nⱼ), and D is the cases seen
less mean(Sⱼ). Then N = (D + Σ Aᵢⱼ·γᵢⱼ / k) / C over the pairs, where γᵢⱼ = N·nᵢⱼ/(nᵢ·nⱼ) − 1 is their dependence, and
Aᵢⱼ = Sᵢ + Sⱼ + twice the cases in i and j alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import inf, isfinite

import numpy as np

from estimation.bootstrap import default_replicates, percentile_interval, resampled_totals
from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.intervals import lognormal_interval
from estimation.methods import figures
from estimation.options import Options
from estimation.result import Caveat, Fit, Interval, Model
from estimation.table import CaptureTable

ENOUGH_COVERAGE = 0.55
UNSTABLE = 1 / 3
"""The high-coverage estimator is not used when its standard error exceeds this share of it."""
DESCRIPTIONS = {
    "independent": Coded.of("sample_coverage.independent"),
    "high-coverage": Coded.of("sample_coverage.high"),
    "low-coverage": Coded.of("sample_coverage.low"),
}


@dataclass(frozen=True)
class Coverage:
    """The equation N = independent − offset + slope·N."""

    coverage: float
    independent: float
    offset: float
    slope: float

    @classmethod
    def of(cls, table: CaptureTable) -> "Coverage":
        return cls.of_each([table])[0]

    @classmethod
    def of_each(cls, tables: Sequence[CaptureTable]) -> list["Coverage"]:
        """Of tables with the same sources, in one batch. A source without captures plays no part."""
        counts = np.array([table.observed for table in tables], dtype=float)
        seen = counts.any(axis=0)
        counts, captured = counts[:, seen], tables[0].patterns[1:][seen].astype(float)
        times, by_source = captured.sum(axis=1), captured.T * counts[:, None]
        shared, sizes, alone = by_source @ captured, by_source.sum(axis=2), by_source @ (times == 1)
        sources, divisors = np.count_nonzero(sizes, axis=1), np.where(sizes > 0, sizes, np.inf)
        weights = alone[:, :, None] + alone[:, None] + 2 * (by_source * (times == 2)) @ captured
        weights = np.triu(weights * (sizes[:, :, None] * sizes[:, None] > 0), 1)
        coverage = 1 - (alone / divisors).sum(axis=1) / sources
        independent = (counts.sum(axis=1) - alone.sum(axis=1) / sources) / coverage
        offset = weights.sum(axis=(1, 2)) / (sources * coverage)
        slope = (weights * shared / (divisors[:, :, None] * divisors[:, None])).sum(axis=(1, 2)) / (sources * coverage)
        return [cls(*row) for row in np.column_stack([coverage, independent, offset, slope]).tolist()]

    def total(self, estimator: str) -> float:
        """Infinite where the equation has no solution."""
        constant = self.independent - self.offset
        if estimator == "high-coverage":
            return constant / (1 - self.slope) if self.slope < 1 - 1e-9 and constant > 0 else inf
        if estimator == "low-coverage":
            # The dependence is measured at the first correction of the independent total, and no further.
            return constant + self.slope * (constant + self.slope * self.independent)
        return self.independent


@dataclass(frozen=True)
class _Result:
    total: float
    standard_error: float
    missed: Interval


def estimate(table: CaptureTable, options: Options) -> Fit:
    """Report the estimator that the coverage calls for, and list all three in the details."""
    equation = Coverage.of(table)
    names = list(DESCRIPTIONS) if len(table.sources) > 2 else ["independent"]
    results = {name: _result(table, name, options) for name in names if isfinite(equation.total(name))}
    name, warnings = _choice(equation.coverage, results)
    if results[name].total < table.modelled:
        raise NotEstimable("below_captured", total=results[name].total, modelled=table.modelled)
    details = {
        "interval": options.interval or "lognormal",
        "coverage": equation.coverage,
        "estimator": name,
        "estimators": [_listing(table, each, results.get(each)) for each in DESCRIPTIONS],
    }
    return Fit(results[name].missed, Model(coded_description=DESCRIPTIONS[name], details=details), warnings)


def _result(table: CaptureTable, estimator: str, options: Options) -> _Result:
    total = Coverage.of(table).total(estimator)
    missed = max(total - table.modelled, 0.0)
    replicates = options.replicates or default_replicates(table)
    totals = resampled_totals(table, missed, partial(_refit, estimator), replicates, options.seed)
    finite = totals[np.isfinite(totals)]
    percentiles = percentile_interval(missed, table.modelled, totals, options.level)
    # A variance from the finite resamples alone would hide that the others have no estimate.
    error = inf if len(finite) < len(totals) * (1 + options.level) / 2 else float(finite.std(ddof=1))
    if options.interval == "bootstrap" or missed < 1 or percentiles.upper is None:
        return _Result(total, error, percentiles)
    return _Result(total, error, lognormal_interval(missed, error**2, options.level))


def _refit(estimator: str, resamples: Sequence[CaptureTable]) -> list[float]:
    equations = zip(Coverage.of_each(resamples), resamples, strict=True)
    return [max(equation.total(estimator) - resample.modelled, 0.0) for equation, resample in equations]


def _choice(coverage: float, results: dict[str, _Result]) -> tuple[str, tuple[Caveat, ...]]:
    if "low-coverage" not in results:
        return "independent", (Caveat.of("independence_assumed.sample_coverage"),)
    high = results.get("high-coverage")
    if coverage >= ENOUGH_COVERAGE and high and high.standard_error <= UNSTABLE * high.total:
        return "high-coverage", ()
    return "low-coverage", (Caveat.of("low_coverage", coverage=coverage),)


def _listing(table: CaptureTable, estimator: str, result: _Result | None) -> dict[str, str | float | None]:
    """One estimator's total and limits, none of them less than the cases found."""
    total = figures(result.missed if result else Interval(), table.found, table.modelled)[0]
    return {"name": estimator, "total": total.estimate, "lower": total.lower, "upper": total.upper}
