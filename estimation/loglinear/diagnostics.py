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
        return [Caveat.of("saturated")]
    if p_value < POOR_FIT:
        return [Caveat.of("poor_fit.far" if p_value < 0.001 else "poor_fit", deviance=deviance, df=df, p_value=p_value)]
    return []
