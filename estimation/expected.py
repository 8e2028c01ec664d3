"""The cases found beside those that should be there: by earlier years, by population, or by a rate from elsewhere."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, gammaincinv, ndtri, stdtr, stdtrit

from estimation.intervals import normal_quantile
from estimation.result import Interval
from estimation.units.cells import Flags, Floats, ratio
from estimation.units.funnel import between_units

FALSE_FALL, FALSE_SHORTFALL = 0.09, 0.015
"""The share of steady audits in which each test may raise a false alert, at most."""
STRICT_LEVEL = 0.99
"""The whole register falls short when its interval at this level does."""
NOTABLE, NOTABLE_IN_REGISTER = 0.8, 0.9
"""However clear it is, a shortfall needs no alert unless the cases are at most this share of those expected."""
LEAST_SPREAD = 0.1
"""Populations' true rates are taken to differ by at least this share, which a few units could not show."""
OUTLYING = 3
FEWEST_EXPECTED = 3


@dataclass(frozen=True, eq=False)
class Expected:
    """For each unit: the cases that should have been found by now, and the chance of so few.

    `doubt` is the relative variance of the expected number, with the real differences between units.
    """

    cases: Floats
    doubt: Floats
    chance: Floats

    def low(self, found: Floats, false_share: float) -> Flags:
        tests = max(np.count_nonzero(self.cases >= FEWEST_EXPECTED), 1)
        return (self.chance < false_share / tests) & (found <= NOTABLE * self.cases)


def by_history(found: Floats, arrived: Floats, earlier: Floats, counted: Flags) -> tuple[Expected, Flags]:
    """What each unit's earlier years and the other units' trend lead one to expect, and which units fell.

    `earlier` is units × years, of which those `counted` are used. `arrived` is the share of a unit's cases that is in.
    """
    past, years = (earlier * counted).sum(axis=1), counted.sum(axis=1)
    # How far each earlier year strayed from the unit's others shows how much units wander when nothing is wrong.
    strays = [
        _differences(cases[rows], (past - cases)[rows] / (years[rows] - 1), 1 / (past - cases)[rows], 0)[:2]
        for cases, usable in zip(earlier.T, counted.T, strict=True)
        if (rows := usable & (past > cases) & (years > 1)).sum() > 2
    ]
    due = ratio(past, years.astype(float)) * arrived
    # Two units cannot say which of them has moved, so no rise is held against either.
    expected = _against_the_others(found, due, 1 / past.clip(1), 0, strays, np.inf if len(found) > 2 else 1)
    return expected, expected.low(found, FALSE_FALL)


def by_population(found: Floats, due: Floats, found_longer: Floats, due_longer: Floats) -> tuple[Expected, Flags]:
    """What the other units' rate leads one to expect, and which units fall short. `due` is in any scale.

    One period seldom proves it of a small unit, so the evidence may come from a longer run of years.
    """
    none = np.zeros(len(found))
    period, longer = (
        _against_the_others(cases, people, none, LEAST_SPREAD, [], np.inf)
        for cases, people in ((found, due), (found_longer, due_longer))
    )
    clear = period.low(found, FALSE_SHORTFALL / 2) | longer.low(found_longer, FALSE_SHORTFALL / 2)
    return period, clear & (found <= NOTABLE * period.cases) & (period.cases > 0)


def standardised(cases: Floats, people: Floats) -> Floats:
    """Indirect standardisation. From units × kinds, each unit's cases at the rates that all units have together."""
    return people @ ratio(cases.sum(axis=0), people.sum(axis=0))


def _differences(found: Floats, due: Floats, noise: Floats, spread: float) -> tuple[Floats, Floats, Floats]:
    """Each count's relative difference from the usual multiple of `due`, its standard error, and that multiple.

    The square root gives a count the same error whether it is high or low. Outliers have no say in what is usual.
    """
    usual = float(np.median((found + 0.5) / (due + 0.5 * due.sum() / max(found.sum(), 1))))
    for _ in range(2):
        errors = np.sqrt(1 / (usual * due) + noise)
        differences = 2 * (np.sqrt((found + 0.25) / (usual * due)) - 1)
        weights = (abs(differences) < OUTLYING * np.hypot(errors, spread)) / (errors**2 + spread**2)
        if weights @ found > 0:
            usual = float(weights @ (found / due) / weights.sum())
    return differences, errors, weights


