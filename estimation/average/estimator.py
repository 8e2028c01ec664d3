"""The method `average`: a Bayesian average over log-linear models, whose interval takes in the doubt between them."""

from dataclasses import replace

import numpy as np

from estimation.average.caveats import caveats, misfit
from estimation.average.design import Design
from estimation.average.explanation import explain, typical_coefficients
from estimation.average.hidden import dependence_seen, with_hidden_cases
from estimation.average.likelihood import PoissonFit
from estimation.average.missed import Missed
from estimation.average.models import weigh_models
from estimation.average.prior import build_scenarios, pooled
from estimation.average.two_sources import estimate_from_two
from estimation.loglinear.terms import term_name
from estimation.options import Options
from estimation.result import Fit, Interval
from estimation.table import CaptureTable


def estimate(table: CaptureTable, options: Options) -> Fit:
    """Nothing here is random, so the seed has no effect."""
    table.require_overlap()
    fit = estimate_from_two(table, options) if len(table.sources) == 2 else _average(table, options)
    missed = _allowing_for(fit.missed, table.found - table.modelled)
    return Fit(missed, fit.model, (*fit.warnings, *caveats(table, missed)))


def _allowing_for(missed: Interval, known_missed: int) -> Interval:
    """When more cases were found without a capture than the estimate allows, the upper limit rises in proportion.

    The total will be raised to the cases found. Left behind, the limit would turn an estimate that has been shown too
    low into proof that the register is complete.
    """
    assert missed.estimate is not None and missed.upper is not None
    if known_missed <= missed.estimate:
        return missed
    return replace(missed, upper=(missed.upper + 1) * (known_missed + 1) / (missed.estimate + 1) - 1)


def _average(table: CaptureTable, options: Options) -> Fit:
    # Largest first, as the design needs. It also makes the order of the columns irrelevant.
    captures = table.captures
    order = sorted(range(len(table.sources)), key=lambda source: (-captures[source], table.sources[source]))
    design = Design.of(len(order))
    scenarios = build_scenarios(design, options.assumptions)
    variances = [scenario.pattern_variance for scenario in scenarios]

    fit = PoissonFit.of(table.grouped([[source] for source in order]), design, pooled(scenarios), max(variances))
    by_variance = {variance: fit.likelihood(variance) for variance in set(variances)}
    likelihoods = [by_variance[variance] for variance in variances]
    models = weigh_models(design, scenarios, likelihoods)

    # The empty pattern departs from the model as the others do, and further by what no table can show.
    unseen = np.array(variances)[models.scenario] + options.assumptions.unseen_dependence**2
    missed = Missed.mixture(models.weight, models.log_missed, models.variance + unseen).interval(options.level)
    typical = typical_coefficients(design, scenarios, likelihoods, models)
    dependence = dependence_seen(design, models.weight @ typical[models.scenario])
    missed = with_hidden_cases(missed, table.modelled, options.assumptions.hidden_cases * dependence, options.level)

    names = [term_name(tuple(sorted(order[source] for source in term)), table.sources) for term in design.terms]
    model = explain(names, design, scenarios, typical, models)
    return Fit(missed, model, tuple(misfit(fit.departures))).with_details(dependence=dependence)
