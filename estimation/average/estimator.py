"""The method `average`: a Bayesian average over log-linear models, whose interval takes in the doubt between them."""

from dataclasses import replace

import numpy as np

from estimation.average.caveats import caveats
from estimation.average.design import Design
from estimation.average.explanation import explain
from estimation.average.likelihood import PoissonFit
from estimation.average.missed import Missed
from estimation.average.models import weigh_models
from estimation.average.prior import pooled, scenarios
from estimation.average.two_sources import estimate_from_two
from estimation.loglinear.terms import term_name
from estimation.options import Options
from estimation.result import Fit
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    """Nothing here is random, so the seed has no effect."""
    table.require_overlap()
    fit = estimate_from_two(table, options) if len(table.sources) == 2 else _average(table, options)
    return replace(fit, warnings=(*fit.warnings, *caveats(table, fit.missed)))


def _average(table: CaptureTable, options: Options) -> Fit:
    # Largest first, as the design needs. It also makes the order of the columns irrelevant.
    captures = table.captures
    order = sorted(range(len(table.sources)), key=lambda source: (-captures[source], table.sources[source]))
    design = Design.of(len(order))
    priors = scenarios(design, options.assumptions)

    fit = PoissonFit.of(table.grouped([[source] for source in order]), design, pooled([each.prior for each in priors]))
    by_variance = {variance: fit.likelihood(variance) for variance in {each.pattern_variance for each in priors}}
    likelihoods = [by_variance[each.pattern_variance] for each in priors]
    models = weigh_models(design, priors, likelihoods)

    unseen = np.array([each.pattern_variance for each in priors]) + options.assumptions.unseen_dependence**2
    missed = Missed.mixture(models.weight, models.log_missed, models.variance + unseen[models.scenario])
    names = [term_name(tuple(sorted(order[source] for source in term)), table.sources) for term in design.terms]
    return Fit(missed.interval(options.level), explain(names, design, priors, likelihoods, models))
