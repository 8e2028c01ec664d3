"""Room for the cases that hide from every source, which leave no count to fit a model to.

On real tables of known size the models' misses nearly all flatter the register, and they are largest where the sources
plainly depend on each other. What ties sources together among the cases seen also keeps some cases from all of them.
"""

from dataclasses import replace
from math import exp, hypot, log

import numpy as np

from estimation.average.design import Design, Floats
from estimation.intervals import normal_quantile
from estimation.result import Interval


def dependence_seen(design: Design, coefficients: Floats) -> float:
    """Over the pairs of sources, heterogeneity included."""
    return _typical(coefficients[design.term_columns[design.is_pair]] + coefficients[design.step_columns[0]])


def dependence_assumed(lowest: float, highest: float) -> float:
    """Over a range of odds ratios. Two sources show none, and must not prove more than three would for that."""
    return _typical(np.linspace(log(lowest), log(highest), 101))


def with_hidden_cases(missed: Interval, modelled: int, spread: float, level: float) -> Interval:
    """Add the variance `spread`² to the log of the total, on the side of more cases only.

    It goes on the total and not on the number missed, since sources can miss next to none of the cases that they reach,
    and still not reach them all.
    """
    assert missed.estimate is not None and missed.upper is not None
    if not spread:
        return missed
    total = modelled + missed.estimate
    reach = hypot(log((modelled + missed.upper) / total), normal_quantile(level) * spread)
    return replace(missed, upper=total * exp(reach) - modelled)


def _typical(log_odds_ratios: Floats) -> float:
    """The root mean square, with each held within ±2.

    The bound is that of twice Yule's Q. Without it, one source that copies or excludes another would decide all.
    """
    return float(np.sqrt(np.mean((2 * np.tanh(log_odds_ratios / 2)) ** 2)))
