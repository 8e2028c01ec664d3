"""The choice of method, and what can be set on it."""

from dataclasses import dataclass
from typing import Literal

MethodName = Literal[
    "average",
    "eurocat",
    "best",
    "fixed",
    "petersen",
    "chapman",
    "m0",
    "mb",
    "mth-chao",
    "mth-darroch",
    "sample-coverage",
    "bayes",
    "latent-class",
]
Criterion = Literal["aic", "bic", "bic-draper"]
IntervalKind = Literal["wald", "profile", "goodness-of-fit", "pearson", "lognormal", "bootstrap"]


@dataclass(frozen=True)
class Options:
    """How to estimate. None leaves the choice to the method."""

    method: MethodName = "average"
    level: float = 0.95
    seed: int = 0
    min_source: int | None = None
    interval: IntervalKind | None = None
    criterion: Criterion | None = None
    max_order: int | None = None
    terms: tuple[str, ...] = ()
