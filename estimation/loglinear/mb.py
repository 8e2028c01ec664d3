"""Model Mb: one probability of a first capture, p, and another of every later one. The columns are in order of time.

Only first captures bear on the total. Those of source j = 0, 1, … have the mean N·p·(1 − p)ʲ, a log-linear decline, and
the missed cases are what further sources would go on to find.
"""

from collections.abc import Sequence
from math import exp, expm1, inf

import numpy as np
from numpy.typing import NDArray
from scipy.special import xlogy

from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.loglinear.batch import fit_models
from estimation.loglinear.glm import fit_glm
from estimation.loglinear.reporting import Solution, report
from estimation.options import Options
from estimation.result import Caveat, Fit
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    sources, first_captures = len(table.sources), _first_captures(table)
    if not _declines(first_captures):
        raise NotEstimable("no_decline")
    if not first_captures[1:].any():
        raise NotEstimable("first_has_all")
    decline = fit_glm(_design(sources), first_captures)
    slope = decline.coefficients[1]
    gradient = np.array([1, sources - exp(slope) / expm1(slope)])
    fitted = _with_recaptures(table, decline.fitted)

    def completed_deviance(missed: float) -> float:
        chances = first_captures @ np.arange(1, sources + 1) + sources * missed
        p = table.modelled / chances
        expected = (table.modelled + missed) * (1 - p) ** np.arange(sources + 1)
        completed = np.append(expected[-1], _with_recaptures(table, p * expected[:-1]))
        return _deviance(np.append(missed, table.observed), completed)

    solution = Solution(
        missed=_missed(decline.coefficients, sources),
        log_variance=float(gradient @ decline.covariance @ gradient),
        fitted=fitted,
        deviance=_deviance(table.observed, fitted),
        df=len(fitted) - 3,
        completed_deviance=completed_deviance,
        refit=_refit,
    )
    fit = report(table, solution, options, Coded.of("mb"))
    return fit.with_warning(Caveat.of("order_matters", sources=table.sources))


def _design(sources: int) -> NDArray[np.float64]:
    return np.column_stack([np.ones(sources), np.arange(sources)])


def _first_captures(table: CaptureTable) -> NDArray[np.float64]:
    return np.bincount(table.patterns[1:].argmax(axis=1), table.observed).astype(float)


def _declines(first_captures: NDArray[np.float64]) -> bool:
    """The slope is negative just when the mean first capture comes before the middle source."""
    return bool(first_captures @ (2 * np.arange(len(first_captures)) - len(first_captures) + 1) < 0)


def _missed(coefficients: NDArray[np.float64], sources: int) -> float:
    """The rest of the geometric series."""
    intercept, slope = coefficients
    return exp(intercept + sources * slope) / -expm1(slope)


def _with_recaptures(table: CaptureTable, first_captures: NDArray[np.float64]) -> NDArray[np.float64]:
    """Share each source's first captures among their patterns, by the observed rate of recapture."""
    captured = table.patterns[1:]
    first = captured.argmax(axis=1)
    recaptures, chances = captured.sum(axis=1) - 1, len(table.sources) - 1 - first
    rate = (table.observed @ recaptures) / (table.observed @ chances)
    return first_captures[first] * rate**recaptures * (1 - rate) ** (chances - recaptures)


def _deviance(observed: NDArray[np.float64], fitted: NDArray[np.float64]) -> float:
    ratio = np.divide(observed, fitted, out=np.ones(len(fitted)), where=fitted > 0)
    return max(0.0, float(2 * (xlogy(observed, ratio) - observed + fitted).sum()))


def _refit(resamples: Sequence[CaptureTable]) -> list[float]:
    sources = len(resamples[0].sources)
    counts = [_first_captures(resample) for resample in resamples]
    fits = fit_models(_design(sources), counts)
    return [
        inf if not (converged and _declines(first)) else _missed(coefficients, sources) if first[1:].any() else 0.0
        for first, coefficients, converged in zip(counts, fits.coefficients, fits.converged, strict=True)
    ]
