"""Writing the first settings of a register, after trying them on its extract."""

import os
import re
import shlex
from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from estimation.errors import InputError
from intake.early_receipts import received_early
from intake.extract import read_extract
from intake.formats.any_file import read_sheet
from intake.guess.columns import column_choice, column_doubt
from intake.guess.draft import draft
from intake.guess.extract import guess_settings
from intake.guess.result import Choice, Doubt, Guess, Started
from intake.sheets.problems import withheld_note
from intake.summary import summary_of
from register.counting import build_cases, usable
from register.file_options import FileOptions, date_order
from register.labels.review import shown_wait
from register.notifications import Notifications
from register.period import quarter_name, quarter_of, resolve_period
from register.settings import Settings
from register.settings.document import read_document
from register.settings.load import settings_from

_LONGEST_LAG = 80
"""Twenty years. Cases that end longer ago were more likely given the wrong dates than exported so late."""
_MANY = 0.25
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
    started, text = first_settings(extract, file, file_options, date_format, today)
    _write_new(file, text)
    return started


def first_settings(
    extract: Path, file: Path, file_options: FileOptions, date_format: str | None, today: date
) -> tuple[Started, str]:
    """The same without writing anything. The text is what `file` would hold."""
    if date_format is not None:
        date_order(date_format)
    guess = guess_settings(read_sheet(extract, file_options=file_options))
    given = {
        key: value for key, value in (asdict(file_options) | {"date_format": date_format}).items() if value is not None
    }
    name = re.sub(r"[\W_]+", " ", extract.stem).strip() or "Register"
    path = _relative(extract, file)
    message = f'The register\'s name, "{name}", is only a guess from the name of the file. Every report shows it.'
    named = Doubt("name", message, False, "What is the register called?", Choice(name, {"name": name}))
    guess = replace(guess, doubts=(named, *guess.doubts))
    try:
        settings = settings_from(read_document(draft(guess, name, path, given).encode(), file.name).values, file)
        notifications = read_extract(settings)
        guess, period = _tried(guess, settings, notifications, today)
        read, sound = summary_of(notifications, settings), bool(usable(notifications.rows).all())
    except InputError as error:
        doubts = [Doubt("extract", f"The audit stops until this is settled. {text}", True) for text in error.problems]
        guess, period, read, sound = replace(guess, doubts=(*doubts, *guess.doubts)), None, None, False
    command = ["audit", str(file), *(["--period", period] if period else [])] if sound else ["check", str(file)]
    return Started(str(file), guess, shlex.join(["ascertain", *command]), read), draft(guess, name, path, given)


def _relative(extract: Path, file: Path) -> str:
    """Relative where the two lie near each other, so that their folder can be moved."""
    extract, folder = extract.parent.resolve() / extract.name, file.parent.resolve()
    return Path(os.path.relpath(extract, folder) if extract.is_relative_to(folder.parent) else extract).as_posix()


def _tried(guess: Guess, settings: Settings, read: Notifications, today: date) -> tuple[Guess, str | None]:
    """Add what reading the extract showed, and name a period if the default one would not do."""
    doubts = [Doubt("extract", note.message) for note in read.notes if note.code != "spreadsheet_error"]
    for withheld in read.withheld:
        setting, advice, grave = _IF_REAL[withheld.role]
        doubts.append(Doubt(setting, withheld_note(withheld, f"If it is real, {advice}.").message, grave))
    rows = read.rows
    if faulty := rows.loc[~usable(rows), "line"].nunique():
        message = (
            f"Rows that lack an identifier, a known source or label, or a readable date: {faulty:,}. "
            "`ascertain check` lists them."
        )
        doubts.append(Doubt("extract", message, grave=True))
    else:
        doubts += [*_unlikely_counts(read, settings), *_unlikely_dates(read)]
    if (wait := shown_wait(read, settings)) is not None:
        message = (
            f"The dates show that the register asks for cases by name from about {wait:,} days after their date. "
            "If it ever asks sooner, lower `after_days`."
        )
        doubts.append(Doubt("requests", message))
    if (early := received_early(read, settings)).any():
        message = (
            f"Notifications that were received long before their case's date: {early.sum():,}. One of the two dates "
            "may be wrong. `ascertain check` lists them under `received_after_date`."
        )
        doubts.append(Doubt("columns", message, grave=True))
    guess = replace(guess, doubts=(*guess.doubts, *doubts), after_days=wait)
    dates = rows["date"] if early.mean() > _MANY else rows["date"][~early]
    return (guess, None) if settings.columns.date is None else _with_period(guess, settings, dates.dropna(), today)


def _unlikely_counts(read: Notifications, settings: Settings) -> Iterator[Doubt]:
    """A shape that was not understood usually shows in one of these two ways."""
    table = build_cases(read, settings).table("notified")
    if not table.seen_more_than_once:
        message = (
            "With these settings no case has two sources, so nothing can be estimated. The identifier may be the "
            "row's and not the case's, or one cell may list several sources (see `source_separator`)."
        )
        yield Doubt("sources", message, grave=True)
    if (without := table.found - table.modelled) > _MANY * table.found:
        message = (
            f"With these settings {without:,} of {table.found:,} cases have none of the sources. Check that no source "
            "is missing, and that these are cases and not further rows of other cases."
        )
        yield Doubt("sources", message, grave=True)


def _unlikely_dates(read: Notifications) -> Iterator[Doubt]:
    dates = read.rows.groupby("case")["date"]
    apart = int(((dates.max() - dates.min()).dt.days > 365).sum())
    if apart > max(2, _MANY / 5 * dates.ngroups):
        message = (
            f"With these settings {apart:,} cases have dates over a year apart. If an identifier is used for several "
            "cases, as with second tumours, add the column that tells them apart: `case: [first, second]`."
        )
        yield Doubt("columns", message, grave=True)


def _with_period(guess: Guess, settings: Settings, dates: pd.Series, today: date) -> tuple[Guess, str | None]:
    default = resolve_period(None, settings, today).quarters
    if dates.empty or default is None:
        return guess, "all"
    quarters = np.sort(dates.dt.year * 4 + dates.dt.quarter - 1)
    # A few mistyped years must not decide where the extract ends.
    last = int(quarters[int(0.99 * (len(quarters) - 1))])
    lag = quarter_of(today) - 1 - last
    if lag > _LONGEST_LAG:
        heading = settings.columns.date or ""
        message = (
            f'By the column "{heading}", the cases end in {last // 4}. The dates may have been misread, or the column '
            "may not date the case. Compare a few with the register. If they are right, audit with --period."
        )
        doubt = column_doubt("date", message, True, column_choice("date", heading), [column_choice("date")])
        return replace(guess, doubts=(*guess.doubts, doubt)), quarter_name(last)
    if last < default[-1]:
        message = (
            f"The extract's cases end in {quarter_name(last)}, so `lag_quarters` was set to make that the default "
            f"period today. Set it back to {settings.period.lag_quarters} when the extracts are up to date."
        )
        old = Choice(f"The year to {quarter_name(last)}", {"period.lag_quarters": lag})
        usual = Choice(
            "The latest, as extracts will be up to date", {"period.lag_quarters": settings.period.lag_quarters}
        )
        doubt = Doubt("period", message, False, "Which period is audited by default?", old, (usual,))
        return replace(guess, lag_quarters=lag, doubts=(*guess.doubts, doubt)), quarter_name(last)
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
