"""The chain ladder: the share of each date's cases that has arrived, allowing for the day of the week."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from estimation.delays.distribution import FEWEST_BEFORE, Floats, Ints, Receipts

MOST_STEPS, STEPS_IN_A_DELAY = 400, 26
WEEK, FEWEST_WEEKS, MOST_WEEKS = 7, 3, 16
LEVEL_STEPS, OPENING_WEIGHT = 14, 0.01


@dataclass(frozen=True, eq=False)
class Ladder:
    """`shares` is days × weekdays of the case's date × delays, with one weekday where steps are not days.

    `variances` are of the logarithms of today's factors, which go up to `reach`.
    """

    shares: Floats
    variances: Floats
    reach: int


@dataclass(frozen=True, eq=False)
class Triangle:
    """`arrived[t, d]` counts the cases of step t that came within d steps. The last step ends today."""

    arrived: Floats
    step: int
    slow: int
    """The 90th centile of delay, in steps."""

    @classmethod
    def of(cls, receipts: Receipts, slow: int, grain: int) -> "Triangle":
        """Long steps are whole weeks counted back from today, so the day of the week plays no part in them."""
        grain = WEEK if grain == 1 and slow > 2 * STEPS_IN_A_DELAY else grain
        step = 1 if grain == 1 else grain * max(int(np.ceil(slow / grain / STEPS_IN_A_DELAY)), 1)
        dated, came = (receipts.today - receipts.dates) // step, (receipts.today - receipts.received) // step
        steps = min(int(dated.max()) + 1, MOST_STEPS)
        kept = dated < steps
        cells = np.bincount(((steps - 1 - dated) * steps + dated - came)[kept], receipts.counts[kept], steps**2)
        return cls(cells.reshape(steps, steps).cumsum(axis=1), step, max(round(slow / step), 2))

    @property
    def steps(self) -> int:
        return len(self.arrived)

    @property
    def weekdays(self) -> int:
        return WEEK if self.step == 1 and self.steps >= FEWEST_WEEKS * WEEK else 1

    def by(self, day: Ints) -> Floats:
        """Days × steps: the cases of each step that had come by each day."""
        age = day[:, None] - np.arange(self.steps)
        return np.where(age < 0, 0, self.arrived[np.arange(self.steps), age.clip(0, self.steps - 1)])

    @cached_property
    def _receipts(self) -> tuple[Floats, Floats]:
        """Days of receipt × delays: the cases that had come within each delay, and those that took just so long."""
        delays = np.arange(self.steps)
        dated = delays[:, None] - delays
        within = np.where(dated < 0, 0, self.arrived[dated.clip(0), delays])
        before = np.where((dated < 0) | (delays == 0), 0, self.arrived[dated.clip(0), delays - 1])
        # Where reporting began after the cases, as in an outbreak noticed late, the first receipts waited for it.
        began = int(within.any(axis=1).argmax())
        weights = np.where(delays < began + min(began, self.slow // 4 + 1), OPENING_WEIGHT, 1)[:, None]
        return weights * within, weights * (within - before)

    @cached_property
    def _pace(self) -> Floats:
        """Weekdays of receipt × delays: how many times the usual share comes in.

        One pattern serves all delays. Each of the first week, where a weekend tells most, may then depart from it.
        """
        if self.weekdays == 1:
            return np.ones((1, self.steps))
        days = np.arange(self.steps)[-MOST_WEEKS * WEEK :]
        within, took = (part[days, 1:] for part in self._receipts)
        usual = within * took.sum(axis=0) / within.sum(axis=0).clip(1e-9)
        pace = np.tile(by_weekday(days, took.sum(axis=1), usual.sum(axis=1))[:, None], self.steps)
        for delay in range(1, WEEK):
            pace[:, delay] *= by_weekday(days, took[:, delay - 1], usual[:, delay - 1] * pace[days % WEEK, delay])
        return pace

    @cached_property
    def _odd(self) -> Floats:
        """Days of receipt × delays: what came above twice the level of the days before, or fell below half of it.

        That is a backlog being cleared or building up. Each doubling of the delay is judged apart.
        """
        (within, took), delays = self._receipts, np.arange(self.steps)
        exposed = within * self._pace[delays % self.weekdays]
        usual = exposed * took.sum(axis=0) / exposed.sum(axis=0).clip(1e-9)
        kind = np.frexp(delays)[1]
        came, due = (np.add.reduceat(each, np.unique(kind, return_index=True)[1], axis=1) for each in (took, usual))
        ratios = np.divide(came, due, out=np.full_like(came, np.nan), where=due > 0)
        before = sliding_window_view(np.pad(ratios, ((LEVEL_STEPS, 0), (0, 0)), constant_values=np.nan), LEVEL_STEPS, 0)
        before = np.ma.masked_invalid(before[:-1])
        level = np.where(before.count(axis=2) >= FEWEST_BEFORE, np.ma.median(before, axis=2).filled(1), ratios)
        level = np.nan_to_num(level) * due
        chance = 3 * np.sqrt(level + 1)
        above = (came - 2 * level - chance).clip(0) / came.clip(1e-9)
        below = (level / 2 - chance - came).clip(0) / due.clip(1e-9)
        return np.asarray(took * above[:, kind] - usual * below[:, kind])

    def ladder(self, days: Ints, half_life: float) -> Ladder:
        """As each of `days` would have had it. Recent receipts weigh most, but a backlog is no news of the next."""
        (within, took), delays = self._receipts, np.arange(self.steps)
        ago = days[:, None] - delays
        weights = np.where(ago < 0, 0, 0.5 ** (ago.clip(0) / half_life))
        exposed = within * self._pace[delays % self.weekdays]
        at_risk, unweighted = weights @ exposed, took.sum(axis=0)
        judged = (ago >= 0) @ (within - took) >= FEWEST_BEFORE
        judged |= unweighted.cumsum() - unweighted < unweighted.sum() / 2
        ordinary = np.divide(weights @ (took - self._odd), at_risk, out=np.zeros_like(at_risk), where=at_risk > 0)
        # A backlog is one event in all the list's days, though few of them could have shown its longest delays.
        odd = self._odd.cumsum(axis=0)[days] / exposed.cumsum(axis=0)[days].clip(1e-9)
        hazards = judged * (ordinary + odd * (ago + 1) / (days[:, None] + 1)).clip(0)
        pace = self._pace[(np.arange(self.weekdays)[:, None] + delays) % self.weekdays, delays]
        stays = np.append(1 - (hazards[:, None] * pace)[..., 1:], np.ones((len(days), self.weekdays, 1)), axis=2)
        information = at_risk[0] ** 2 * (1 - hazards[0])
        variances = hazards[0] * (weights[0] ** 2 @ within) / np.where(information > 0, information, np.inf)
        shares = np.cumprod(stays.clip(0)[..., ::-1], axis=2)[..., ::-1]
        # A factor that rests on next to nothing would otherwise have a variance without bound.
        return Ladder(shares, variances.clip(max=1), int(np.flatnonzero(judged[0])[-1]))


def by_weekday(days: Ints, observed: Floats, expected: Floats) -> Floats:
    """Each weekday's observed over expected, drawn towards 1 as far as the weeks differ among themselves.

    So one backlog, cleared on a Tuesday, does not make a rule of Tuesdays.
    """
    known = expected > 0
    weekday, observed, expected = days[known] % WEEK, observed[known], expected[known]
    if len(weekday) < 2 * WEEK:
        return np.ones(WEEK)
    due = np.bincount(weekday, expected, WEEK)
    ratios = np.divide(np.bincount(weekday, observed, WEEK), due, out=np.ones(WEEK), where=due > 0)
    between = due @ (ratios - 1) ** 2 / (WEEK - 1)
    among = ((observed - ratios[weekday] * expected) ** 2).sum() / expected.mean() / (len(weekday) - WEEK)
    return np.asarray(1 + (ratios - 1) * (1 - among / between if between > among else 0))
