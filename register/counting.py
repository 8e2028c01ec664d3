"""From notifications to cases, by the rules of counting."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from estimation.table import CaptureTable
from register.cases import Cases, alike
from register.notifications import SPONTANEOUS, Notifications
from register.period import NO_QUARTER
from register.settings import Settings
from register.text import UNKNOWN, spelling_key


def usable(rows: pd.DataFrame) -> NDArray[np.bool_]:
    """The rows that pass every error check. The others stop an audit or are set aside, and are never guessed."""
    readable = ~(rows["date_unreadable"] | rows["received_unreadable"])
    return np.asarray((rows["case"] >= 0) & rows["source"].notna() & rows["label"].notna() & readable)


def few_enough_faults(notifications: Notifications, settings: Settings) -> bool:
    """Whether the settings allow the rows that are not usable to be set aside."""
    faulty = ~usable(notifications.rows)
    return bool(faulty.sum() / max(len(faulty), 1) <= settings.quality.max_set_aside)


def quarters_of(dates: pd.Series) -> NDArray[np.int64]:
    """`period.quarter_of` for a whole column."""
    months = dates.to_numpy().astype("datetime64[M]").astype(np.int64)
    return np.where(dates.isna(), NO_QUARTER, months // 3 + 1970 * 4)


def build_cases(notifications: Notifications, settings: Settings) -> Cases:
    """Every case of the extract. Where a case's notifications disagree, the latest received wins."""
    kept = notifications.rows[usable(notifications.rows)]
    rows = kept.sort_values("received", kind="stable", na_position="first")
    case = pd.factorize(rows["case"])[0]
    spontaneous = np.asarray(rows["label"] == SPONTANEOUS)
    supplementary = tuple(source.name for source in settings.supplementary)

    columns = {
        "unit": _with_listed_units(_latest_category(case, rows["unit"]), settings),
        "quarter": latest(case, quarters_of(rows["date"])),
        "captured": _patterns(case, rows["source"], settings.source_names, spontaneous),
        "notified": _patterns(case, rows["source"], settings.source_names, np.ones_like(spontaneous)),
        "supplemented": _patterns(case, rows["source"], supplementary, spontaneous),
        "supplementary_notified": _patterns(case, rows["source"], supplementary, np.ones_like(spontaneous)),
        "only_solicited": np.bincount(case, spontaneous) == 0,
    }
    attributes = {
        name: _with_unknown(_latest_category(case, column.loc[rows.index]))
        for name, column in notifications.attributes.items()
    }
    first, counts = _kinds([*columns.values(), *attributes.values()], latest(case, rows["count"].to_numpy()))
    return Cases(
        sources=settings.source_names,
        supplementary=supplementary,
        groups=pd.DataFrame({"count": counts} | {name: values[first] for name, values in columns.items()}),
        attributes=pd.DataFrame(
            {name: values[first] for name, values in attributes.items()}, pd.RangeIndex(len(first))
        ),
    )


def capture_table(notifications: Notifications, settings: Settings) -> CaptureTable:
    """The table of all the extract's cases, in a fraction of the time that `build_cases` takes."""
    rows = notifications.rows.loc[usable(notifications.rows), ["case", "source", "label", "count"]]
    case = pd.factorize(rows["case"])[0]
    captured = _patterns(case, rows["source"], settings.source_names, np.asarray(rows["label"] == SPONTANEOUS))
    return CaptureTable.tally(settings.source_names, captured, latest(case, rows["count"].to_numpy()))


def case_details(notifications: Notifications) -> tuple[pd.DataFrame, pd.DataFrame]:
    """By case number, each case's `unit` and `date`; and its attributes."""
    rows = notifications.rows[usable(notifications.rows)].sort_values("received", kind="stable", na_position="first")
    cases = rows.groupby("case")[["unit", "date"]].last()
    return cases, notifications.attributes.loc[rows.index].groupby(rows["case"]).last().reindex(cases.index)


def latest(case: NDArray[np.integer], values: NDArray[np.integer]) -> NDArray[np.int64]:
    """Each case's last value that is not -1, the code for "empty"."""
    last_row = np.full(case.max(initial=-1) + 1, -1)
    filled = np.flatnonzero(values >= 0)
    np.maximum.at(last_row, case[filled], filled)
    return np.where(last_row >= 0, values[last_row], -1).astype(np.int64)


def _latest_category(case: NDArray[np.intp], column: pd.Series) -> pd.Categorical:
    values = pd.Categorical.from_codes(latest(case, column.cat.codes.to_numpy()), column.cat.categories)
    return values.remove_unused_categories()


def _patterns(
    case: NDArray[np.intp], source: pd.Series, names: tuple[str, ...], counted: NDArray[np.bool_]
) -> NDArray[np.int64]:
    """A bitwise `or`, so that several notifications from one source are one capture."""
    digit = {name: 1 << place for place, name in enumerate(reversed(names))}
    digits = np.array([digit.get(name, 0) for name in source.cat.categories], dtype=np.int64)
    numbers = np.zeros(case.max(initial=-1) + 1, dtype=np.int64)
    np.bitwise_or.at(numbers, case[counted], digits[source.cat.codes.to_numpy()[counted]])
    return numbers


def _with_listed_units(units: pd.Categorical, settings: Settings) -> pd.Categorical:
    seen = {spelling_key(unit) for unit in units.categories}
    unseen = {spelling_key(unit.name): unit.name for unit in settings.units if spelling_key(unit.name) not in seen}
    return units.add_categories(list(unseen.values()))


def _with_unknown(values: pd.Categorical) -> pd.Categorical:
    """No value, and the word itself in any spelling, are the one stratum `unknown`, which is shown last."""
    known = [value for value in values.categories if spelling_key(value) != UNKNOWN]
    return values.set_categories([*known, UNKNOWN]).fillna(UNKNOWN).remove_unused_categories()


def _kinds(columns: list, counts: NDArray[np.int64]) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
    """One case of each kind, and how many there are of that kind, in an order that says nothing of the extract's."""
    kind, first = alike(*(getattr(column, "codes", column) for column in columns))
    totals = np.bincount(kind, counts).astype(np.int64)
    return first[totals > 0], totals[totals > 0]
