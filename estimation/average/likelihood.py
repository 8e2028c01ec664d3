"""What the counts say of the coefficients: one Poisson fit, and Laplace's approximation around it."""

from dataclasses import dataclass

import numpy as np

from estimation.average.design import Design, Floats
from estimation.average.prior import Normal
from estimation.errors import NotEstimable
from estimation.table import CaptureTable

MAX_STEPS = 200
TOLERANCE = 1e-8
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
    """The most probable coefficients under a prior. The prior keeps them finite however many cells are empty."""

    matrix: Floats
    counts: Floats
    coefficients: Floats

    @classmethod
    def of(cls, table: CaptureTable, design: Design, prior: Normal) -> "PoissonFit":
        """Newton's method from independence, each step halved until it gains."""
        matrix, counts = design.matrix(), np.array(table.counts[1:], dtype=float)
        precision = np.linalg.inv(prior.covariance)
        coefficients = np.zeros(design.size)
        coefficients[design.source_columns] = np.log((table.captures + 1) / (1.5 * table.modelled - table.captures))
        coefficients[0] = np.log(table.modelled / np.exp(matrix @ coefficients).sum())
        for _ in range(MAX_STEPS):
            fitted, prior_slope = np.exp(matrix @ coefficients), precision @ (prior.mean - coefficients)
            slope = (counts - fitted) @ matrix + prior_slope
            step = np.linalg.solve(matrix.T * fitted @ matrix + precision, slope)
            while slope @ step > TOLERANCE:
                change = matrix @ step
                with np.errstate(over="ignore", invalid="ignore"):
                    gain = counts @ change - fitted @ np.expm1(change) + (prior_slope - precision @ step / 2) @ step
                if gain > slope @ step / 4:
                    break
                step /= 2
            else:
                return cls(matrix, counts, coefficients)
            coefficients = coefficients + step
        raise NotEstimable("The model does not settle on these counts. Check that no source is a copy of another.")

    def likelihood(self, pattern_variance: float) -> Likelihood:
        """With each pattern's own departure from the model integrated out, which caps what a huge count can prove."""
        fitted = np.exp(self.matrix @ self.coefficients)
        residuals, kept = self.counts - fitted, 1 / (1 + pattern_variance * fitted)
        return Likelihood(
            centre=self.coefficients,
            height=float((pattern_variance * residuals**2 * kept + np.log(kept)).sum() / 2),
            slope=(residuals * kept) @ self.matrix,
            information=self.matrix.T * (fitted * kept) @ self.matrix,
        )
