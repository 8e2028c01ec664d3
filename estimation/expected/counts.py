"""The cases found beside those that should be there: by earlier years, by population, or by a rate from elsewhere."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, expit, gammaincinv, softmax, stdtrit

from estimation.intervals import normal_quantile
from estimation.result import Interval
from estimation.units.cells import Flags, Floats, ratio

FALSE_FALL, FALSE_SHORTFALL = 0.1, 0.04
"""Each test's allowance for false alerts, as a share of steady audits. The benchmark holds the rate that results."""
SHARED_FALL, SHARED_SHORTFALL = 0.07, 0.015
"""The same where an audit makes both tests."""
SUGGESTIVE = 0.025
"""A population can help to prove a fall only where the unit's own years give so few cases less than this chance."""
STRICT_LEVEL = 0.99
"""The whole register falls short when its interval at this level does."""
NOTABLE, NOTABLE_IN_REGISTER = 0.8, 0.9
"""However clear it is, a shortfall needs no alert unless the cases are at most this share of those expected."""
TWO_LOOKS = 1.3
"""A period, and the same with the quarters after it, overlap so far that they count as about this many tests."""
SPREADS = np.array([0, *(0.025 * 2 ** (np.arange(9) / 2))])
"""How far units may truly differ from what is expected of them, as a share of it: from none to 40%."""
WANDERING, DIFFERING = np.log([9] + [1] * 9), np.log([0.01] * 3 + [1] * 7)
"""Before any data: a unit is as likely as not to keep to its own past, while populations differ by 5% or more."""
OUTLIERS, OUTLYING_SPREAD = 0.03, 0.5
UNLIKE, UNLIKE_SPREAD = 0.2, 0.3
"""The share of units whose population is presumed a poor guide to their cases, and how poor."""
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
        tests = max(int(np.count_nonzero(self.cases >= FEWEST_EXPECTED)), 1)
        return (self.chance < false_share / tests) & (found <= NOTABLE * self.cases)


def by_history(
    found: Floats, arrived: Floats, earlier: Floats, counted: Flags, later: Floats, by_people: Floats
) -> tuple[Expected, Flags]:
    """What each unit's earlier years and the other units' trend lead one to expect, and which units fell.

    `earlier` is units × years, of which those `counted` are used. `arrived` is the share of a unit's cases that is in.
    `later` are its cases since the period, or NaN: a fall that goes on in them is the easier to prove.
    `by_people` are the cases due to its population, in any scale, or 0. They weigh in the proof, not in the number.
    """
    past, years = (earlier * counted).sum(axis=1), counted.sum(axis=1)
    # A unit that lacks some years must not gain or lose by the register's growth over them.
    sizes = earlier[counted.all(axis=1)].sum(axis=0) + 1
    # How far each earlier year strayed from the unit's others shows how much units wander when nothing is wrong.
    prior = WANDERING.copy()
    for cases, usable in zip(earlier.T, counted.T, strict=True):
        if (rows := usable & (past > cases) & (years > 1)).sum() > 2:
            others, among = (past - cases)[rows], years[rows]
            scatter = _Scatter.of(cases[rows], others / (among - 1), 1 / others)
            # Three years hold only two differences.
            prior += scatter.likelihood @ (1 - 1 / among)
    share = ratio(sizes.mean() * arrived, counted @ sizes)
    steadied, noise = _steadied(past, by_people * (counted @ sizes))
    looks = [(found, share)]
    if np.count_nonzero((known := ~np.isnan(later)) * past * share) > 2:
        looks.append((found + np.nan_to_num(later), share * known))
    allowance = (SHARED_FALL if by_people.any() else FALSE_FALL) / (TWO_LOOKS if len(looks) > 1 else 1)
    # Two units cannot say which of them has moved, so no rise is held against either.
    most = np.inf if len(found) > 2 else 1
    own = [_against_the_others(cases, past * part, 1 / past.clip(1), prior, most) for cases, part in looks]
    clear = np.zeros(len(found), dtype=bool)
    for (cases, part), alone in zip(looks, own, strict=True):
        helped = _against_the_others(cases, steadied * part, noise, prior, most).low(cases, allowance)
        clear |= helped & (alone.low(cases, allowance) | (alone.chance < SUGGESTIVE))
    return own[0], clear & (found <= NOTABLE * own[0].cases)


