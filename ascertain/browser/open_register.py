"""A register as the pages have it open. Its `register.yaml` is the only record of the answers."""

import glob
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import Any

from ascertain.browser.folder import Folder
from ascertain.checking import Checked, checked
from estimation.errors import InputError
from intake.extract import read_extract
from intake.files import extract_files
from intake.formats.any_file import read_sheet
from intake.guess.result import Guess
from intake.guess.start import first_settings, start_register
from intake.waiting import ATTENDED_SECONDS, input_files, read_settled, state_of
from register.atomic import write_to_disk
from register.file_options import FileOptions
from register.notifications import SPONTANEOUS, Notifications
from register.settings import Settings, load_settings
from register.settings.database import Database
from register.settings.document import read_document
from register.settings.editing import changed, edit_settings
from register.settings.load import SettingsError, settings_from

_QUERY_SECONDS = 60
"""How long a database's answer stands, since nothing tells when it changes."""


@dataclass(frozen=True)
class Reading:
    """What the settings make of the extract, or the `problems` that stop them. It holds no row."""

    checked: Checked | None = None
    problems: tuple[str, ...] = ()
    unknown_sources: tuple[str, ...] = ()
    label_codes: tuple[str, ...] = ()
    quarters: Mapping[int, int] = field(default_factory=dict)
    """The notifications of each quarter's cases."""
    units: int = 0
    unasked: Mapping[str, int] = field(default_factory=dict)
    """The cases that each source told of unasked. Empty where the extract has no labels."""


@dataclass(frozen=True)
class Survey:
    """What `init` makes of the extract, whatever the settings say. `drafted` holds the settings that it would write."""

    headings: tuple[str, ...] = ()
    guess: Guess | None = None
    drafted: Mapping[str, Any] = field(default_factory=dict)


