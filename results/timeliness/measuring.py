"""From an extract's dates of receipt to its timeliness."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from estimation.delays.distribution import (
    STRAY_SHARE,
    DelayDistribution,
    Ints,
    Receipts,
    between,
    day_number,
    day_of,
    delay_distribution,
    last_receipt,
)
from estimation.delays.nowcast import still_to_come
from estimation.delays.slowness import FEWEST_DELAYS, find_slow
from register.labels.dated import Dated
from register.labels.result import LabelReview
from register.notifications import Notifications
from register.period import Period, last_day, quarter_of
from register.settings import Settings
from results.timeliness.result import IMMATURE, SourceDelay, Timeliness, UnitDelay

SETTLED_SHARE = 0.8
"""A quarter is settled when this share of its notifications should have arrived."""
LATE_DAYS = 30
"""A source is late at a unit when its notifications there take this much longer, on average."""
DAYS_IN_QUARTER, DAYS_IN_MONTH = 91, 30.44
MOST_MONTHS, MOST_LAG = 60, 40


@dataclass(frozen=True, eq=False, repr=False)
class _Told:
    """Notifications, with the number of each one's unit and source."""

    receipts: Receipts
    unit: Ints
    source: Ints

    def select(self, rows: np.ndarray) -> "_Told":
        return _Told(self.receipts.select(rows), self.unit[rows], self.source[rows])

    def by_unit(self, units: int) -> list[Receipts]:
        order = np.argsort(self.unit, kind="stable")
        return [
            self.receipts.select(rows) for rows in np.split(order, np.searchsorted(self.unit[order], range(units)))
        ][1:]


def measure_timeliness(
    notifications: Notifications, found: int, period: Period, settings: Settings, labels: LabelReview | None = None
) -> Timeliness | None:
    """`found` is the period's cases. None without dates of receipt, or when all are of one day or two."""
    dated = Dated.of(notifications, settings)
    received = dated.day + dated.delay
    if len(np.unique(received)) < 3:
        return None
    counts = notifications.rows["count"].to_numpy(float)[dated.rows]
    told = _Told(Receipts(dated.day, received, counts, last_receipt(received)), dated.unit, dated.source)
    # The rows are in the order of receipt, so a case's first row is its first notification.
    heard = told.select(np.unique(dated.case, return_index=True)[1])
    first, last = (day_number(day) if day else None for day in (period.start, period.end))
    to_come = still_to_come(heard.receipts, first, last, settings.level, found)

    def of_the_time(rows: _Told) -> _Told:
        return rows.select(rows.receipts.telling() & between(rows.receipts.dates, None, last))

    heard, units = of_the_time(heard), list(notifications.rows["unit"].cat.categories)
    everyone = delay_distribution(heard.receipts, first)
    if everyone is None:
        return None
    slowness = find_slow(heard.receipts, heard.unit, heard.source, len(units), first)
    usual = delay_distribution(heard.receipts.select(~np.append(slowness.behind, False)[heard.unit]), first) or everyone
    ages = heard.receipts.today - np.arange(*_ends(heard.receipts, first, last))
    usually_arrived = float(usual.arrived(ages).mean())

    def unit_delay(place: int, receipts: Receipts) -> UnitDelay:
        own = delay_distribution(receipts, first) if receipts.size >= FEWEST_DELAYS else None
        if own is None or not slowness.behind[place]:
            return UnitDelay(units[place], *_centiles(own), False, usually_arrived)
        # A unit may have slowed only lately, which its earlier cases would hide.
        lately = delay_distribution(receipts.select(between(receipts.dates, first, None))) or own
        slowest = min(own, lately, key=lambda each: (round(each.arrived(ages).mean(), 3), -each.quantile(0.5)))
        slow = bool(slowness.slow[place]) and slowest.quantile(0.5) > usual.quantile(0.5)
        wait = _wait_at(units[place], labels)
        past_the_wait = slow and wait is not None and slowest.arrived(wait) < SETTLED_SHARE * usual.arrived(wait)
        arrived = min(float(slowest.arrived(ages).mean()), usually_arrived)
        return UnitDelay(units[place], *_centiles(slowest), slow, arrived, True, bool(past_the_wait))

    by_unit = [unit_delay(place, receipts) for place, receipts in enumerate(heard.by_unit(len(units)))]
    unasked = dated.spontaneous & told.receipts.telling()
    if labels and labels.by_dates == "everywhere" and labels.wait is not None:
        # A late repeat may be an answer, which says nothing of the source's own pace. A case's first is none.
        unasked &= ~(dated.repeats & (dated.delay >= labels.wait))
    months = np.arange(min(max(everyone.quantile(0.995) / DAYS_IN_MONTH + 2, 4), MOST_MONTHS + 1))
    return Timeliness(
        as_of=day_of(heard.receipts.today),
        still_to_come=to_come,
        immature=(due := to_come.estimate or 0) >= max(IMMATURE * (found + due), 1),
        median=everyone.quantile(0.5),
        p90=everyone.quantile(0.9),
        usual_median=usual.quantile(0.5),
        usually_arrived=usually_arrived,
        arrived_by_month=tuple(everyone.arrived(np.rint(months * DAYS_IN_MONTH).astype(int)).tolist()),
        lag_quarters=_lag_called_for(everyone, settings.period.quarters),
        sources=tuple(
            _source_delay(name, told.select(unasked & (told.source == place)), by_unit, first)
            for place, name in enumerate(dated.source_names)
            if name in {source.name for source in settings.all_sources}
        ),
        units=tuple(by_unit),
    )


