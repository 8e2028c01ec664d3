"""How well a model fits: its residuals, and the warnings that they call for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimation.result import Caveat
from estimation.table import CaptureTable

MAX_RESIDUALS = 63
"""All the patterns of six sources. With more sources, the largest residuals are kept."""
POOR_FIT = 0.05


def residuals(table: CaptureTable, fitted: NDArray[np.float64]) -> list[dict[str, Any]]:
    """Observed and fitted cases of each pattern, with Pearson's residual, the largest first."""
    observed = table.observed
    pearson = (observed - fitted) / np.sqrt(np.maximum(fitted, 1e-100))
    return [
        {
            "sources": [name for name, saw in zip(table.sources, table.patterns[cell + 1], strict=True) if saw],
            "observed": int(observed[cell]),
            "fitted": float(fitted[cell]),
            "residual": float(pearson[cell]),
        }
        for cell in np.argsort(-np.abs(pearson).round(6), kind="stable")[:MAX_RESIDUALS]
    ]


def fit_p_value(deviance: float, df: int) -> float | None:
    from scipy.special import chdtrc

    return float(chdtrc(df, deviance)) if df > 0 else None


def fit_warnings(deviance: float, df: int) -> list[Caveat]:
    p_value = fit_p_value(deviance, df)
    if p_value is None:
        message = (
            "The model has as many parameters as there are counts to fit, so nothing is left to check it against, "
            "and the estimate rests wholly on its assumptions. Compare it with the other methods."
        )
        return [Caveat("saturated", message)]
    if p_value < POOR_FIT:
        chance = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
        message = (
            f"The model does not fit the counts (deviance {deviance:,.1f}, df {df:,}, {chance}), so the estimate may "
            "be biased and its interval too narrow. Allow more dependence between sources, or estimate by stratum."
        )
        return [Caveat("poor_fit", message)]
    return []
