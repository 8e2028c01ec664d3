"""Which sources to ask for which cases: only once it is clear that they will not tell by themselves."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from estimation.labels.unprompted import Unprompted
from intake.summary import Read
from register.counting import build_cases, case_details, quarters_of
from register.labels.dated import Dated
from register.labels.mending import with_repeating_as_supplementary
from register.labels.review import review_labels, unprompted_delays
from register.notifications import Notifications
from register.settings import Settings
from register.settings.sources import Source
from results.units.scope import find_scope


@dataclass(frozen=True)
class SourceChase:
    """Its `overdue` cases are at least `after_days` old. Those `waiting` may still come. With no day, all wait."""

    source: str
    after_days: int | None
    overdue: int
    waiting: int
    already_asked: int


@dataclass(frozen=True)
class Chased:
    """What `chase` did, in counts alone. `files` has the number of requests in each list."""

    folder: str
    as_of: date
    cases: int
    requests: int
    files: dict[str, int]
    sources: tuple[SourceChase, ...]
    recorded_in: str | None
    read: Read


@dataclass(frozen=True, eq=False, repr=False)
class Overdue:
    """`requests` has the `case` number, its `unit` and `date`, and the `source` to ask. The oldest come first."""

    requests: pd.DataFrame
    sources: tuple[SourceChase, ...]
    as_of: date


def find_overdue(notifications: Notifications, settings: Settings, quarters: range | None, today: date) -> Overdue:
    """Silence counts only up to the day of the extract, since what came later is not in it."""
    review, dated = review_labels(notifications, settings), Dated.of(notifications, settings)
    as_of, days = today, [settings.requests.after_days] * len(settings.sources)
    if len(dated.timings):
        as_of = min(today, np.datetime64(dated.taken, "D").item())
        usual = Unprompted.of(dated.timings, review.wait).due
        learnt = [usual if delays.due is None else delays.due for delays in unprompted_delays(review, dated)]
        days = [max((day for day in pair if day is not None), default=None) for pair in zip(days, learnt, strict=True)]

    cases, attributes = case_details(notifications)
    chosen = cases["date"].notna() if quarters is None else np.isin(quarters_of(cases["date"]), quarters)
    cases, attributes = cases[chosen], attributes[chosen]
    ages = (pd.Timestamp(as_of) - cases["date"]).dt.days.to_numpy()
    zeros = find_scope(build_cases(notifications, settings), settings.sources).zeros
    primary = with_repeating_as_supplementary(settings, review).sources
    requests, sources = [], []
    for source, day in zip(settings.sources, days, strict=True):
        if source not in primary:
            continue
        silent = _in_service(source, cases["date"]) & ~_named(notifications.rows, source, cases.index)
        for zero in (zero for zero in zeros if zero.source == source.name):
            silent &= ~attributes[zero.attribute].isin(zero.values).to_numpy()
        asked = silent & _named(notifications.requests, source, cases.index)
        overdue = silent & ~asked & (day is not None and ages >= day)
        requests.append(cases[overdue].assign(source=source.name))
        counts = (int(flags.sum()) for flags in (overdue, silent & ~asked & ~overdue, asked))
        sources.append(SourceChase(source.name, day, *counts))
    listed = pd.concat(requests).rename_axis("case").reset_index().sort_values(["date", "case"], kind="stable")
    return Overdue(listed, tuple(sources), as_of)


def _in_service(source: Source, dates: pd.Series) -> NDArray[np.bool_]:
    days = dates.to_numpy().astype("datetime64[D]")
    return (days >= np.datetime64(source.start or date.min)) & (days <= np.datetime64(source.until or date.max))


def _named(rows: pd.DataFrame | None, source: Source, cases: pd.Index) -> NDArray[np.bool_]:
    return cases.isin([] if rows is None else rows.loc[rows["source"] == source.name, "case"])
