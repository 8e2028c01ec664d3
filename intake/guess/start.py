"""Writing the first settings of a register, after trying them on its extract."""

import os
import re
import shlex
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from estimation.errors import InputError
from intake.extract import read_extract
from intake.formats.any_file import read_sheet
from intake.guess.draft import draft
from intake.guess.extract import guess_settings
from intake.guess.result import Doubt, Guess, Started
from intake.sheets.problems import withheld_note
from register.file_options import FileOptions, date_order
from register.labels.review import shown_wait
from register.notifications import Notifications
from register.period import quarter_name, quarter_of, resolve_period
from register.settings import Settings
from register.settings.document import read_document
from register.settings.load import settings_from

_LONGEST_LAG = 400
_IF_REAL = {
    "source": ("sources", "add it to `sources` or `supplementary`; the audit stops until then", True),
    "label": ("labels", "add it to `labels`; the audit stops until then", True),
    "unit": ("columns", "list it under `units`, or it gets no report", False),
    "attribute": ("columns", "list it among the attribute's `values` under `attributes`", False),
}


def start_register(
    extract: Path, file: Path, file_options: FileOptions, date_format: str | None, today: date
) -> Started:
    """Write `file`, which must not exist, with the settings that the extract seems to need."""
    if os.path.lexists(file):
        raise _already_there(file)
    if date_format is not None:
        date_order(date_format)
    guess = guess_settings(read_sheet(extract, file_options=file_options))
    given = {
        key: value for key, value in (asdict(file_options) | {"date_format": date_format}).items() if value is not None
    }
    name = re.sub(r"[\W_]+", " ", extract.stem).strip() or "Register"
    path = _relative(extract, file)
    try:
        settings = settings_from(read_document(draft(guess, name, path, given).encode(), file.name).values, file)
        guess, period = _tried(guess, settings, read_extract(settings), today)
    except InputError as error:
        doubts = [Doubt("extract", f"The audit stops until this is settled. {text}", True) for text in error.problems]
        guess, period = replace(guess, doubts=(*doubts, *guess.doubts)), None
    _write_new(file, draft(guess, name, path, given))
    return Started(
        str(file), guess, shlex.join(["ascertain", "audit", str(file), *(["--period", period] if period else [])])
    )


def _relative(extract: Path, file: Path) -> str:
    """Relative where the two lie near each other, so that their folder can be moved."""
    extract, folder = extract.parent.resolve() / extract.name, file.parent.resolve()
    return Path(os.path.relpath(extract, folder) if extract.is_relative_to(folder.parent) else extract).as_posix()


def _tried(guess: Guess, settings: Settings, read: Notifications, today: date) -> tuple[Guess, str | None]:
    """Add what reading the extract showed, and name a period if the default one would not do."""
    doubts = [Doubt("extract", note.message) for note in read.notes]
    for withheld in read.withheld:
        setting, advice, grave = _IF_REAL[withheld.role]
        doubts.append(Doubt(setting, withheld_note(withheld, f"If it is real, {advice}.").message, grave))
    rows = read.rows
    faulty = int(
        ((rows["case"] < 0) | rows["source"].isna() | rows["date_unreadable"] | rows["received_unreadable"]).sum()
    )
    if faulty:
        message = f"{faulty:,} rows lack an identifier, a source or a readable date. `ascertain check` lists them."
        doubts.append(Doubt("extract", message, grave=True))
    if (wait := shown_wait(read, settings)) is not None:
        message = (
            f"The dates show that the register asks for cases by name from about {wait:,} days after their date. "
            "If it ever asks sooner, lower `after_days`."
        )
        doubts.append(Doubt("requests", message))
    guess = replace(guess, doubts=(*guess.doubts, *doubts), after_days=wait)
    return (
        (guess, None) if settings.columns.date is None else _with_period(guess, settings, rows["date"].dropna(), today)
    )


def _with_period(guess: Guess, settings: Settings, dates: pd.Series, today: date) -> tuple[Guess, str | None]:
    default = resolve_period(None, settings, today).quarters
    if dates.empty or default is None:
        return guess, "all"
    quarters = np.sort(dates.dt.year * 4 + dates.dt.quarter - 1)
    # A few mistyped years must not decide where the extract ends.
    last = int(quarters[int(0.99 * (len(quarters) - 1))])
    lag = quarter_of(today) - 1 - last
    if last < default[-1] and lag <= _LONGEST_LAG:
        message = (
            f"The extract's cases end in {quarter_name(last)}, so `lag_quarters` was set to make that the default "
            f"period today. Set it back to {settings.period.lag_quarters} when the extracts are up to date."
        )
        return replace(guess, lag_quarters=lag, doubts=(*guess.doubts, Doubt("period", message))), quarter_name(last)
    if np.isin(quarters, default).any():
        return guess, None
    message = f"No case falls in the default period, {quarter_name(default[-1])}. Use --period all."
    return replace(guess, doubts=(*guess.doubts, Doubt("period", message))), "all"


def _write_new(file: Path, text: str) -> None:
    try:
        with file.open("xb") as stream:
            stream.write(text.encode())
    except FileExistsError:
        raise _already_there(file) from None
    except OSError as error:
        raise InputError(f"{file}: it cannot be written ({error.strerror}). Name another with --out.") from None


def _already_there(file: Path) -> InputError:
    return InputError(f"{file} is already there, and was left as it is. Move it away, or name another file with --out.")