def _wait_at(unit: str, labels: LabelReview | None) -> int | None:
    """The days after which the unit's notifications are no captures, if it is counted by the dates."""
    if labels and (labels.by_dates == "everywhere" or (labels.by_dates and unit in labels.doubted_units)):
        return labels.wait
    return None


def _ends(receipts: Receipts, first: int | None, last: int | None) -> tuple[int, int]:
    if first is None or last is None:
        first, last = (receipts.quantile(receipts.dates, share) for share in (STRAY_SHARE, 1 - STRAY_SHARE))
    return first, last + 1


def _centiles(distribution: DelayDistribution | None) -> tuple[int | None, int | None]:
    return (distribution.quantile(0.5), distribution.quantile(0.9)) if distribution else (None, None)


def _source_delay(name: str, told: _Told, units: list[UnitDelay], since: int | None) -> SourceDelay:
    receipts = told.receipts
    distribution = delay_distribution(receipts, since) or delay_distribution(receipts)
    if distribution is None or receipts.size < 2 * FEWEST_DELAYS:
        return SourceDelay(name, None, None)
    late, mean = {}, np.average(receipts.delays, weights=receipts.counts)
    for unit, own in zip(units, told.by_unit(len(units)), strict=True):
        longer = own.size >= FEWEST_DELAYS and np.average(own.delays, weights=own.counts) > mean + LATE_DAYS
        if (longer or unit.slow) and (there := delay_distribution(own, since) or delay_distribution(own)):
            late[unit.unit] = _settled(there, receipts.today)
    return SourceDelay(name, *_centiles(distribution), _settled(distribution, receipts.today), late)


def _settled(distribution: DelayDistribution, today: int) -> date:
    quarter = quarter_of(day_of(today))
    while quarter > 4 and (
        distribution.arrived(today - day_number(last_day(quarter)) + np.arange(DAYS_IN_QUARTER)).mean() < SETTLED_SHARE
    ):
        quarter -= 1
    return last_day(quarter)


def _lag_called_for(distribution: DelayDistribution, quarters: int) -> int:
    """For an audit on the first day that such a lag allows."""
    ages = np.arange(quarters * DAYS_IN_QUARTER) + 1
    mature = (
        lag for lag in range(MOST_LAG) if distribution.arrived(ages + lag * DAYS_IN_QUARTER).mean() > 1 - IMMATURE
    )
    return next(mature, MOST_LAG)
