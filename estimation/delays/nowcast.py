"""How many cases of some dates are still to come, with limits from the method's own past errors.

A chain ladder gives the share of each date's cases that has arrived. The newest dates have too few cases to stand
alone, so a filter leans them on the dates before. The same is then done as at each earlier day, and set beside what
came: that is the idea of the R package baselinenowcast.
"""

from dataclasses import astuple, replace

import numpy as np
from scipy.special import gammaln, pdtr, stdtrit, xlogy

from estimation.delays.distribution import Floats, Ints, Receipts, between, delay_distribution
from estimation.delays.ladder import MOST_WEEKS, WEEK, Triangle, by_weekday
from estimation.result import Estimate, Interval

FEWEST_CASES, FEWEST_STEPS = 20, 3
MOST_REPLAYS = 100
MEMORIES = (0.25, 1.0, 4.0)
"""Half-lives of what is learnt of delays, as multiples of their 90th centile. The answers are averaged."""
WANDERINGS = np.array([0, *np.geomspace(1e-4, 1, 9)])
"""The variances, from step to step, of the logarithm of the number of cases, among which the filter chooses."""
USUAL_ERROR, USUAL_WEIGHT = 0.3, 2
"""Until a list has past errors of its own, it is taken to have made two of this size, in logarithms."""
ERROR_MEMORY = 2
"""The half-life of a past error, as a multiple of the 90th centile of delay."""
SLOWEST_DECAY = 0.5
CLOSED = 10
"""A list has ended when so many cases should have come in for the dates after its last."""


def still_to_come(receipts: Receipts, first: int | None, last: int | None, level: float, found: float = 0) -> Interval:
    """The cases dated from day `first` to day `last` that will yet be received. Empty where the receipts cannot tell.

    Without `last`, those dated up to today. Dates may stand for whole weeks, months, quarters or years. `found`
    counts those days' cases with and without a date of receipt: the second are taken to be as slow as the first.
    """
    dated = float(receipts.counts @ between(receipts.dates, first, last))
    if dated < found / 2:
        return Interval()
    answer, scale = _of_those_dated(receipts, first, last, level), max(found / max(dated, 1), 1)
    return Interval(*(None if figure is None else figure * scale for figure in astuple(answer)))


def _of_those_dated(receipts: Receipts, first: int | None, last: int | None, level: float) -> Interval:
    receipts = receipts.select(receipts.telling())
    if receipts.size < FEWEST_CASES or len(np.unique(receipts.received)) < FEWEST_STEPS:
        return Interval()
    first, last = int(receipts.dates.min()) if first is None else first, receipts.today if last is None else last
    if any(_spacing(_in_even_months(days)) % 28 == 0 for days in (receipts.dates, receipts.received)):
        first, last, today = _in_even_months(np.array([first, last, receipts.today])).tolist()
        receipts = Receipts(_in_even_months(receipts.dates), _in_even_months(receipts.received), receipts.counts, today)
    spacing, a_date = _spacing(receipts.dates), int(receipts.dates[0])
    grain, early = max(spacing, _spacing(receipts.received)), receipts.earliest_delay
    receipts = replace(receipts, dates=np.minimum(receipts.dates + early, receipts.received))
    distribution = delay_distribution(receipts)
    triangle = Triangle.of(receipts, distribution.quantile(0.9), grain) if distribution else None
    if distribution is None or triangle is None or triangle.steps < FEWEST_STEPS:
        return Interval()

    # A step that the two days cut counts by its share of what is outstanding.
    ages = np.arange(triangle.steps * triangle.step)[::-1].reshape(triangle.steps, -1)
    now = receipts.today - early
    outstanding = (1 - distribution.arrived(ages) + 1e-9) * ((now - ages - a_date) % spacing == 0) + 1e-18
    wanted = (outstanding * between(now - ages, first, last)).sum(axis=1) / outstanding.sum(axis=1)
    later_dates = (last - a_date) // spacing - (max(now, first - 1) - a_date) // spacing
    return _nowcast(triangle, wanted, max(later_dates, 0) * spacing / triangle.step, level)


def _in_even_months(days: Ints) -> Ints:
    """As if every month had 28 days, so that the same day of each month, or its last, comes at even steps."""
    dates = days.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    is_last = (days + 1).astype("datetime64[D]").astype("datetime64[M]") != months
    return months.astype(np.int64) * 28 + np.where(is_last, 27, np.minimum((dates - months).astype(np.int64), 26))


def _spacing(days: Ints) -> int:
    return max(int(np.gcd.reduce(days - days[0])), 1)


