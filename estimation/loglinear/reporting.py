"""From a chosen log-linear model to its estimate, interval and warnings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import exp, inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimation.bootstrap import Refit, default_replicates, percentile_interval, resampled_totals
from estimation.coded import Coded
from estimation.errors import InputError, NotEstimable
from estimation.intervals import wald_interval
from estimation.loglinear.batch import BatchFit, fit_models
from estimation.loglinear.diagnostics import fit_p_value, fit_warnings, residuals
from estimation.loglinear.glm import fit_glm
from estimation.loglinear.profile import completed_deviance, profile_interval
from estimation.loglinear.scoring import Choice
from estimation.loglinear.screening import FULL_SEARCH_SOURCES, is_screened
from estimation.loglinear.terms import Term, design_matrix, term_name
from estimation.options import Criterion, Options
from estimation.result import Caveat, Fit, Model
from estimation.table import CaptureTable

Search = Callable[[Sequence[CaptureTable]], list[Choice | None]]
"""The model chosen for each of several tables; None where no model has an estimate."""


@dataclass(frozen=True)
class Solution:
    """A fitted model, with what each kind of interval needs."""

    missed: float
    log_variance: float
    fitted: NDArray[np.float64]
    deviance: float
    df: int
    completed_deviance: Callable[[float], float]
    refit: Refit


def solve(table: CaptureTable, design: NDArray[np.float64]) -> Solution:
    """Fit a model whose intercept is the log of the number missed."""
    fit = fit_glm(design, table.observed)
    return Solution(
        missed=exp(fit.coefficients[0]),
        log_variance=float(fit.covariance[0, 0]),
        fitted=fit.fitted,
        deviance=fit.deviance,
        df=fit.df,
        completed_deviance=completed_deviance(table, design),
        refit=lambda resamples: missed_of(fit_models(design, [resample.observed for resample in resamples])),
    )


def missed_of(fits: BatchFit) -> NDArray[np.float64]:
    """The number missed by each fit, for the bootstrap, where it matters which way one without an estimate runs off."""
    towards_zero = fits.converged & (fits.log_missed < -10)
    return np.exp(np.where(fits.estimable | towards_zero, fits.log_missed, np.inf))


def report(table: CaptureTable, solution: Solution, options: Options, description: Coded) -> Fit:
    kind = options.interval or "wald"
    details: dict[str, Any] = {
        "interval": kind,
        "p_value": fit_p_value(solution.deviance, solution.df),
        "residuals": residuals(table, solution.fitted),
    }
    if kind == "wald":
        missed = wald_interval(solution.missed, solution.log_variance, options.level)
    elif kind == "profile":
        profile = profile_interval(solution.missed, table.modelled, solution.completed_deviance, options.level)
        missed = replace(profile, estimate=solution.missed)
        details["multinomial_missed"] = profile.estimate
    else:
        replicates = options.replicates or default_replicates(table)
        totals = resampled_totals(table, solution.missed, solution.refit, replicates, options.seed)
        missed = percentile_interval(solution.missed, table.modelled, totals, options.level)
        details |= {"replicates": len(totals), "replicates_without_estimate": int(np.isinf(totals).sum())}
    model = Model((), solution.deviance, solution.df, details=details, coded_description=description)
    return Fit(missed, model, tuple(fit_warnings(solution.deviance, solution.df)))


def report_terms(
    table: CaptureTable, terms: Sequence[Term], options: Options, description: Coded, refit: Refit | None = None
) -> Fit:
    """Report the model with these interactions. The bootstrap refits it, unless `refit` says what to do instead."""
    if not terms and _has_complete_source(table):
        return _none_missed(table, options)
    design = design_matrix(len(table.sources), terms)
    solution = solve(table, design)
    fit = report(table, replace(solution, refit=refit or solution.refit), options, description)
    names = tuple(term_name(term, table.sources) for term in terms)
    cases = table.observed @ design[:, 1 + len(table.sources) :]
    empty = [name for name, count in zip(names, cases, strict=True) if count == 0]
    fit = replace(fit, model=replace(fit.model, terms=names))
    if empty:
        return fit.with_warning(Caveat.of("no_overlap", terms=empty))
    if not solution.fitted.all():
        return fit.with_warning(Caveat.of("empty_patterns"))
    return fit


def report_search(
    table: CaptureTable, search: Search, criterion: Criterion, options: Options, description: Coded
) -> Fit:
    """Report the model that `search` chooses. The bootstrap runs the search again on every resample."""
    if _has_complete_source(table):
        return _none_missed(table, options)
    if options.interval == "bootstrap" and options.replicates is None:
        options = replace(options, replicates=_search_replicates(table))

    def refit(resamples: Sequence[CaptureTable]) -> list[float]:
        return [
            exp(choice.model.log_missed) if choice else 0.0 if _has_complete_source(resample) else inf
            for resample, choice in zip(resamples, search(resamples), strict=True)
        ]

    (choice,) = search([table])
    if choice is None:
        raise NotEstimable("no_model")
    fit = report_terms(table, choice.model.terms, options, description, refit)
    fit = fit.with_details(criterion=criterion, score=choice.model.score(criterion), models_compared=choice.compared)
    return fit.with_warning(choice.limit) if choice.limit else fit


def _search_replicates(table: CaptureTable) -> int:
    if is_screened(table):
        raise InputError(
            f"With more than {FULL_SEARCH_SOURCES} sources, a bootstrap that repeats the search can take an hour. "
            "Use the profile interval, or set `replicates` to run it all the same."
        )
    return default_replicates(table, search=True)


def _has_complete_source(table: CaptureTable) -> bool:
    return int(table.captures.max()) == table.modelled


def _none_missed(table: CaptureTable, options: Options) -> Fit:
    """One source has every case. The estimate is zero, which has no log and does not vary between resamples."""
    deviance = completed_deviance(table, design_matrix(len(table.sources)))
    missed = replace(profile_interval(0.0, table.modelled, deviance, options.level), estimate=0.0)
    model = Model(coded_description=Coded.of("fixed"), details={"interval": "profile"})
    return Fit(missed, model, (Caveat.of("none_missed", source=table.sources[table.captures.argmax()]),))
