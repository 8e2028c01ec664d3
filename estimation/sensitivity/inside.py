"""The check of Brenner, Stegmaier and Ziegler (1995): inside one source's cases, the truth is known."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import chdtrc

from estimation.coded import Coded
from estimation.loglinear.scoring import Candidate, ScoredModel, fit_candidates
from estimation.options import Options
from estimation.result import Caveat, Estimate, Interval
from estimation.sensitivity.figures import figures_of
from estimation.sensitivity.result import FEW_CASES, InsideCheck
from estimation.sensitivity.self_test import answers_inside, hidden
from estimation.table import CaptureTable

MOST_STRATA = 100
MOST_CELLS = 2**13
"""Strata are checked until their tables have this many cells between them."""


def inside_checks(
    tables: Sequence[CaptureTable], estimates: Sequence[Estimate], options: Options, effort: int = 1
) -> tuple[tuple[InsideCheck, ...], list[Caveat]]:
    """For each stratum, and each source that has cases there. `effort` multiplies the number of strata checked."""
    sources = int(np.count_nonzero(tables[0].captures))
    if sources < 3:
        return (), [Caveat.of("inside.two_sources")]
    most = max(1, effort * min(MOST_STRATA + 1, MOST_CELLS // len(tables[0].counts)))
    insides = [
        (estimate.stratum, table.sources[place], table.within(place))
        for table, estimate in zip(tables[:most], estimates, strict=False)
        for place in np.flatnonzero(table.captures).tolist()
    ]
    models = _independent([inside for _, _, inside in insides])
    checks = [_check(*inside, model, options.level) for inside, model in zip(insides, models, strict=True)]

    left_out = []
    if answers := answers_inside(tables[0], options):
        checks[:sources] = [replace(check, by_method=answers[check.source]) for check in checks[:sources]]
    else:
        left_out.append(
            Caveat.of(
                "inside.terms_given" if options.method == "fixed" else "inside.slow_method", method=options.method
            )
        )
    if len(tables) > most:
        left_out.append(Caveat.of("inside.many_strata", skipped=len(tables) - most, strata=len(tables) - 1))
    return tuple(checks), left_out


def dependence_test(table: CaptureTable) -> tuple[float, int] | None:
    """Pearson's χ² of each pair of sources, summed, and its df. The table must count its empty pattern truly.

    It is the score test of independence against all two-source terms, and holds up in sparse tables, where the χ²
    over every pattern does not. With two sources it is the ordinary test of a 2×2 table.
    """
    varying = (table.captures > 0) & (table.captures < table.found)
    if varying.sum() < 2:
        return None
    counts = np.asarray(table.counts)
    covariance = np.cov(table.patterns[counts > 0][:, varying], rowvar=False, fweights=counts[counts > 0])
    squared = covariance**2 / np.outer(covariance.diagonal(), covariance.diagonal())
    pairs = squared[np.triu_indices_from(squared, 1)]
    return float(table.found * pairs.sum()), len(pairs)


def _independent(tables: Sequence[CaptureTable]) -> list[ScoredModel | None]:
    """One batch for each number of sources. Strata can differ in that, where a source has a successor."""
    models = {}
    for size in {len(table.sources) for table in tables}:
        batch = [table for table in tables if len(table.sources) == size and table.seen_more_than_once]
        outcomes = fit_candidates([Candidate(table, ()) for table in batch])
        models.update({table: outcome.model for table, outcome in zip(batch, outcomes, strict=True)})
    return [models.get(table) for table in tables]


def _check(
    stratum: dict[str, str], source: str, inside: CaptureTable, model: ScoredModel | None, level: float
) -> InsideCheck:
    estimated, reason = Interval(), None
    if model:
        estimated = figures_of(model.missed(level), hidden(inside)).completeness
    elif inside.seen_more_than_once and inside.captures.max() == inside.modelled:
        # One of the others has all their cases, so none seem missed, and Wald's interval does not exist.
        estimated = Interval(1.0)
    else:
        reason = Coded.of("few_in_common")
    chi_square, df = dependence_test(inside) or (None, None)
    p_value = None if df is None else float(chdtrc(df, chi_square))
    return InsideCheck(
        stratum=stratum,
        source=source,
        cases=inside.found,
        known=inside.modelled / inside.found,
        estimated=estimated,
        reason=None,
        coded_reason=reason,
        chi_square=chi_square,
        df=df,
        p_value=p_value,
        dependent=p_value is not None and bool(p_value < 1 - level),
        few=inside.found < FEW_CASES,
    )
