"""The method `bayes`, with the priors of the R package dga."""

import numpy as np

from estimation.bayes.graphs import decomposable_graphs
from estimation.bayes.posterior import Posterior, posterior
from estimation.errors import NotEstimable
from estimation.loglinear.terms import term_name
from estimation.options import Options
from estimation.result import Caveat, Fit, Interval, Model
from estimation.table import CaptureTable

MOST_MISSED = 10
"""The prior allows up to this many missed cases for each one captured."""
MAX_CASES = 10**11
"""Beyond this, rounding in the log likelihood is no longer small."""
LISTED_GRAPHS = 5
PRIOR_DECIDES = 0.25
"""The posterior probability of the complete graph above which the result carries a warning."""


def estimate(table: CaptureTable, options: Options) -> Fit:
    sources = len(table.sources)
    if not 3 <= sources <= 5:
        advice = "Use chapman or average." if sources < 3 else "Group sources that work alike, or use average."
        raise NotEstimable(
            f"The method bayes needs three to five sources with cases, and there are {sources}. {advice}"
        )
    if table.modelled > MAX_CASES:
        raise NotEstimable(f"The method bayes takes at most {MAX_CASES:,} cases. Use a log-linear model.")
    most_missed = MOST_MISSED * table.modelled
    result, graphs = posterior(table, most_missed), decomposable_graphs(sources)
    tail = (1 - options.level) / 2
    missed = Interval(result.quantile(0.5), result.quantile(tail), result.quantile(1 - tail))
    likeliest = [
        {
            "terms": [term_name(edge, table.sources) for edge in graphs.edges[graph]],
            "probability": float(result.graph_probabilities[graph]),
        }
        for graph in np.argsort(-result.graph_probabilities, kind="stable")[:LISTED_GRAPHS]
    ]
    description = f"The posterior median over all {len(graphs.edges)} decomposable graphs (Madigan and York)"
    model = Model(description=description, details={"interval": "credible", "graphs": likeliest})
    return Fit(missed, model, _warnings(result, result.quantile(1 - tail) / most_missed))


def _warnings(result: Posterior, reach: float) -> tuple[Caveat, ...]:
    """`reach` is the upper limit as a share of the most that the prior allows."""
    warnings = []
    complete = result.graph_probabilities[-1]
    if complete > PRIOR_DECIDES:
        message = (
            f"The graph in which all sources depend on each other has {complete:.0%} of the posterior. Under it the "
            "counts say nothing about the total, so the figures reflect the prior, which favours few missed cases. "
            "Use a log-linear model or average."
        )
        warnings.append(Caveat("prior_decides", message))
    if reach > 0.8:
        message = (
            f"The prior allows at most {MOST_MISSED} missed cases for each one captured, and the interval presses "
            "against that limit. The counts do not rule out a larger total: do not rely on the upper limit, and "
            "compare the other methods."
        )
        warnings.append(Caveat("prior_limit", message))
    return tuple(warnings)
