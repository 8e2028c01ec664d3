"""Joining a checked sample to what the overlaps say, and how large a sample would settle a verdict."""

from dataclasses import astuple, replace
from math import asin, pi, sqrt

import numpy as np
from scipy.special import bdtr, bdtrc, stdtr, stdtrit, xlog1py, xlogy

from estimation.coded import Coded
from estimation.intervals import normal_quantile
from estimation.result import Caveat, Estimate, Interval, JoinedSample, Model, verdict
from estimation.sample import Sample

DEGREES_OF_FREEDOM = 3
"""Of the t distribution that stands for the overlaps. Its heavy tails give way to a sample that pulls against them."""
GRID_POINTS = 1000
REACH = 8
"""The grid spans this many of the sample's standard errors on each side of it."""
LEAST_SCALE = 1e-4
POWER = 0.8
"""The chance with which a sample of the advised size settles the verdict."""
SIZES = tuple(step * 10**power // 10 for power in range(1, 6) for step in (10, 15, 20, 25, 30, 40, 50, 60, 80))

OUTDATED = ("too_wide", "imprecise", "total_below_found")
"""Warnings that speak of figures which the sample replaces."""


def wilson(sample: Sample, level: float) -> Interval:
    """Wilson's score interval. With none on the register the estimate is half a case, so that a total exists."""
    count, cases, z = sample.on_register, sample.cases, normal_quantile(level)
    centre, margin = count + z**2 / 2, z * sqrt(count * (cases - count) / cases + z**2 / 4)
    lower = (centre - margin) / (cases + z**2) if count else 0.0
    upper = (centre + margin) / (cases + z**2) if count < cases else 1.0
    return Interval(min(max(count, 0.5) / cases, upper), lower, upper)


def join(overlaps: Interval, sample: Sample, level: float) -> tuple[Interval, JoinedSample]:
    """Completeness from both, by Bayes' rule. It is the sample's alone if the overlaps lack a figure or disagree.

    They disagree when the overlaps gave a count so high, or so low, less chance than one tail of an interval has.
    """
    own, tail = wilson(sample, level), (1 - level) / 2
    count, cases = sample.on_register, sample.cases
    if None in astuple(overlaps):
        return own, JoinedSample(count, cases, own, overlaps, agrees=None)
    # On the scale of the angle, a sample's standard error is the same whatever the completeness.
    centre, reach = _angle(count / cases), REACH / (2 * sqrt(cases))
    edges = np.unique([0, *np.linspace(max(centre - reach, 0), min(centre + reach, pi / 2), GRID_POINTS), pi / 2])
    prior = np.diff(_chance_below(edges[1:-1], overlaps, level), prepend=0, append=1)
    shares = np.sin((edges[:-1] + edges[1:]) / 2) ** 2
    if min(prior @ bdtr(count, cases, shares), prior @ bdtrc(count - 1, cases, shares)) < tail:
        return own, JoinedSample(count, cases, own, overlaps, agrees=False)
    log_likelihood = xlogy(count, shares) + xlog1py(cases - count, -shares)
    below = np.append(0, np.cumsum(prior * np.exp(log_likelihood - log_likelihood.max())))
    joined = np.sin(np.interp([0.5, tail, 1 - tail], below / below[-1], edges)) ** 2
    return Interval(*joined.tolist()), JoinedSample(count, cases, own, overlaps, agrees=True)


def with_sample(estimate: Estimate, sample: Sample, level: float) -> Estimate:
    """The estimate of a register or a stratum, with the sample joined to it. With no case found there is no total."""
    if not estimate.found:
        return estimate
    completeness, checked = join(estimate.completeness, sample, level)
    total, missing = counts_at(completeness, estimate.found)
    warnings = [warning for warning in estimate.warnings if warning.code not in OUTDATED]
    return replace(
        estimate,
        status="ok",
        reason=None,
        coded_reason=None,
        total=total,
        missing=missing,
        completeness=completeness,
        model=estimate.model or Model(coded_description=Coded.of("sample_alone")),
        warnings=(*_warnings(checked, estimate.found), *warnings),
        checked=checked,
    )


def counts_at(completeness: Interval, found: int) -> tuple[Interval, Interval]:
    """The total and the missing."""
    shares = (completeness.estimate, completeness.upper, completeness.lower)
    totals = [found / share if share else None for share in shares]
    return Interval(*totals), Interval(*(None if total is None else total - found for total in totals))


def cases_to_check(
    overlaps: Interval, so_far: JoinedSample | None, truth: float, target: float, level: float
) -> int | None:
    """How many more true cases would settle the verdict, were the completeness `truth`. None if no sample would."""
    # scipy.stats is slow to import, and most estimates have no target.
    from scipy.stats import binom

    count, cases = (so_far.on_register, so_far.cases) if so_far else (0, 0)
    wanted, unlucky = ("met", 1 - POWER) if truth > target else ("not met", POWER)
    for size, on_register in zip(SIZES, binom.ppf(unlucky, SIZES, truth).tolist(), strict=True):
        if verdict(join(overlaps, Sample(count + int(on_register), cases + size), level)[0], target) == wanted:
            return size
    return None


def _warnings(checked: JoinedSample, found: int) -> list[Caveat]:
    counts = {"on_register": checked.on_register, "cases": checked.cases}
    warnings = []
    if checked.agrees is False:
        warnings.append(Caveat.of("sample_disagrees", overlaps=checked.from_overlaps.estimate, **counts))
    if checked.on_register > found:
        warnings.append(Caveat.of("sample_exceeds_found", found=found, **counts))
    return warnings


def _angle(share: float) -> float:
    return asin(sqrt(share))


def _chance_below(angles: np.ndarray, overlaps: Interval, level: float) -> np.ndarray:
    """By a t distribution with a scale for each side, whose median and quantiles are the estimate and its limits."""
    centre, lower, upper = map(_angle, astuple(overlaps))
    sides = np.maximum(np.where(angles < centre, centre - lower, upper - centre), LEAST_SCALE)
    return np.asarray(
        stdtr(DEGREES_OF_FREEDOM, (angles - centre) / sides * stdtrit(DEGREES_OF_FREEDOM, (1 + level) / 2))
    )
