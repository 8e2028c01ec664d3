"""Models as a search sees them: their terms, their fit, and their score by each criterion."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import exp, log, pi

import numpy as np

from estimation.intervals import wald_interval
from estimation.loglinear.batch import BatchFit, fit_models
from estimation.loglinear.terms import Term, design_matrix
from estimation.options import Criterion
from estimation.result import Caveat, Interval
from estimation.table import CaptureTable

CRITERION_NAMES: dict[Criterion, str] = {"aic": "AIC", "bic": "BIC", "bic-draper": "Draper's BIC"}
TIE = 1e-6
"""Scores closer than this are equal, and the simpler model wins."""


def penalty(criterion: Criterion, modelled: int) -> float:
    """What one more term must take off the deviance to earn its place."""
    penalties = {"aic": 2.0, "bic": log(modelled), "bic-draper": log(modelled / (2 * pi))}
    # Under seven cases Draper's penalty is negative, which would reward terms.
    return max(penalties[criterion], 0.0)


@dataclass(frozen=True)
class ScoredModel:
    """A model whose estimate exists. `df` counts every pattern and every term, so that scores can be compared."""

    terms: tuple[Term, ...]
    deviance: float
    df: int
    modelled: int
    log_missed: float
    variance: float

    @classmethod
    def of(cls, table: CaptureTable, terms: Sequence[Term], fits: BatchFit, position: int) -> "ScoredModel":
        return cls(
            terms=tuple(terms),
            deviance=float(fits.deviance[position]),
            df=len(table.counts) - 2 - len(table.sources) - len(terms),
            modelled=table.modelled,
            log_missed=float(fits.log_missed[position]),
            variance=float(fits.variance[position]),
        )

    def score(self, criterion: Criterion) -> float:
        """Deviance − penalty × df, the form that the EUROCAT report prints. Lower is better."""
        return self.deviance - penalty(criterion, self.modelled) * self.df

    def missed(self, level: float) -> Interval:
        return wald_interval(exp(self.log_missed), self.variance, level)


def lowest(models: Sequence[ScoredModel], criterion: Criterion) -> ScoredModel:
    """The first of the models with the lowest score."""
    scores = [model.score(criterion) for model in models]
    bound = min(scores) + TIE
    return next(model for model, score in zip(models, scores, strict=True) if score <= bound)


@dataclass(frozen=True)
class Choice:
    """The model that a search chose. `limit` says how the search was cut short, if it was."""

    model: ScoredModel
    compared: int
    limit: Caveat | None = None


@dataclass(frozen=True)
class Candidate:
    """A model to fit to a table. `start` holds the coefficients of one with only its first few terms."""

    table: CaptureTable
    terms: tuple[Term, ...]
    start: tuple[float, ...] = ()


@dataclass(frozen=True)
class Outcome:
    """What became of a candidate. `model` is None if its estimate does not exist or is not unique."""

    model: ScoredModel | None
    deviance: float | None
    """None if the fit did not converge."""
    coefficients: tuple[float, ...]
    """Of the intercept, the sources, and the terms in the candidate's order."""
    last_z: float


def fit_candidates(candidates: Sequence[Candidate], test_last: bool = False) -> list[Outcome]:
    """Fit them all in one batch. Their tables must have the same number of sources, and all or none have a start."""
    if not candidates:
        return []
    sources = len(candidates[0].table.sources)
    terms = dict.fromkeys(term for candidate in candidates for term in candidate.terms)
    column = {term: position for position, term in enumerate(terms, 1 + sources)}
    layouts = [[*range(1 + sources), *(column[term] for term in candidate.terms)] for candidate in candidates]
    included = np.zeros((len(candidates), 1 + sources + len(terms)), dtype=bool)
    start = np.zeros(included.shape)
    for row, (candidate, layout) in enumerate(zip(candidates, layouts, strict=True)):
        included[row, layout] = True
        start[row, layout[: len(candidate.start)]] = candidate.start
    fits = fit_models(
        design_matrix(sources, terms),
        np.array([candidate.table.observed for candidate in candidates]),
        included,
        start if candidates[0].start else None,
        np.array([layout[-1] for layout in layouts]) if test_last else None,
    )
    estimable = fits.estimable
    return [
        Outcome(
            model=ScoredModel.of(candidate.table, candidate.terms, fits, row) if estimable[row] else None,
            deviance=float(fits.deviance[row]) if fits.converged[row] else None,
            coefficients=tuple(fits.coefficients[row, layout].tolist()),
            last_z=float(fits.tested_z[row]),
        )
        for row, (candidate, layout) in enumerate(zip(candidates, layouts, strict=True))
    ]


def score_models(table: CaptureTable, models: Iterable[Sequence[Term]]) -> list[ScoredModel | None]:
    """Fit each list of terms. None stands for a model whose estimate does not exist or is not unique."""
    return [outcome.model for outcome in fit_candidates([Candidate(table, tuple(terms)) for terms in models])]
