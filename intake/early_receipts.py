"""Notifications that were received long before their case's date, which usually shows a mistyped year."""

import pandas as pd

from intake.sheets.headings import BIRTH, suggests
from register.notifications import Notifications
from register.settings import Settings

_SUSPICION = 90
"""Days by which a suspected case may be notified before it is diagnosed."""
_PREGNANCY = 300
_HALF_A_YEAR = 183
_END_OF_PREGNANCY = r"\b(edd|due|deliver\w*|outcome|termination|accouchement|parto|entbindung|bevalling)\b"
_DEATH = r"death|\b(died|dod|deces|obito|defuncion|overlijden)\b|sterbe|todes"
_START = r"diagnos|\b(dx|onset|lmp|incidence|conception)\b"
_COMMON = 0.2


def days_allowed(notifications: Notifications, settings: Settings) -> float:
    """An anomaly is notified before the birth, and any illness before the death."""
    if settings.quality.max_days_early is not None:
        return settings.quality.max_days_early
    heading, early = settings.columns.date or "", _days_early(notifications.rows).dropna()
    if suggests(heading, _DEATH):
        return float("inf")
    habitual = not suggests(heading, _START) and early.between(1, _PREGNANCY).mean() > _COMMON
    return _PREGNANCY if habitual or suggests(heading, BIRTH, _END_OF_PREGNANCY) else _SUSPICION


def received_early(notifications: Notifications, settings: Settings) -> pd.Series:
    """For each notification, whether it came sooner before its case's date than is natural for the register."""
    rows = notifications.rows
    early = _days_early(rows)
    if any(note.code == "month_unknown" for note in notifications.notes):
        # A year alone was put on 1 July.
        early -= _HALF_A_YEAR * ((rows["date"].dt.month == 7) & (rows["date"].dt.day == 1))
    return early > days_allowed(notifications, settings)


def _days_early(rows: pd.DataFrame) -> pd.Series:
    dates = rows["date"]
    if dates.isna().any():
        dates = dates.fillna(dates.groupby(rows["case"].where(rows["case"] >= 0)).transform("min"))
    return (dates - rows["received"]).dt.days
