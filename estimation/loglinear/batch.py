"""Poisson maximum likelihood for many models at once, by Newton's method in NumPy."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.loglinear.cholesky import Cholesky
from estimation.loglinear.information import Information

MAX_ITERATIONS = 80
MAX_HALVINGS = 30
MAX_STEP = 10
TOLERANCE = 1e-8
"""A fit has converged when the next step would take less than this off the deviance."""
MAX_VARIANCE = 1e3
"""An intercept on its way to infinity has a variance near 1/TOLERANCE by then. A finite one stays far below this."""
BATCH_ELEMENTS = 2**21
"""The size of the largest array, which bounds the memory."""

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class BatchFit:
    """One entry, or row, for each model."""

    coefficients: Floats
    """Zero for a column that is left out, aliased, or at minus infinity because it has no cases."""
    variance: Floats
    """Of the intercept; infinite where the table does not determine it."""
    deviance: Floats
    converged: NDArray[np.bool_]
    tested_z: Floats
    """Wald's z of the column that was to be tested; about zero if that is aliased or infinite."""

    @property
    def log_missed(self) -> Floats:
        return self.coefficients[:, 0]

    @property
    def estimable(self) -> NDArray[np.bool_]:
        """Whether the intercept is finite and unique. Read it only where this holds."""
        return self.converged & (self.variance < MAX_VARIANCE)


def fit_models(
    design: Floats,
    counts: ArrayLike,
    included: ArrayLike = True,
    start: Floats | None = None,
    tested: NDArray[np.intp] | None = None,
) -> BatchFit:
    """Fit the models that the rows of `included` pick from the columns of `design`. The first is the intercept.

    `counts`, `included` and `start` each have a row for every model, or one for them all. `start` must be the
    coefficients of a model that is contained in the one to be fitted. `tested` names a column for each model.
    """
    cells, columns = design.shape
    observed = np.atleast_2d(np.asarray(counts, dtype=float))
    picked = np.atleast_2d(np.asarray(included, dtype=bool))
    models = max(len(observed), len(picked))
    observed, picked = np.broadcast_to(observed, (models, cells)), np.broadcast_to(picked, (models, columns))
    starts = None if start is None else np.broadcast_to(start, (models, columns))
    width = int(picked.sum(axis=1).max())
    size = max(1, BATCH_ELEMENTS // (width * max(cells, 2 * width)))
    parts = []
    for first in range(0, models, size):
        batch = slice(first, first + size)
        newton = _Newton(design, observed[batch].T, picked[batch], None if tested is None else tested[batch])
        parts.append(newton.run(None if starts is None else starts[batch].T))
    return BatchFit(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(BatchFit)))


