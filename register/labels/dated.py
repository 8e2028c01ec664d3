"""An extract's notifications as delays in days."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from estimation.labels.timings import NEVER, Flags, Ints, Timings
from estimation.labels.wait import wait_from_labels
from register.counting import latest, usable
from register.notifications import SPONTANEOUS, Notifications
from register.settings import Settings

_EPOCH = 1970
# Any day from year 1 on is then positive, as `latest` needs.
_SHIFT = 1_000_000
_FEWEST_APART = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class Dated:
    """The usable notifications that have a date of receipt and a dated case. `rows` are their places in the extract."""

    rows: NDArray[np.intp]
    case: Ints
    source: Ints
    """The place among the `sources` primary ones. Every other source has a higher number."""
    unit: Ints
    day: Ints
    delay: Ints
    spontaneous: Flags
    sources: int
    unit_of_case: Ints
    """For every case number, dated or not, its unit's place among the extract's. -1 for none."""
    cases: int
    source_names: list[str]

    @classmethod
    def of(cls, notifications: Notifications, settings: Settings) -> "Dated":
        every = notifications.rows
        rows = np.flatnonzero(usable(every))
        received = _days(every["received"])
        # As in counting, where a case's notifications disagree the latest received wins.
        rows = rows[np.argsort(received[rows], kind="stable")]
        case = every["case"].to_numpy(np.int32)[rows]
        unit = latest(case, every["unit"].cat.codes.to_numpy()[rows]).astype(np.int32)
        day = latest(case, _days(every["date"])[rows]).astype(np.int32)[case]
        known = (day >= 0) & (received[rows] >= 0)
        cases = int(np.count_nonzero(np.bincount(case)))
        rows, case, day = rows[known], case[known], day[known]
        names = list(dict.fromkeys([*settings.source_names, *every["source"].cat.categories]))
        source = every["source"].cat.set_categories(names).cat.codes.to_numpy()[rows].astype(np.int32)
        spontaneous = (every["label"] == SPONTANEOUS).to_numpy()[rows]
        delay = received[rows] - day
        return cls(
            rows, case, source, unit[case], day - _SHIFT, delay, spontaneous, len(settings.sources), unit, cases, names
        )

    @cached_property
    def repeats(self) -> Flags:
        """Which came after the day on which their case was first heard of."""
        heard = np.full(len(self.unit_of_case), NEVER, dtype=np.int32)
        np.minimum.at(heard, self.case, self.delay)
        return self.delay > heard[self.case]

    @property
    def undated(self) -> float:
        """The share of the `cases` that are not here."""
        return float(1 - np.count_nonzero(np.bincount(self.case)) / max(self.cases, 1))

    @property
    def shows_order(self) -> bool:
        """Not so where all of a case's notifications carry one date, such as that of its registration."""
        further = len(self.case) - np.count_nonzero(np.bincount(self.case))
        return bool(np.count_nonzero(self.repeats) > _FEWEST_APART * further)

    @cached_property
    def taken(self) -> int:
        """The day of the extract. Not the very newest receipt, which one slip of the finger can put years ahead."""
        return int(np.quantile(self.day + self.delay, 0.998, method="lower")) if len(self.day) else 0

    @cached_property
    def timings(self) -> Timings:
        years = self.day.astype("datetime64[D]").astype("datetime64[Y]").astype(np.int32) + _EPOCH
        columns = (self.case, self.source, self.unit, years, self.delay, self.taken - self.day)
        case, source, unit, year, delay, age = (column[self.spontaneous] for column in columns)
        return Timings.of(case, source, unit, year, delay, age, self.sources)

    def wait_by_labels(self, source: int | None = None) -> int | None:
        answers = ~self.spontaneous & self.repeats
        return wait_from_labels(self.delay[answers if source is None else answers & (self.source == source)])


def _days(dates: pd.Series) -> Ints:
    days = dates.to_numpy().astype("datetime64[D]").astype(np.int64) + _SHIFT
    return np.where(dates.isna(), -1, days).astype(np.int32)
