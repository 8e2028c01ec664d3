"""The fit that is reported: a statsmodels Poisson GLM."""

import warnings
from dataclasses import dataclass
from threading import Lock

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.errors import NotEstimable
from estimation.loglinear.batch import MAX_VARIANCE, fit_models
from estimation.loglinear.existence import cells_to_fit, independent_columns

# Warning filters belong to the process, and strata are estimated in threads.
_WARNING_FILTERS = Lock()


@dataclass(frozen=True)
class PoissonFit:
    """A column that is aliased or has no cases gets zeros. A cell that left the fit has a fitted count of zero."""

    coefficients: NDArray[np.float64]
    covariance: NDArray[np.float64]
    fitted: NDArray[np.float64]
    deviance: float
    df: int


def fit_glm(design: NDArray[np.float64], counts: ArrayLike) -> PoissonFit:
    """Fit one model, whose first column is the intercept. Raises NotEstimable unless that is finite and unique."""
    from statsmodels.genmod.families import Poisson
    from statsmodels.genmod.generalized_linear_model import GLM

    observed = np.asarray(counts, dtype=float)
    cells = cells_to_fit(design, observed)
    columns = independent_columns(design[cells])
    reduced = design[cells][:, columns]
    # statsmodels never shortens a step, and from its own start it can diverge on a sparse table.
    start = fit_models(reduced, observed[cells])
    if not start.converged[0]:
        raise NotEstimable("fit_unsettled")
    with _WARNING_FILTERS, warnings.catch_warnings():
        # It warns of every saturated model. Convergence is checked below.
        warnings.simplefilter("ignore")
        try:
            model = GLM(observed[cells], reduced, family=Poisson())
            result = model.fit(start_params=start.coefficients[0], tol_criterion="params", atol=1e-6)
        except ValueError as overflow:
            raise NotEstimable("fit_unsettled") from overflow
        deviance, reduced_covariance = float(result.deviance), result.cov_params()
    if not (result.converged and 0 < reduced_covariance[0, 0] < MAX_VARIANCE):
        raise NotEstimable("fit_unsettled")

    coefficients, covariance = np.zeros(design.shape[1]), np.zeros((design.shape[1],) * 2)
    coefficients[columns], covariance[np.ix_(columns, columns)] = result.params, reduced_covariance
    fitted = np.zeros(len(observed))
    fitted[cells] = result.fittedvalues
    df = int(cells.sum()) - len(columns)
    return PoissonFit(coefficients, covariance, fitted, max(deviance, 0.0) if df else 0.0, df)