def _against_the_others(
    found: Floats, due: Floats, noise: Floats, least: float, strays: list[tuple[Floats, Floats]], most: float
) -> Expected:
    """`noise` is the relative variance of `due`. The units' spread is at `least` so much, their trend at `most`."""
    cases, doubt, chance = np.zeros(len(found)), np.zeros(len(found)), np.ones(len(found))
    rows = due > 0
    if rows.sum() < 2 or not found[rows].any():
        return Expected(cases, doubt, chance)
    found, due, noise, spread, freedom = found[rows], due[rows], noise[rows], least, 1
    for _ in range(6):
        differences, errors, weights = _differences(found, due, noise, spread)
        seen, sizes = (np.concatenate(part) for part in zip((differences, errors), *strays, strict=True))
        kept = (abs(seen) < OUTLYING * np.hypot(sizes, spread)) & (sizes < 1)
        if kept.sum() > 2:
            spread, freedom = max(between_units(seen[kept], sizes[kept]), least), int(kept.sum()) - 1
    weights = weights if np.count_nonzero(weights) > 1 else 1 / (errors**2 + spread**2)
    rest = weights.sum() - weights
    mean = due * np.minimum((weights @ (found / due) - weights * found / due) / rest, most).clip(1e-9)
    shape = 1 / (noise + spread**2 + 1 / rest)
    # The negative binomial's mid-p, then Student's allowance for a spread that was itself estimated.
    at_most, below = (betainc(shape, (found + more).clip(1), shape / (shape + mean)) for more in (1, 0))
    z = ndtri(((at_most + below * (found > 0)) / 2).clip(1e-300, 1 - 1e-12))
    estimated = (spread**2 - least**2) / (spread**2 + errors**2)
    cases[rows], doubt[rows], chance[rows] = mean, 1 / shape, stdtr(freedom / np.maximum(estimated, 1e-3) ** 2, z)
    return Expected(cases, doubt, chance)


def observed_to_expected(found: float, to_come: Interval, expected: float, margin: float, level: float) -> Interval:
    """Garwood's limits for the count, widened by the limits of `to_come` and by the expected number's own.

    `margin` is the half-width of those, in logarithms.
    """
    observed, tail = found + (to_come.estimate or 0), (1 - level) / 2
    if observed < 1:
        return Interval(
            observed / expected, 0.0, float(gammaincinv(observed + 1, 1 - tail) * np.exp(margin) / expected)
        )
    sides = (
        (-1, gammaincinv(observed, tail), to_come.lower),
        (1, gammaincinv(observed + 1, 1 - tail), to_come.upper),
    )
    lower, upper = (
        side * np.linalg.norm([np.log(limit / observed), np.log(max(found + (late or 0), 0.5) / observed), margin])
        for side, limit, late in sides
    )
    return Interval(*(float(observed / expected * np.exp(change)) for change in (0, lower, upper)))


def margin_of(doubt: float, level: float) -> float:
    return float(normal_quantile(level) * np.sqrt(doubt))


def from_own_years(earlier: Floats, sizes: Floats, level: float) -> tuple[float, float]:
    """The register's cases to expect at its earlier rate, and their margin. `sizes` are each year's over the period's.

    The margin takes in how much more than by chance the years differed, a steady trend included.
    """
    expected = earlier.sum() / sizes.sum()
    scatter = ((earlier - expected * sizes) ** 2 / (expected * sizes)).sum() / (len(earlier) - 1)
    beyond_chance = max(scatter - 1, 0) * (1 / expected + 1 / earlier.sum())
    student = stdtrit(len(earlier) - 1, (1 + level) / 2) * np.sqrt(beyond_chance)
    # With two or three years Student's factor would hide any loss at all, so it stops at twice the normal one.
    wander = min(student, 2 * margin_of(beyond_chance, level))
    return float(expected), float(np.hypot(margin_of(1 / earlier.sum(), level), wander))
