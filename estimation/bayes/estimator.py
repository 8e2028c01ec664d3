"""The method `bayes`, with the priors of the R package dga."""

import numpy as np

from estimation.bayes.graphs import decomposable_graphs
from estimation.bayes.posterior import Posterior, posterior
from estimation.coded import Coded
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
        raise NotEstimable("bayes_sources.too_few" if sources < 3 else "bayes_sources.too_many", sources=sources)
    if table.modelled > MAX_CASES:
        raise NotEstimable("too_many_cases", method="bayes", most=MAX_CASES)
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
    description = Coded.of("bayes", graphs=len(graphs.edges))
    model = Model(coded_description=description, details={"interval": "credible", "graphs": likeliest})
    return Fit(missed, model, _warnings(result, result.quantile(1 - tail) / most_missed))


def _warnings(result: Posterior, reach: float) -> tuple[Caveat, ...]:
    """`reach` is the upper limit as a share of the most that the prior allows."""
    warnings = []
    complete = result.graph_probabilities[-1]
    if complete > PRIOR_DECIDES:
        warnings.append(Caveat.of("prior_decides", share=complete))
    if reach > 0.8:
        warnings.append(Caveat.of("prior_limit", most=MOST_MISSED))
    return tuple(warnings)
