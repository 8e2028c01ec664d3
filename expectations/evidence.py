"""The tables that the expectations are held against, derived from the notifications."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from estimation.drift import beyond_chance
from estimation.units.succession import find_successions
from intake.early_receipts import received_early
from register.counting import quarters_of, usable
from register.labels.result import LabelReview
from register.notifications import SOLICITED, SPONTANEOUS, Notifications
from register.period import NO_QUARTER, last_day
from register.rare_values import Role
from register.settings import Settings
from register.settings.sources import Listed
from register.text import code_key

Subject = Literal["notifications", "cases", "sources", "quarters", "groups", "units"]


@dataclass(frozen=True, eq=False, repr=False)
class Evidence:
    """One table for each subject. Warnings rest on the `usable` rows alone, so that one fault is reported once."""

    notifications: Notifications
    settings: Settings
    usable: pd.DataFrame
    tables: dict[Subject, pd.DataFrame]
    review: LabelReview

    def rows_behind(self, subject: Subject, unexpected: NDArray[np.int64]) -> pd.DataFrame:
        """The notifications behind these entries of a subject's table."""
        if subject == "notifications":
            return self.notifications.rows.loc[unexpected]
        if subject == "cases":
            return self.usable[self.usable["case"].isin(unexpected)]
        if subject == "units":
            return self.usable[:0]
        flagged = self.tables[subject].loc[unexpected]
        if subject == "sources":
            return self.usable[self.usable["source"].isin(flagged["source"])]
        if subject == "groups":
            return _late_rows(self.usable, flagged)
        keys = pd.MultiIndex.from_arrays([self.usable["source"], self.usable["quarter"]])
        return self.usable[keys.isin(pd.MultiIndex.from_frame(flagged[["source", "quarter"]]))]


_FEWEST_FOR_A_SHARE = 10


def gather(notifications: Notifications, settings: Settings, review: LabelReview) -> Evidence:
    rows = notifications.rows[usable(notifications.rows)]
    rows = rows.assign(quarter=quarters_of(rows["date" if settings.columns.date else "received"]))
    attributes = notifications.attributes.loc[rows.index]
    rare = pd.DataFrame({f"rare_{role}": _withheld(notifications, rows, role) for role in ("unit", "attribute")})
    flags = rare.assign(received_early=received_early(notifications, settings)[rows.index]).astype("float32")
    tables: dict[Subject, pd.DataFrame] = {
        "notifications": _notifications(notifications.rows, rows, attributes, settings).join(flags),
        "cases": _cases(rows, attributes, rare, settings),
        "units": _units(rows, settings),
        "sources": _sources(rows, settings, review),
        "groups": _groups(rows, settings, review),
        "quarters": _label_drift(rows),
    }
    return Evidence(notifications, settings, rows, tables, review)


