"""The log of requests: which source was asked for which case, and when. No message here quotes a cell."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from estimation.errors import InputError
from estimation.result import Caveat
from intake.formats.any_file import read_sheet
from intake.sheets.paths import shown_name
from intake.sheets.problems import Problems, on_lines
from intake.sheets.sheet import Sheet
from intake.values.dates import read_dates
from intake.values.spellings import meanings
from register.file_options import FileOptions
from register.notifications import SOLICITED, SPONTANEOUS, Notifications
from register.settings import Settings
from register.text import code_key, spreadsheet_text

ASKED = "asked"


def case_headings(settings: Settings) -> list[str]:
    return list(settings.columns.case_parts)


def log_headings(settings: Settings) -> list[str]:
    return [*case_headings(settings), settings.columns.source or "source", ASKED]


def case_identifiers(notifications: Notifications, sheets: Sequence[Sheet], settings: Settings) -> pd.DataFrame:
    """For each case number, what the extract writes in the case columns."""
    rows = notifications.rows[["case", "file", "line"]].drop_duplicates("case")
    parts = []
    for sheet in sheets:
        own = rows[(rows["file"] == sheet.name) & (rows["case"] >= 0)]
        order = np.argsort(sheet.lines, kind="stable")
        places = order[np.searchsorted(sheet.lines, own["line"], sorter=order)]
        cells = {heading: np.asarray(sheet.column(heading)[places]) for heading in case_headings(settings)}
        parts.append(pd.DataFrame(cells, index=own["case"].to_numpy(), dtype="str"))
    return pd.concat(parts)


def read_log(settings: Settings) -> Sheet:
    path = settings.path(settings.requests.log or "")
    name, headings = shown_name(path, settings), log_headings(settings)
    if not path.exists():
        raise InputError(
            f"{settings.file.name}: `requests.log` names {settings.requests.log}, and there is no such file. Paths "
            "are relative to the settings file. `ascertain chase --record` starts a log."
        )
    log = read_sheet(path, None, FileOptions(), name, [source.name for source in settings.all_sources])
    if absent := [heading for heading in headings if not log.has(heading)]:
        raise InputError(
            f"{name}, line 1: the log of requests has no column headed {' or '.join(absent)}. Its first line must "
            f"name the columns {', '.join(headings)}."
        )
    return log


def with_requests(notifications: Notifications, identifiers: pd.DataFrame, settings: Settings) -> Notifications:
    """With each notification solicited that came on or after the day its source was asked for that case.

    So is one with no date of receipt: a register asks only those who have not told it.
    """
    log = read_log(settings)
    requests, notes = _requests(log, identifiers, settings)
    rows = notifications.rows
    first = requests.groupby(["case", "source"])[ASKED].min()
    asked = first.reindex(pd.MultiIndex.from_arrays([rows["case"], rows["source"]])).to_numpy()
    prompted = ~pd.isna(asked) & ~(rows["received"].to_numpy() < asked) & (rows["label"] == SPONTANEOUS)
    return replace(
        notifications,
        rows=rows.assign(label=rows["label"].mask(prompted, SOLICITED)),
        files=(*notifications.files, log.file),
        notes=(*notifications.notes, *notes),
        requests=requests,
    )


def _requests(log: Sheet, identifiers: pd.DataFrame, settings: Settings) -> tuple[pd.DataFrame, list[Caveat]]:
    *of_case, of_source, _ = log_headings(settings)
    names = {
        code_key(written): source.name
        for source in settings.all_sources
        for name in (source.name, *source.aliases)
        for written in (name, spreadsheet_text(name))
    }
    column, found = meanings(log, of_source, names)
    sources = np.array(found, dtype=object)[column.codes]
    cells = pd.DataFrame({heading: np.asarray(log.column(heading)) for heading in of_case}, dtype="str")
    [dates] = read_dates([(log, ASKED)], settings.date_format)
    faults = {
        "has no case": (cells == "").all(axis=1).to_numpy(),
        "has no source that the settings list": pd.isna(sources),
        f"has no whole, readable date under `{ASKED}`": np.isnat(dates.days) | dates.partial,
    }
    with Problems() as problems:
        for fault, rows in faults.items():
            if rows.any():
                problems.add(f"{log.name}, {on_lines(log.lines[rows])}: the request {fault}. Correct or remove it.")

    cases = _case_numbers(cells, identifiers)
    unmatched = on_lines(log.lines[cases < 0])
    if len(cases) and (cases < 0).all():
        raise InputError(
            f"{log.name}, {unmatched}: no case in the log of requests is in the extract. Write the identifiers "
            "exactly as the extract does, with any leading zeros, or check that this is the register's own log."
        )
    message = (
        f"{log.name}, {unmatched}: the case asked for is not in the extract, so the request was passed over. If the "
        "identifier is written differently there, the answer may be counted as spontaneous."
    )
    requests = pd.DataFrame({"case": cases, "source": sources, ASKED: dates.days})[cases >= 0]
    return requests, [Caveat("requests_unmatched", message)] if (cases < 0).any() else []


def _case_numbers(cells: pd.DataFrame, identifiers: pd.DataFrame) -> np.ndarray:
    """-1 for a case that the extract lacks. `chase` writes an apostrophe before what could be taken for a formula."""

    def keys(frame: pd.DataFrame) -> pd.DataFrame:
        return frame.apply(lambda column: column.str.replace(r"^'([=+@-])", r"\1", regex=True)).astype("str")

    known = keys(identifiers).set_axis(range(identifiers.shape[1]), axis=1)
    known = known.drop_duplicates().rename_axis("case").reset_index()
    asked = keys(cells).set_axis(range(cells.shape[1]), axis=1)
    return asked.merge(known, how="left")["case"].fillna(-1).to_numpy(np.int64)