class _Newton:
    """One batch. Arrays hold the models along their last axis, and a model leaves them once it has converged."""

    def __init__(
        self, design: Floats, counts: Floats, included: NDArray[np.bool_], tested: NDArray[np.intp] | None
    ) -> None:
        self.design, self.counts, self.tests = design, counts, tested is not None
        self.information = Information(design, included, tested)
        self.totals = design.T @ counts
        # A term with no cases has its coefficient at minus infinity, so its cells are left out of the fit.
        empty = (self.totals == 0) & included.T & (design.min(axis=0) >= 0)[:, None]
        self.fitted_cells = design @ empty == 0
        self.saturated = (counts * (np.log(np.where(counts > 0, counts, 1)) - 1)).sum(axis=0)
        self.rounding = TOLERANCE + 1e-12 * self.totals[0].max()

    def run(self, start: Floats | None) -> BatchFit:
        columns, count = self.totals.shape
        models = np.arange(count)
        result = BatchFit(
            coefficients=np.zeros((count, columns)),
            variance=np.full(count, np.inf),
            deviance=np.full(count, np.inf),
            converged=np.zeros(count, dtype=bool),
            tested_z=np.zeros(count),
        )
        coefficients = self._least_squares(models) if start is None else start
        fitted, deviance = self._evaluate(coefficients, models)
        for _ in range(MAX_ITERATIONS):
            score = self.totals[:, models] - self.design.T @ fitted
            factor, step, gain = self._solve(fitted, score, models)
            done = gain < TOLERANCE
            if done.any():
                finished, final, variance = models[done], coefficients + step, factor.inverse_diagonal[-1] ** 2
                result.coefficients[finished] = final[:, done].T
                result.variance[finished] = np.where(variance > 0, variance, np.inf)[done]
                result.deviance[finished] = np.maximum(deviance - gain, 0)[done]
                result.converged[finished] = self._solves_equations(score[:, done], finished)
                if self.tests:
                    result.tested_z[finished] = self._tested_z(factor, final, models)[done]
                if done.all():
                    break
                models, coefficients, step = models[~done], coefficients[:, ~done], step[:, ~done]
            coefficients, fitted, deviance = self._advance(coefficients, step, deviance[~done], models)
        return result

    def _least_squares(self, models: NDArray[np.intp]) -> Floats:
        """A start from the weighted regression of the log counts, with a little added to lift the zeros."""
        lifted = self.counts + np.clip(self.counts.mean(axis=0), 1e-6, 0.5)
        weights = lifted * self.fitted_cells
        working = np.log(lifted) + self.counts / lifted - 1
        return self._solve(weights, self.design.T @ (weights * working), models)[1]

    def _evaluate(self, coefficients: Floats, models: NDArray[np.intp]) -> tuple[Floats, Floats]:
        """The fitted counts and the deviance."""
        fitted = np.exp(np.clip(self.design @ coefficients, -200, 200)) * self.fitted_cells[:, models]
        likelihood = (self.totals[:, models] * coefficients).sum(axis=0) - fitted.sum(axis=0)
        return fitted, 2 * (self.saturated[models] - likelihood)

    def _solve(self, fitted: Floats, score: Floats, models: NDArray[np.intp]) -> tuple[Cholesky, Floats, Floats]:
        """Newton's step, and the fall in deviance that it promises."""
        slots = self.information.slots[:, models], np.arange(len(models))
        factor = Cholesky.of(self.information.at(fitted, models), self.information.used[:, models])
        whitened = factor.whiten(score[slots])
        step = np.zeros(score.shape)
        step[slots] = factor.solve_whitened(whitened)
        return factor, step, (whitened**2).sum(axis=0)

    def _advance(
        self, coefficients: Floats, step: Floats, before: Floats, models: NDArray[np.intp]
    ) -> tuple[Floats, Floats, Floats]:
        """Take each step, halved until it does not raise the deviance."""
        step = step * (MAX_STEP / np.maximum(np.abs(step).max(axis=0), MAX_STEP))
        fitted, deviance = self._evaluate(coefficients + step, models)
        for _ in range(MAX_HALVINGS):
            worse = deviance > before + self.rounding
            if not worse.any():
                break
            step[:, worse] /= 2
            fitted[:, worse], deviance[worse] = self._evaluate((coefficients + step)[:, worse], models[worse])
        return coefficients + step, fitted, deviance

    def _solves_equations(self, score: Floats, models: NDArray[np.intp]) -> NDArray[np.bool_]:
        """The step ignores aliased columns, so check that their fitted totals match the observed ones too."""
        close = np.abs(score) < 1e-2 * np.sqrt(1 + np.abs(self.totals[:, models]))
        close = np.take_along_axis(close, self.information.slots[:, models], axis=0)
        return np.all(close | ~self.information.used[:, models], axis=0)

    def _tested_z(self, factor: Cholesky, coefficients: Floats, models: NDArray[np.intp]) -> Floats:
        """The tested column is last but one, so its standard error comes from the corner of the factor."""
        inverse = factor.inverse_diagonal
        error = inverse[-2] * np.hypot(1, factor.lower[-2, -1] * inverse[-1])
        coefficient = coefficients[self.information.slots[-2, models], np.arange(len(models))]
        return np.divide(coefficient, error, out=np.zeros(len(models)), where=error > 0)