def _nowcast(triangle: Triangle, wanted: Floats, ahead: float, level: float) -> Interval:
    """`wanted` is each step's share in the answer, and `ahead` the steps after today that it also covers."""
    steps, today = triangle.steps, triangle.steps - 1
    back = np.arange(min(MOST_REPLAYS, 2 * steps // 3))
    days, rows = today - back, np.arange(steps)
    seen, age = triangle.by(days), days[:, None] - rows
    ladders = [triangle.ladder(days, memory * triangle.slow) for memory in MEMORIES]
    shares = np.mean([ladder.shares for ladder in ladders], axis=0)
    weekday, usual = rows % triangle.weekdays, shares[0].mean(axis=0)
    then = np.where(age < 0, 0, shares[back[:, None], weekday, age.clip(0)])
    sizes = _weekday_sizes(seen[0], then[0])[weekday] if triangle.weekdays > 1 else np.ones(steps)
    newest = int(np.flatnonzero(seen[0])[-1])
    cases, doubt, wandering = _smoothed(seen, then, sizes, _unevenness(triangle, shares[0]), newest)
    if today - newest > 1 and cases[0, newest] * then[0, newest + 1 :].sum() > CLOSED:
        wanted, ahead = wanted * (rows <= newest), 0

    due = wanted * cases[0] * (1 - then[0])
    unborn = ahead * cases[0, -1] / sizes[-1]
    expected = float(due.sum() + unborn)
    beyond = _beyond(usual, ladders[-1].reach) * float(wanted @ cases[0] + unborn)

    # Each earlier day is asked about the cases that were then as old as the wanted ones are now.
    asked = np.where(age < 0, 0, wanted[np.minimum(rows + back[:, None], today)])
    foretold = (asked * cases * (shares[:, weekday, age[0]] - then)).sum(axis=1)
    in_all = (asked * cases * (1 - then)).sum(axis=1)
    came = (asked * (seen[0] - seen)).sum(axis=1)
    past, evidence = _past_error(foretold[1:], came[1:], in_all[1:], triangle.slow)

    # What chance alone leaves unknown of the shares and of the numbers of cases.
    pull = np.cumsum((wanted * cases[0] * then[0])[::-1])
    of_shares = pull[:-1] ** 2 @ np.mean([ladder.variances for ladder in ladders], axis=0)[1:]
    of_cases = (due @ np.sqrt(doubt) + unborn * np.sqrt(doubt[-1] + wandering * ahead / 3)) ** 2
    chance = np.log1p((of_shares + of_cases) / (expected + 1) ** 2)
    variance = (evidence * max(past, chance) + USUAL_WEIGHT * (USUAL_ERROR**2 + chance)) / (evidence + USUAL_WEIGHT)

    # Cases that were expected a little while ago, and have not come, are as likely to be held up as not to exist.
    earlier = (seen + cases * (1 - then) - seen[0])[1 : max(triangle.slow // 3, 1) + 1] @ wanted
    held_up = np.log1p(max(earlier.mean() - due.sum(), 0) / (expected + 3)) / 2
    return _limits(expected, beyond, float(np.sqrt(variance + held_up**2)), evidence + 2 * USUAL_WEIGHT, level)


def _unevenness(triangle: Triangle, shares: Floats) -> float:
    """How far beyond chance the share arrived differs between dates, as the correlation within one date's cases."""
    rows = np.arange(triangle.steps)[-MOST_REPLAYS:]
    age, half = triangle.steps - 1 - rows, int(np.searchsorted(shares.mean(axis=0), 0.25))
    rows, age = rows[age > half], age[age > half]
    weekday = rows % triangle.weekdays
    cases, share = triangle.arrived[rows, age], shares[weekday, half] / shares[weekday, age].clip(1e-9)
    variance = cases * share * (1 - share)
    excess = ((triangle.arrived[rows, half] - cases * share) ** 2 - variance).sum()
    return float(np.clip(excess / max(variance @ (cases - 1), 1), 0, 1))


def _weekday_sizes(seen: Floats, shares: Floats) -> Floats:
    """How many times the cases of the week around it are dated on each weekday."""
    days = np.arange(WEEK // 2, len(seen) - WEEK // 2)[-MOST_WEEKS * WEEK :]
    cases, share = (np.convolve(each, np.ones(WEEK), "same")[days] for each in (seen, shares))
    return by_weekday(days, seen[days], shares[days] * cases / share.clip(1e-9)).clip(0.01)


def _smoothed(
    seen: Floats, shares: Floats, sizes: Floats, unevenness: float, newest: int
) -> tuple[Floats, Floats, float]:
    """Days × steps, the cases to expect; today's relative variances of them; and the wandering that fits best.

    A Kalman filter on a level that wanders, times each step's `sizes`. A step counts for less the smaller the
    share of it that has arrived.
    """

    def filtered(seen: Floats, shares: Floats, wandering: Floats) -> tuple[Floats, Floats, Floats]:
        levels, doubts, surprises = np.zeros((3, seen.shape[1], max(len(seen), len(wandering))))
        level, doubt = np.ones(levels.shape[1]), np.full(levels.shape[1], 1e3)
        for row, (count, share) in enumerate(zip(seen.T, shares.T, strict=True)):
            # The count and its share, as those of a Poisson count that would tell as much.
            worth = 1 / (1 + unevenness * level * sizes[row] * (1 - share))
            shape, mean = 1 / (doubt + wandering), level * sizes[row] * share * worth
            surprises[row] = _surprise(count * worth, mean, shape)
            level, doubt = level * (shape + count * worth) / (shape + mean), 1 / (shape + count * worth)
            levels[row], doubts[row] = level, doubt
        return levels.T, doubts.T, surprises.T

    surprises = filtered(seen[:1], shares[:1], WANDERINGS)[2][:, 1 : newest + 1]
    wandering = WANDERINGS[surprises[:, -MOST_REPLAYS:].sum(axis=1).argmin()]
    levels, doubts, _ = filtered(seen, shares, np.array([wandering]))
    return levels * sizes, doubts[0], float(wandering)


def _surprise(count: Floats, mean: Floats, shape: Floats) -> Floats:
    """Minus the negative binomial's log likelihood."""
    ways = gammaln(count + shape) - gammaln(shape) - gammaln(count + 1)
    return np.asarray(shape * np.log1p(mean / shape) - xlogy(count, (mean + 1e-12) / (mean + shape)) - ways)


def _beyond(shares: Floats, reach: int) -> float:
    """The cases with longer delays than the list is old enough to show, for each case within them.

    Each doubling of the delay is taken to bring less than the one before, in the ratio of the last two.
    """
    last, before = 1 - shares[reach // 2], shares[reach // 2] - shares[reach // 4]
    decay = min(last / before, SLOWEST_DECAY) if before > 0 else SLOWEST_DECAY
    return float(last * decay / (1 - decay))


def _past_error(foretold: Floats, came: Floats, in_all: Floats, slow: int) -> tuple[float, float]:
    """The mean square of the errors beyond chance, in logarithms, and how many separate errors it rests on."""
    matured = np.divide(foretold, in_all, out=np.zeros_like(foretold), where=in_all > 0)
    weights = matured * foretold / (foretold + 1 / USUAL_ERROR**2)
    if not weights.sum() > 0:
        return 0.0, 0.0
    excess = np.log((came + 1) / (foretold + 1)) ** 2 - foretold / (foretold + 1) ** 2
    lately = weights * 0.5 ** (np.arange(len(weights)) / (ERROR_MEMORY * slow))
    # Neighbouring days foretell much the same cases, and so make much the same error.
    return float(lately @ excess / lately.sum()), float(weights.sum() / max(slow / 2, 1))


def _limits(expected: float, beyond: float, spread: float, freedom: float, level: float) -> Interval:
    """Of a Poisson count whose mean is in doubt: `expected` by a log-t factor, `beyond` from none to twice as many."""
    grid = (np.arange(200) + 0.5) / 200
    errors = spread * stdtrit(freedom, grid)
    # Downwards the factor falls as a gamma's does, nearly to nothing: a backlog can clear, or an outbreak end.
    factors = np.where(errors < 0, (1 + errors / 3).clip(0) ** 3, np.exp(errors.clip(max=20)))
    # Half a case keeps a list that has shown no stragglers from ruling one out.
    means = ((expected + 0.5) * factors - 0.5).clip(0)[:, None] + beyond * np.linspace(0, 2, 5)
    limits = []
    for tail in ((1 - level) / 2, (1 + level) / 2):
        low, high = -1, int(2 * means.max() + 20)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if pdtr(middle, means).mean() >= tail else (middle, high)
        limits.append(float(high))
    estimate = expected + beyond
    return Interval(estimate, min(limits[0], estimate), max(limits[1], estimate))


def once_arrived(whole: Estimate, to_come: Interval) -> tuple[Interval, Interval]:
    """The missing cases that will stay lost, and the completeness that leaves.

    Both are empty where more are to come than are thought missing: overlaps cannot see a date with nothing in yet.
    """
    missing = whole.missing
    if missing.estimate is None or to_come.estimate is None or to_come.estimate >= missing.estimate:
        return Interval(), Interval()
    lost = missing.estimate - to_come.estimate
    # The two doubts are separate, so their distances add in squares.
    fewest, most = (
        None
        if limit is None
        else max(lost + side * np.hypot(limit - missing.estimate, (late or 0) - to_come.estimate), 0)
        for side, limit, late in ((-1, missing.lower, to_come.upper), (1, missing.upper, to_come.lower))
    )
    found = whole.found + to_come.estimate
    limits = [None if cases is None else float(cases) for cases in (lost, fewest, most)]
    estimate, upper, lower = (None if cases is None else found / (found + cases) for cases in limits)
    return Interval(*limits), Interval(estimate, lower, upper)
