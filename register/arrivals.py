"""How far each source's notifications have caught up, judged by how long its earlier ones took."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from register.notifications import SPONTANEOUS
from register.period import first_day, quarter_of

SETTLED_SHARE = 0.8
"""A quarter is settled when this share of its notifications should have arrived."""
SLOW_DAYS = 30
"""A unit is slow when its notifications take this much longer, on average, than the source's do."""
FEWEST_DELAYS = 5
DAYS_IN_QUARTER = 91


@dataclass(frozen=True)
class Arrivals:
    """The newest settled quarter of each source, and of each unit and source where the unit is slow."""

    settled: dict[str, int]
    slow: dict[tuple[str, str], int]


def arrivals(rows: pd.DataFrame) -> Arrivals:
    """From the rows of `Notifications`. A source with too few dates of receipt is left out."""
    known = (rows["label"] == SPONTANEOUS) & (rows["received"] >= rows["date"])
    dated = rows.loc[known, ["source", "unit", "date", "received"]]
    if dated.empty:
        return Arrivals({}, {})
    # Not the very newest date, which one slip of the finger can put years ahead.
    taken = dated["received"].quantile(0.998, interpolation="lower").date()
    dated = dated.assign(delay=(dated["received"] - dated["date"]).dt.days)
    settled, slow = {}, {}
    for source, told in dated.groupby("source", observed=True):
        # The long delays of the newer cases cannot have been seen yet.
        older = told[told["date"] <= told["date"].median()]
        if len(older) < FEWEST_DELAYS:
            continue
        settled[str(source)] = _newest_settled(older["delay"], taken)
        by_unit = older.groupby("unit", observed=True)["delay"]
        behind = (by_unit.mean() > older["delay"].mean() + SLOW_DAYS) & (by_unit.size() >= FEWEST_DELAYS)
        for unit in behind.index[behind]:
            slow[unit, str(source)] = _newest_settled(by_unit.get_group(unit), taken)
    return Arrivals(settled, slow)


def _newest_settled(delays: "pd.Series[int]", taken: date) -> int:
    def arrived(quarter: int) -> float:
        days_of_cases = (taken - first_day(quarter)).days - delays.to_numpy()
        return float(np.clip(days_of_cases / DAYS_IN_QUARTER, 0, 1).mean())

    quarter = quarter_of(taken)
    while arrived(quarter) < SETTLED_SHARE and first_day(quarter).year > 1:
        quarter -= 1
    return quarter
