"""The whole sensitivity analysis."""

from collections.abc import Sequence

import numpy as np
from scipy.stats import spearmanr

from estimation.errors import NotEstimable
from estimation.merging import Merging
from estimation.options import METHODS, Options
from estimation.result import Caveat, Estimate
from estimation.sensitivity.groupings import grouping_ranges
from estimation.sensitivity.inside import inside_checks
from estimation.sensitivity.models import cautious_interval, model_rows
from estimation.sensitivity.pairs import pair_odds, two_source_rows, under_odds_ratios
from estimation.sensitivity.result import RankCorrelation, Sensitivity
from estimation.sensitivity.side_by_side import method_rows
from estimation.table import CaptureTable

ODDS_RATIOS = (0.5, 1.0, 2.0, 4.0)
THOROUGH_EFFORT = 10


def analyse(
    tables: Sequence[CaptureTable],
    estimates: Sequence[Estimate],
    options: Options,
    thorough: bool = False,
    odds_ratio: float | None = None,
) -> Sensitivity:
    """`tables` and their `estimates` have the whole register first.

    The work is bounded by counts of sources and strata, never by the clock, so a rerun gives the same result.
    `thorough` is for someone who asked and will wait: every method runs, and the other bounds are wider.
    `odds_ratio` is tried beside the usual ones.
    """
    whole = tables[0]
    try:
        whole.require_overlap()
    except NotEstimable as error:
        return Sensitivity(left_out=(Caveat.of("sensitivity", reason=error.reason),))
    effort = THOROUGH_EFFORT if thorough else 1
    # Models see the sources as the EUROCAT procedure does. Two at a time, small ones are marked and not merged.
    min_source = METHODS["eurocat"].min_source if options.min_source is None else options.min_source
    merged, unmerged = Merging.of(whole, min_source).table(), Merging.of(whole, 0).table()

    methods, no_methods = method_rows(whole, estimates[0], options, thorough)
    models, no_models = model_rows(merged, options.level)
    groupings, no_groupings = grouping_ranges(merged, options.seed, effort)
    ranks, no_ranks = rank_correlation(estimates)
    inside, no_inside = inside_checks(tables, estimates, options, effort)
    pairs, against_rest = two_source_rows(unmerged, options)
    return Sensitivity(
        methods=methods,
        models=models,
        cautious=cautious_interval(models, merged),
        groupings=groupings,
        rank_correlation=ranks,
        inside=inside,
        pair_odds=pair_odds(unmerged, options.level),
        pairs=pairs,
        against_rest=against_rest,
        under_odds_ratios=under_odds_ratios(unmerged, options, (*ODDS_RATIOS, odds_ratio or options.odds_ratio or 1)),
        left_out=(*no_methods, *no_models, *no_groupings, *no_ranks, *no_inside),
    )


FEWEST = 4


def rank_correlation(estimates: Sequence[Estimate]) -> tuple[RankCorrelation | None, list[Caveat]]:
    """Over the whole register and its strata. The share seen more than once is of the cases found."""
    usable = [estimate for estimate in estimates if estimate.completeness.estimate is not None]
    shares = np.array([(each.completeness.estimate, each.seen_more_than_once / each.found) for each in usable])
    if len(usable) < FEWEST:
        return None, [Caveat.of("rank_correlation.few_strata", fewest=FEWEST - 1)]
    if not np.ptp(shares, axis=0).all():
        return None, [Caveat.of("rank_correlation.constant")]
    return RankCorrelation(float(spearmanr(shares).statistic), len(usable)), []
