"""The linked lists as an extract: one row for each notification, with no personal field."""

import codecs
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from register.notifications import Notifications
from register.settings import Settings
from register.text import spelling_key, spreadsheet_text

_FIRST_HEADINGS = ("case_id", "source", "origin")


def extract_bytes(
    notifications: Notifications, identifiers: Sequence[str], settings: Settings, dated_by_birth: bool
) -> bytes:
    """`identifiers` has one for each case number. A cell that would fail a quality check still does."""
    rows = notifications.rows
    if dated_by_birth:
        # An audit needs the quarter only, and the day would be a date of birth.
        rows = rows.assign(date=rows["date"].dt.to_period("Q").dt.start_time)
    cases = [identifiers[number] if number >= 0 else "" for number in rows["case"].tolist()]
    origins = [f"{file} line {line}" for file, line in zip(rows["file"].tolist(), rows["line"].tolist(), strict=True)]
    columns = dict(zip(_FIRST_HEADINGS, (cases, _texts(rows["source"]), origins), strict=True))
    if notifications.labelled:
        columns["label"] = _texts(rows["label"].astype(object).fillna(rows["label_text"].astype(object)))
    if settings.columns.unit:
        columns["unit"] = _texts(rows["unit"])
    for role in ("date", "received"):
        if getattr(settings.columns, role):
            columns[role] = _texts(rows[role].dt.strftime("%Y-%m-%d").mask(rows[f"{role}_unreadable"], "unreadable"))
    for name, values in notifications.attributes.items():
        taken = spelling_key(str(name)) in columns
        columns[f"{name}_attribute" if taken else str(name)] = _texts(values)
    safe = {spreadsheet_text(heading): list(map(spreadsheet_text, cells)) for heading, cells in columns.items()}
    return pd.DataFrame(safe).to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def is_linked_extract(path: Path) -> bool:
    start = ",".join(_FIRST_HEADINGS).encode()
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(100).removeprefix(codecs.BOM_UTF8).startswith(start)
    except (OSError, ValueError):
        return False


def _texts(column: pd.Series) -> list[str]:
    return column.astype(object).fillna("").tolist()