class OpenRegister:
    def __init__(self, folder: Folder, file: Path) -> None:
        self.folder, self.file = folder, file
        self._lock = threading.Lock()
        self._reading: tuple[object, Reading] = (None, Reading())
        self._survey: tuple[object, Survey] = (None, Survey())

    @property
    def exists(self) -> bool:
        return self.file.is_symlink() or self.file.exists()

    def settings(self, despite_mistakes: bool = False) -> Settings:
        """Every use of the settings begins here, where those that lead out of the folder are refused."""
        if not self.folder.holds(self.file):
            raise self.folder.outside(self.file.name)
        try:
            settings = load_settings(self.file)
        except SettingsError as error:
            if not despite_mistakes:
                raise
            settings = error.rest
        self.folder.confine(settings)
        return settings

    def values(self) -> dict[str, Any]:
        """The settings as they are written. Call `settings` first."""
        return dict(read_document(self.file.read_bytes(), self.file.name).values)

    def output(self) -> Path:
        settings = self.settings()
        return settings.path(settings.output)

    def reading(self) -> Reading:
        with self._lock:
            try:
                settings = self.settings()
                asked = time.monotonic() // _QUERY_SECONDS if isinstance(settings.extract, Database) else None
                state = (settings, state_of(input_files(settings)), asked)
                if self._reading[0] != state:
                    self._reading = state, _reading_of(read_settled(settings, ATTENDED_SECONDS), settings)
            except InputError as error:
                return Reading(problems=tuple(map(self.folder.without_root, error.problems)))
            return self._reading[1]

    def survey(self) -> Survey:
        settings = self.settings(despite_mistakes=True)
        with self._lock:
            try:
                files = [] if settings.layout == "lists" else extract_files(settings)[-1:]
                state = (state_of(files), settings.file_options, settings.date_format)
                if self._survey[0] != state:
                    self._survey = state, self._surveyed(files[0], settings) if files else Survey()
            except InputError:
                return Survey()
            return self._survey[1]

    def _surveyed(self, extract: Path, settings: Settings) -> Survey:
        sheet = read_sheet(extract, (), settings.file_options)
        headings = tuple(filter(None, dict.fromkeys(sheet.headings))) if sheet.headed else ()
        try:
            started, text = first_settings(
                extract, self.file, settings.file_options, settings.date_format, date.today()
            )
        except InputError:
            return Survey(headings)
        return Survey(headings, started.guess, read_document(text.encode(), self.file.name).values)

    def start(self, extract: Path, file_options: FileOptions, date_format: str | None) -> None:
        """Write the first settings, as `init` does."""
        start_register(extract, self.file, file_options, date_format, date.today())

    def start_afresh(self, extract: Path, file_options: FileOptions, date_format: str | None) -> None:
        """The same where there are settings already. They are kept beside the new ones."""
        if not self.folder.holds(self.file):
            raise self.folder.outside(self.file.name)
        _, text = first_settings(extract, self.file, file_options, date_format, date.today())
        self.file.rename(self.file.with_name(f"register-before-{datetime.now():%Y%m%d-%H%M%S-%f}.yaml"))
        write_to_disk(self.file, text.encode())

    def place_for_extracts(self) -> Path:
        """Where the settings would find a new one."""
        patterns = self._patterns() if self.exists else []
        places = [self.file.parent / Path(pattern).parent for pattern in patterns]
        return places[-1] if places and places[-1].is_dir() else self.file.parent

    @property
    def finds_extracts_itself(self) -> bool:
        return self.exists and bool(self._patterns())

    def _patterns(self) -> list[str]:
        settings = self.settings(despite_mistakes=True)
        names = settings.extract if isinstance(settings.extract, tuple) else ()
        return [name for name in names if glob.escape(name) != name and not settings.path(name).exists()]

    def take(self, extract: Path, anyway: bool = False) -> None:
        """Make this the newest extract, if the settings can read it or else `anyway`. No other answer changes."""
        settings, name = self.settings(), Folder(self.file.parent).name_of(extract)
        if not isinstance(settings.extract, tuple) or settings.layout == "lists":
            origin = "a database" if isinstance(settings.extract, Database) else "a list for each source"
            raise InputError(f"{self.file.name} takes its cases from {origin}, so one file cannot stand in for that.")
        changes: dict[str, object] = {}
        if patterns := self._patterns():
            if extract not in extract_files(settings):
                raise InputError(
                    f"{self.file.name} finds its extract by the pattern {patterns[-1]}, and would not read {name}. "
                    "Give the file a name that fits the pattern and comes last in order."
                )
        elif settings.extract_mode == "incremental":
            changes["extract"] = list(dict.fromkeys([*settings.extract, name]))
        else:
            changes["extract"] = name
        if not anyway:
            read_extract(settings_from(changed(self.values(), changes), self.file))
        edit_settings(self.file, changes)


def _reading_of(notifications: Notifications, settings: Settings) -> Reading:
    """The reader has dropped the rare values, so those that are left may be shown."""
    rows, dates = notifications.rows, notifications.rows["date"].dropna()
    quarters = (dates.dt.year * 4 + dates.dt.quarter - 1).value_counts().sort_index()
    sources = rows.loc[rows["source"].isna(), "source_text"].value_counts()
    labels = rows["label_text"].value_counts()
    told = rows.loc[(rows["label"] == SPONTANEOUS) & (rows["case"] >= 0), ["case", "source", "count"]]
    unasked = told.drop_duplicates(["case", "source"]).groupby("source", observed=False)["count"].sum()
    return Reading(
        checked(notifications, settings),
        unknown_sources=tuple(str(name) for name, times in sources.items() if name and times),
        label_codes=tuple(str(code) for code, times in labels.items() if code and times and notifications.labelled),
        quarters=dict(zip(quarters.index.tolist(), quarters.tolist(), strict=True)),
        units=rows["unit"].nunique(),
        unasked={str(name): int(cases) for name, cases in unasked.items() if notifications.labelled},
    )
