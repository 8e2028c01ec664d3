"""What was read, in the few figures by which a person sees at once that a file was misunderstood."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from estimation.table import CaptureTable
from intake.sheets.headings import BIRTH, suggests
from register.notifications import Notifications
from register.rare_values import first_and_last

if TYPE_CHECKING:
    from register.settings import Settings


@dataclass(frozen=True)
class Read:
    """The whole extract, whatever the period. A source's cases are those it told of, asked or unasked."""

    __pydantic_config__ = {  # noqa: RUF012 (as a ConfigDict it would import pydantic before it is needed)
        "populate_by_name": True,
        "alias_generator": lambda name: {"start": "from", "end": "to"}.get(name, name),
    }

    rows: int
    cases: int
    sources: dict[str, int]
    start: date | None = None
    end: date | None = None


def summary_of(notifications: Notifications, settings: "Settings") -> Read:
    """Rows that fail a check are counted as far as they were understood."""
    rows = notifications.rows
    case, count, source = rows["case"].to_numpy(), rows["count"].to_numpy(), rows["source"]

    def cases(among: np.ndarray) -> int:
        sizes = np.zeros(case.max(initial=0) + 1, dtype=np.int64)
        sizes[case[among]] = count[among]
        return int(sizes.sum())

    known, dates = case >= 0, rows["date"].dropna()
    start, end = span_of(dates, rows["case"][dates.index], settings.columns.date or "") if len(dates) else (None, None)
    # Linked lists also name the file of decisions among their files.
    names = set(rows["file"].cat.categories)
    return Read(
        rows=sum(file.rows for file in notifications.files if file.name in names),
        cases=cases(known),
        sources={one.name: cases(known & (source == one.name).to_numpy()) for one in settings.all_sources},
        start=start,
        end=end,
    )


def span_of(dates: pd.Series, case: pd.Series | None, heading: str) -> tuple[date, date]:
    """Without `case`, each date is another case's."""
    start, end = first_and_last(dates, dates.index.to_series() if case is None else case)
    if suggests(heading, BIRTH):
        # The first and the last are each one person's date of birth.
        return start.replace(day=1), end.replace(day=monthrange(end.year, end.month)[1])
    return start, end


def summary_of_table(table: CaptureTable, rows: int) -> Read:
    captures = (np.array(table.counts) @ table.patterns).tolist()
    return Read(rows, table.found, dict(zip(table.sources, map(int, captures), strict=True)))
