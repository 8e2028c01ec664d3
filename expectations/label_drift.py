"""How each source's share of solicited notifications moves from one quarter to the next."""

from statistics import NormalDist

import numpy as np
import pandas as pd

from register.notifications import SOLICITED
from register.period import NO_QUARTER, last_day

FALSE_ALARMS = 0.05
"""The chance, over all sources and quarters together, that steady labelling shows a change beyond chance."""
FEWEST_NOTIFICATIONS = 10


def label_drift(rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each source and quarter. `jump` is the change in share, or 0 where chance could explain it."""
    dated = rows[rows["quarter"] != NO_QUARTER]
    solicited = dated["label"] == SOLICITED
    table = solicited.groupby([dated["source"], dated["quarter"]], observed=True).agg(["mean", "size"]).reset_index()
    table = table[table["size"] >= FEWEST_NOTIFICATIONS].rename(columns={"mean": "share"}).reset_index(drop=True)
    before = table.groupby("source", observed=True)[["quarter", "share", "size"]].shift()

    change = table["share"] - before["share"]
    pooled = (table["share"] * table["size"] + before["share"] * before["size"]) / (table["size"] + before["size"])
    error = np.sqrt(pooled * (1 - pooled) * (1 / table["size"] + 1 / before["size"]))
    limit = NormalDist().inv_cdf(1 - FALSE_ALARMS / (2 * max(int(change.count()), 1)))
    real = change.abs() > limit * error

    # Requests go out months after a case, so the newest quarters are short of solicited notifications by nature.
    wait = (dated["received"] - dated["date"])[solicited].median()
    if pd.notna(wait):
        settled = (rows["received"].max() - wait).date()
        real &= (change > 0) | np.array([last_day(quarter) <= settled for quarter in table["quarter"]], dtype=bool)
    return table.assign(
        earlier_quarter=before["quarter"], earlier_share=before["share"], jump=change.abs().where(real, 0.0)
    )