def _steadied(past: Floats, due: Floats) -> tuple[Floats, Floats]:
    """Each unit's earlier cases with some of their luck taken out, and their relative variance.

    They move towards what its population suggests: the further, the more closely the others follow theirs.
    """
    usual = _against_the_others(past, due, np.zeros(len(past)), np.zeros(len(SPREADS)))
    cases = usual.cases.clip(1e-9)
    squares, near = 4 * (np.sqrt(past / cases) - 1) ** 2, usual.doubt + 1 / cases
    far = near + UNLIKE_SPREAD**2
    alike = expit(np.log(1 / UNLIKE - 1) + (np.log(far / near) + squares / far - squares / near) / 2)
    weight = alike * (usual.cases > 0) / (1 + usual.doubt * cases)
    return past + weight * (cases - past), (1 - weight) / past.clip(1)


def by_population(
    found: Floats, due: Floats, found_longer: Floats, due_longer: Floats, with_history: bool
) -> tuple[Expected, Flags]:
    """What the other units' rate leads one to expect, and which units fall short. `due` is in any scale.

    One period seldom proves it of a small unit, so the evidence may come from a longer run of years.
    """
    none = np.zeros(len(found))
    period, longer = (
        _against_the_others(cases, people, none, DIFFERING)
        for cases, people in ((found, due), (found_longer, due_longer))
    )
    allowance = (SHARED_SHORTFALL if with_history else FALSE_SHORTFALL) / (TWO_LOOKS if (due_longer > due).any() else 1)
    clear = period.low(found, allowance) | longer.low(found_longer, allowance)
    return period, clear & (found <= NOTABLE * period.cases) & (period.cases > 0)


def standardised(cases: Floats, people: Floats) -> Floats:
    """Indirect standardisation. From units × kinds, each unit's cases at the rates that all units have together."""
    return people @ ratio(cases.sum(axis=0), people.sum(axis=0))


@dataclass(frozen=True, eq=False)
class _Scatter:
    """Spreads × units: the log likelihood of each unit's count, and its weight in the usual multiple of `due`."""

    likelihood: Floats
    weights: Floats

    @classmethod
    def of(cls, found: Floats, due: Floats, noise: Floats) -> "_Scatter":
        """The square root gives a count the same error whether it is high or low. Outliers lose their say."""
        usual = np.full((len(SPREADS), 1), np.median((found + 0.5) / (due + 0.5 * due.sum() / max(found.sum(), 1))))
        # One scale for the errors, so that the spreads' likelihoods can be compared.
        variances = 1 / (usual * due) + noise + SPREADS[:, None] ** 2
        for _ in range(3):
            squares = 4 * (np.sqrt((found + 0.25) / (usual * due)) - 1) ** 2
            ordinary, outlying = (
                np.log(share) - (squares / variance + np.log(variance)) / 2
                for share, variance in ((1 - OUTLIERS, variances), (OUTLIERS, variances + OUTLYING_SPREAD**2))
            )
            likelihood = np.logaddexp(ordinary, outlying)
            weights = (np.exp(ordinary - likelihood) + 1e-6) / variances
            usual = (weights @ (found / due) / weights.sum(axis=1)).clip(1e-9)[:, None]
        # The usual multiple was fitted to these counts, which makes them look a little closer than they are.
        return cls(likelihood - np.log((1 / variances).sum(axis=1, keepdims=True)) / 2 / len(found), weights)


def _against_the_others(found: Floats, due: Floats, noise: Floats, prior: Floats, most: float = np.inf) -> Expected:
    """`noise` is the relative variance of `due`, `prior` the log weights of SPREADS, and `most` a cap on the trend.

    Each unit is judged by the others alone, averaging over every spread between units that they leave possible.
    """
    cases, doubt, chance = np.zeros(len(found)), np.zeros(len(found)), np.ones(len(found))
    rows = due > 0
    if rows.sum() < 2 or not found[rows].any():
        return Expected(cases, doubt, chance)
    found, due, noise = found[rows], due[rows], noise[rows]
    scatter = _Scatter.of(found, due, noise)

    def of_the_others(figures: Floats) -> Floats:
        return np.asarray(figures.sum(axis=1, keepdims=True) - figures)

    belief, rest = softmax(prior[:, None] + of_the_others(scatter.likelihood), axis=0), of_the_others(scatter.weights)
    mean = due * (of_the_others(scatter.weights * found / due) / rest).clip(1e-9, most)
    shape = 1 / (noise + SPREADS[:, None] ** 2 + 1 / rest)
    # The negative binomial's mid-p.
    at_most, below = (betainc(shape, (found + more).clip(1), shape / (shape + mean)) for more in (1, 0))
    cases[rows], doubt[rows], chance[rows] = (
        (belief * figure).sum(axis=0) for figure in (mean, (1 / shape).clip(max=1), (at_most + below * (found > 0)) / 2)
    )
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