def _notifications(
    every: pd.DataFrame, rows: pd.DataFrame, attributes: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    received = (rows["received"] - pd.Timestamp(0)).dt.days
    unasked, asked = received.where(rows["label"] == SPONTANEOUS), received.where(rows["label"] == SOLICITED)
    first_unasked = unasked.groupby(rows["case"]).transform("min")
    first_asked = asked.groupby([rows["case"], rows["source"]], observed=True).transform("min")
    content = rows[["case", "source_text", "label", "unit", "date", "received"]]
    repeated = pd.concat([content, attributes], axis=1, ignore_index=True).duplicated()
    return pd.DataFrame(
        {
            "case": every["case"].where(every["case"] >= 0),
            "source": every["source"],
            "label": every["label"],
            "unreadable_dates": every["date_unreadable"].astype("int8") + every["received_unreadable"].astype("int8"),
            "days_after_first_spontaneous": asked - first_unasked,
            "days_after_solicitation": unasked - first_asked,
            "repeated": repeated.astype("float32"),
            "outside_service": _outside_service(rows, "source", settings.all_sources).astype("float32"),
            "outside_unit_service": _outside_service(rows, "unit", settings.units).astype("float32"),
        },
        index=every.index,
    )


def _outside_service(rows: pd.DataFrame, column: str, listed: Sequence[Listed]) -> pd.Series:
    outside = pd.Series(False, index=rows.index)
    for one in listed:
        if one.start:
            outside |= (rows[column] == one.name) & (rows["date"] < pd.Timestamp(one.start))
        if one.until:
            outside |= (rows[column] == one.name) & (rows["date"].dt.floor("D") > pd.Timestamp(one.until))
    return outside


def _withheld(notifications: Notifications, rows: pd.DataFrame, role: Role) -> pd.Series:
    there = pd.Series(False, index=rows.index)
    for withheld in notifications.withheld:
        if withheld.role == role:
            there |= withheld.among(rows)
    return there


def distinct_values(case: pd.Series, column: pd.Series) -> pd.Series:
    """For each case: 0 with no value, 1 with one, 2 with more."""
    codes = column.cat.codes if isinstance(column.dtype, pd.CategoricalDtype) else column
    by_case = codes.where(column.notna()).groupby(case)
    lowest, highest = by_case.min(), by_case.max()
    return lowest.notna().astype("int8") + (lowest < highest).astype("int8")


def _cases(rows: pd.DataFrame, attributes: pd.DataFrame, rare: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    case = rows["case"]
    table = (rows["label"] == SPONTANEOUS).groupby(case).sum().to_frame("spontaneous")
    # A column that the settings do not name cannot be wrong, which an empty cell here says to an expectation.
    table["units"] = distinct_values(case, rows["unit"]) if settings.columns.unit else np.nan
    table["quarters"] = (
        distinct_values(case, rows["quarter"].where(rows["date"].notna())) if settings.columns.date else np.nan
    )
    values = pd.DataFrame({name: distinct_values(case, column) for name, column in attributes.items()}, table.index)
    table["most_values"], table["fewest_values"] = values.max(axis=1).astype(float), values.min(axis=1).astype(float)
    # A value that was withheld has a warning of its own, and is not also called empty.
    for column, flag in (("units", "rare_unit"), ("fewest_values", "rare_attribute")):
        table.loc[table.index.isin(case[rare[flag]]) & (table[column] == 0), column] = 1
    return table.rename_axis(None)


def _units(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """A unit that `stops` with no `until` in the settings has the `heirs` that start on about that `day`."""
    names, listed = rows["unit"].cat.categories, settings.units_by_name
    table = pd.DataFrame({"unit": names, "stops": 0, "day": 0})
    heirs: list[tuple[str, ...]] = [()] * len(names)
    dated = rows.loc[rows["unit"].notna() & rows["date"].notna(), ["case", "unit", "date", "count"]]
    dated = dated.drop_duplicates(["case", "unit"])
    days = dated["date"].to_numpy().astype("datetime64[D]").astype(np.int64)
    for succession in find_successions(dated["unit"].cat.codes.to_numpy(np.int64), days, dated["count"].to_numpy()):
        for place in succession.ending:
            if not ((unit := listed.get(code_key(names[place]))) and unit.until):
                table.loc[place, ["stops", "day"]] = 1, succession.day
                heirs[place] = tuple(names[list(succession.beginning)])
    return table.assign(heirs=pd.Series(heirs, dtype=object))


def _sources(rows: pd.DataFrame, settings: Settings, review: LabelReview) -> pd.DataFrame:
    captures = rows.loc[(rows["label"] == SPONTANEOUS) & (rows["count"] > 0), "source"].value_counts()
    names = list(settings.source_names)
    table = pd.DataFrame({"source": names, "captures": [int(captures.get(name, 0)) for name in names]})
    return table.assign(repeats=table["source"].isin([source.source for source in review.repeating]).astype("int8"))


def _groups(rows: pd.DataFrame, settings: Settings, review: LabelReview) -> pd.DataFrame:
    """The doubted groups of notifications, and then each other source and unit, whose `chance` is 1."""
    named = {"source": settings.source_names, "unit": rows["unit"].cat.categories}
    others = [{"kind": kind, "name": name, "chance": 1.0} for kind, names in named.items() for name in names]
    return pd.DataFrame([*map(vars, review.doubts), *others]).drop_duplicates(["kind", "name"], ignore_index=True)


def _late_rows(rows: pd.DataFrame, groups: pd.DataFrame) -> pd.DataFrame:
    """Those of the sources and units among the groups, where there are any: they say more than the whole register."""
    named = groups[groups["kind"].isin(["source", "unit"])]
    rows = rows[rows["label"] == SPONTANEOUS]
    late = pd.Series(False, rows.index)
    delay = (rows["received"] - rows["date"]).dt.days
    for group in (named if len(named) else groups).to_dict("records"):
        within = (delay >= group["start"]) & ~(delay >= group["end"])
        if group["kind"] == "year":
            within &= rows["date"].dt.year == int(group["name"])
        elif group["kind"] != "register":
            within &= rows[group["kind"]] == group["name"]
        late |= within
    return rows[late]


def _label_drift(rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each source and quarter. `jump` is the change in share, or 0 where chance could explain it."""
    dated = rows[rows["quarter"] != NO_QUARTER]
    solicited = dated["label"] == SOLICITED
    table = solicited.groupby([dated["source"], dated["quarter"]], observed=True).agg(["mean", "size"]).reset_index()
    table = table[table["size"] >= _FEWEST_FOR_A_SHARE].rename(columns={"mean": "share"}).reset_index(drop=True)
    before = table.groupby("source", observed=True)[["quarter", "share", "size"]].shift()

    change = table["share"] - before["share"]
    real = beyond_chance(table["share"], table["size"], before["share"], before["size"])

    # Requests go out months after a case, so the newest quarters are short of solicited notifications by nature.
    wait = (dated["received"] - dated["date"])[solicited].median()
    if pd.notna(wait):
        settled = (rows["received"].max() - wait).date()
        real &= (change > 0) | np.array([last_day(quarter) <= settled for quarter in table["quarter"]], dtype=bool)
    return table.assign(
        earlier_quarter=before["quarter"], earlier_share=before["share"], jump=change.abs().where(real, 0.0)
    )
