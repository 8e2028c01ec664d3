"""Writing the lists of `ascertain chase`, and adding them to the log. Case identifiers go to these files alone."""

import codecs
import csv
import hashlib
import io
import os
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path

import pandas as pd

from estimation.errors import InputError
from intake.extract import read_with_identifiers
from intake.requests import ASKED, case_headings, log_headings, read_log
from intake.summary import summary_of
from register.atomic import replace_file
from register.counting import few_enough_faults
from register.notifications import Notifications
from register.period import Period, resolve_period
from register.settings import Settings, load_settings
from register.strata import refuse_empty_period
from register.text import spelling_key, spreadsheet_text
from results.chase import Chased, find_overdue
from results.units.file_names import report_paths

# No unit's own name holds an underscore before a letter beyond f.
NO_UNIT = "no_unit.csv"
_AGE = "days_waited"


def chase(settings_file: Path, out: Path, period: str | None, record: bool, today: date) -> Chased:
    """Lists of an earlier call in `out` are replaced, unless there is nothing to ask."""
    settings, out = load_settings(settings_file), out.absolute()
    _check_call(settings, out, record)
    chosen = resolve_period(period, settings, today)
    if period is None and chosen.start:
        chosen = Period(chosen.name, chosen.start, max(today, chosen.end or today))
    notifications, identifiers = _read(settings, chosen)
    overdue = find_overdue(notifications, settings, chosen.quarters, today)

    asked = overdue.requests
    listed = identifiers.loc[asked["case"]].set_axis(asked.index)
    details = (
        asked["source"],
        asked["date"].dt.strftime("%Y-%m-%d"),
        (pd.Timestamp(overdue.as_of) - asked["date"]).dt.days,
    )
    listed = pd.concat([listed, *details], axis=1).set_axis(_list_headings(settings), axis=1).astype(str)
    units = notifications.rows["unit"].cat.categories.tolist()
    names = {unit: Path(path).with_suffix(".csv").name for unit, path in report_paths(units).items()}
    lists = dict(iter(listed.groupby(asked["unit"].astype(object).map(lambda unit: names.get(unit, NO_UNIT)))))

    log = _extended_log(listed, notifications, settings, today) if record else None
    try:
        _write_lists({str(name): rows for name, rows in lists.items()}, out, settings)
        if log is not None:
            replace_file(_log_path(settings), log, private=True)
    except OSError as error:
        raise InputError(
            f"{error.filename or out}: it cannot be written ({error.strerror}). Nothing was added to the log. Close "
            "the file if it is open, check the folder's permissions, and run again."
        ) from None
    files = {str(name): len(rows) for name, rows in lists.items()}
    recorded_in = str(_log_path(settings)) if record else None
    cases, read = asked["case"].nunique(), summary_of(notifications, settings)
    return Chased(str(out), overdue.as_of, cases, len(asked), files, overdue.sources, recorded_in, read)


def _check_call(settings: Settings, out: Path, record: bool) -> None:
    columns, problems = settings.columns, []
    if settings.layout in ("table", "lists") or not case_headings(settings):
        problems.append(
            "`chase` names cases by the extract's identifiers, so it needs `columns.case`, and a row for each "
            "notification or case. For separate lists, chase the extract that `ascertain link` writes."
        )
    if columns.date is None or (columns.received is None and settings.requests.after_days is None):
        problems.append(
            "`chase` tells overdue from late by dates. Name `columns.date`, and `columns.received` or "
            "`requests.after_days`."
        )
    if record and settings.requests.log is None:
        problems.append("--record needs a log. Add `requests: {log: requests.csv}`.")
    if out.resolve().is_relative_to(settings.path(settings.output).resolve()):
        problems.append(
            "--out is inside `output`, the folder of the runs, which holds no case identifier. Name another."
        )
    if problems:
        raise InputError(*(f"{settings.file.name}: {problem}" for problem in problems))


def _log_path(settings: Settings) -> Path:
    return settings.path(settings.requests.log or "").resolve()


def _read(settings: Settings, period: Period) -> tuple[Notifications, pd.DataFrame]:
    if settings.requests.log and not _log_path(settings).exists():
        settings = settings.model_copy(update={"requests": settings.requests.model_copy(update={"log": None})})
    notifications, identifiers = read_with_identifiers(settings)
    if not few_enough_faults(notifications, settings):
        # A row that cannot be read may be the very notification that would be asked for.
        from expectations.validation import check_quality
        from register.quality import QualityError

        raise QualityError(check_quality(notifications, settings))
    refuse_empty_period(notifications, period, settings)
    return notifications, identifiers


def _list_headings(settings: Settings) -> list[str]:
    return [*log_headings(settings)[:-1], settings.columns.date or "date", _AGE]


def _csv(rows: Iterable[Sequence[str]], delimiter: str = ",", end: str = "\r\n") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(map(spreadsheet_text, row) for row in rows)
    return text.getvalue()


def _write_lists(lists: dict[str, pd.DataFrame], out: Path, settings: Settings) -> None:
    heading = _csv([_list_headings(settings)]).encode()
    out.mkdir(mode=0o700, parents=True, exist_ok=True)
    earlier = set(_earlier_lists(out, heading))
    if foreign := [name for name in lists if os.path.lexists(out / name) and name not in earlier]:
        raise InputError(f"{out / foreign[0]}: it is not a list as `chase` wrote it. Move it, or name another --out.")
    for name, rows in lists.items():
        content = heading + _csv(rows.itertuples(index=False)).encode()
        # Excel needs the mark to read anything but ASCII, and other programs stumble over it.
        replace_file(out / name, content if content.isascii() else codecs.BOM_UTF8 + content, private=True)
    for name in earlier - lists.keys() if lists else ():
        (out / name).unlink()


def _earlier_lists(out: Path, heading: bytes) -> Iterator[str]:
    for file in out.glob("*.csv"):
        if file.is_file():
            with file.open("rb") as stream:
                if stream.readline(len(codecs.BOM_UTF8 + heading)).removeprefix(codecs.BOM_UTF8) == heading:
                    yield file.name


def _extended_log(listed: pd.DataFrame, notifications: Notifications, settings: Settings, today: date) -> bytes:
    """The log as it is, byte for byte, and then the new requests in its own order of columns."""
    path, rows = _log_path(settings), listed.iloc[:, :-2].assign(**{ASKED: today.isoformat()})
    if notifications.requests is None and not path.exists():
        return _csv([log_headings(settings), *rows.itertuples(index=False)]).encode()
    log, content = read_log(settings), path.read_bytes()
    if hashlib.sha256(content).hexdigest() not in (file.sha256 for file in notifications.files):
        raise InputError(f"{log.name}: it was saved while `chase` was at work, and is left as it is. Run again.")
    rows = rows.rename(columns=spelling_key).reindex(columns=list(map(spelling_key, log.headings)), fill_value="")
    first = content.removeprefix(codecs.BOM_UTF8).partition(b"\n")[0]
    delimiter = max(",;\t|", key=lambda mark: first.count(mark.encode()))
    end = "\r\n" if first.endswith(b"\r") else "\n"
    added = _csv(rows.itertuples(index=False), delimiter, end)
    in_utf8 = content.decode(errors="ignore").encode() == content
    if b"\0" in content or ASKED.encode() not in first.lower() or not (in_utf8 or added.isascii()):
        raise InputError(f"{log.name}: --record adds to a CSV file in UTF-8 with its headings on line 1. Save it so.")
    return content + (b"" if content.endswith(b"\n") else end.encode()) + added.encode()
