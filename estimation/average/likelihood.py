"""What the counts say of the coefficients: one Poisson fit, and Laplace's approximation around it."""

from dataclasses import dataclass, replace

import numpy as np

from estimation.average.design import Design, Floats
from estimation.average.prior import Normal
from estimation.errors import NotEstimable
from estimation.table import CaptureTable

MAX_STEPS = 200
TOLERANCE = 1e-6
"""The fit has converged when a step promises less gain in log posterior than this."""


@dataclass(frozen=True)
class Likelihood:
    """The log likelihood as height + slope·u − u·information·u/2, where u is the coefficients less `centre`."""

    centre: Floats
    height: float
    slope: Floats
    information: Floats

    def update(self, prior: Normal) -> tuple[Normal, float]:
        """The posterior, and the log of the evidence: how well the prior foretold the counts, up to a constant."""
        prior_precision = np.linalg.inv(prior.covariance)
        offset = prior.mean - self.centre
        precision = self.information + prior_precision
        pull = self.slope + prior_precision @ offset
        covariance = np.linalg.inv(precision)
        shift = covariance @ pull
        narrowing = np.linalg.slogdet(precision).logabsdet + np.linalg.slogdet(prior.covariance).logabsdet
        evidence = self.height + (pull @ shift - offset @ prior_precision @ offset - narrowing) / 2
        return Normal(self.centre + shift, covariance), float(evidence)


@dataclass(frozen=True)
class PoissonFit:
    """The most probable coefficients under a prior, which keeps them finite however many cells are empty.

    Each pattern has a departure of its own from the model, so that the fit stays near counts that no term explains.
    """

    matrix: Floats
    counts: Floats
    coefficients: Floats
    departures: Floats

    @classmethod
    def of(cls, table: CaptureTable, design: Design, prior: Normal, pattern_variance: float) -> "PoissonFit":
        """Newton's method, starting from independence."""
        matrix, counts = design.matrix(), np.array(table.counts[1:], dtype=float)
        coefficients = np.zeros(design.size)
        coefficients[design.source_columns] = np.log((table.captures + 1) / (1.5 * table.modelled - table.captures))
        coefficients[0] = np.log(table.modelled / np.exp(matrix @ coefficients).sum())
        fit = cls(matrix, counts, coefficients, np.zeros(len(counts)))
        for _ in range(MAX_STEPS):
            better = fit._improved(prior, pattern_variance)
            if better is None:
                return fit
            fit = better
        raise NotEstimable("no_model_near")

    @property
    def fitted(self) -> Floats:
        return np.exp(self.matrix @ self.coefficients + self.departures)

    def likelihood(self, pattern_variance: float) -> Likelihood:
        """With the departures integrated out, which caps what even a huge count can prove."""
        fitted, departures = self.fitted, self.departures
        residuals, kept = self.counts - fitted, 1 / (1 + pattern_variance * fitted)
        heights = kept * (pattern_variance * residuals**2 - departures * (2 * residuals + fitted * departures))
        return Likelihood(
            centre=self.coefficients,
            height=float((heights + np.log(kept)).sum() / 2),
            slope=(kept * (residuals + fitted * departures)) @ self.matrix,
            information=self.matrix.T * (kept * fitted) @ self.matrix,
        )

    def _improved(self, prior: Normal, pattern_variance: float) -> "PoissonFit | None":
        """One step, halved until it gains. None when there is nothing left to gain."""
        fitted, likelihood = self.fitted, self.likelihood(pattern_variance)
        precision, residuals = np.linalg.inv(prior.covariance), self.counts - fitted
        prior_slope = precision @ (prior.mean - self.coefficients)
        step = np.linalg.solve(likelihood.information + precision, likelihood.slope + prior_slope)
        own_slope = residuals - self.departures / pattern_variance
        own_step = (own_slope - fitted * (self.matrix @ step)) / (fitted + 1 / pattern_variance)
        while (promise := (residuals @ self.matrix + prior_slope) @ step + own_slope @ own_step) > TOLERANCE:
            change = self.matrix @ step + own_step
            with np.errstate(over="ignore", invalid="ignore"):
                bend = fitted @ (np.expm1(change) - change)
            bend += (step @ precision @ step + own_step @ own_step / pattern_variance) / 2
            if bend < 0.75 * promise:
                return replace(self, coefficients=self.coefficients + step, departures=self.departures + own_step)
            step, own_step = step / 2, own_step / 2
        return None
