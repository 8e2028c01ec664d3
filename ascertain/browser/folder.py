"""The one folder that the pages may read and write, and how a dropped file gets into it."""

import filecmp
import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from estimation.errors import InputError
from intake.sheets.limits import check_bytes
from intake.sheets.paths import by_name, matching_files
from register.settings import Settings
from register.settings.database import Database
from register.text import printable

_SUFFIXES = {
    *(".csv", ".tsv", ".tab", ".txt", ".dat", ".json", ".jsonl", ".ndjson", ".gz", ".zip", ".parquet"),
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".dta", ".sav", ".zsav", ".sas7bdat", ".xpt"),
}
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_SPARE_BYTES = 50 * 10**6
_MOST_LISTED = 200


@dataclass(frozen=True)
class Folder:
    root: Path
    """With every link resolved."""

    @classmethod
    def at(cls, path: Path) -> "Folder":
        try:
            path.mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
            raise InputError(f"{path} cannot be used as a folder ({cause}). Name the register's folder.") from None
        return cls(path.resolve())

    def holds(self, path: Path) -> bool:
        """Whether the path is inside, wherever its links lead."""
        return "\0" not in str(path) and Path(os.path.realpath(path)).is_relative_to(self.root)

    def name_of(self, path: Path) -> str:
        return Path(os.path.relpath(path, self.root)).as_posix()

    def without_root(self, message: str) -> str:
        """As a command would say it, if it were run in the folder."""
        return message.replace(f"{self.root}{os.sep}", "") if self.root.name else message

    def extracts(self) -> list[str]:
        """The files that may be extracts, here and one folder down."""
        files = [*sorted(self.root.glob("[!.~]*"), key=by_name), *sorted(self.root.glob("[!.]*/[!.~]*"), key=by_name)]
        found = [file for file in files if file.suffix.lower() in _SUFFIXES and self.holds(file) and file.is_file()]
        return [name for name in map(self.name_of, found) if name == printable(name)][:_MOST_LISTED]

    def confine(self, settings: Settings) -> None:
        """Refuse settings that would have a file read or written elsewhere."""
        for key, name in _paths(settings):
            # A pattern is judged before it is matched, since matching reads the folders that it names.
            if not self.holds(settings.path(name)) or not all(map(self.holds, _files_of(key, name, settings))):
                raise self.outside(f"{settings.file.name}: `{key}`")

    def outside(self, what: str) -> InputError:
        return InputError(
            f"{what} leads out of {self.root}, and these pages read and write only inside it. "
            "Move what it names into the folder, or use the commands, which may go anywhere."
        )

    def check_room(self, name: str, size: int) -> None:
        check_bytes(name, size)
        if size + _SPARE_BYTES > shutil.disk_usage(self.root).free:
            raise InputError(f"{name}: there is no room for its {size / 1e6:,.0f} MB in {self.root}. Free some space.")

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """A folder for the length of one request. The system's own would be no place for patient data."""
        with tempfile.TemporaryDirectory(prefix=".dropped-", dir=self.root) as name:
            yield Path(name)

    def keep(self, dropped: Path, place: Path) -> tuple[Path, bool]:
        """Move the file into `place`, under a name that is free. Also whether it is new: its twin may be there."""
        if not self.holds(place):
            raise self.outside(str(place))
        stem, dot, suffixes = dropped.name.partition(".")
        for number in count(1):
            file = place / (dropped.name if number == 1 else f"{stem}-{number}{dot}{suffixes}")
            try:
                # The name is taken first, since a rename would overwrite whatever came in between.
                file.touch(0o600, exist_ok=False)
            except FileExistsError:
                if self.holds(file) and file.is_file() and filecmp.cmp(file, dropped, shallow=False):
                    return file, False
            else:
                return dropped.replace(file), True
        raise AssertionError


def safe_name(given: str) -> str:
    """A file's name that is no path, is not hidden, and cannot pass for settings, a template or a program."""
    name = re.sub(r"[^\w .,()+&'=#@-]", "_", re.split(r"[/\\]", given)[-1]).strip(" .").lstrip("-") or "extract"
    name = name if Path(name).suffix.lower() in _SUFFIXES else f"{name}.dat"
    name = name.encode()[-150:].decode(errors="ignore").lstrip(" .")
    return f"_{name}" if _DEVICES.match(name) else name


def _paths(settings: Settings) -> Iterator[tuple[str, str]]:
    extract = () if isinstance(settings.extract, Database) else settings.extract
    for patterns in extract.values() if isinstance(extract, Mapping) else [extract]:
        yield from (("extract", pattern) for pattern in patterns)
    named = {
        "output": settings.output,
        "report.templates": settings.report.templates,
        "report.logo": settings.report.logo,
        "report.translations": settings.report.translations,
        "requests.log": settings.requests.log,
        "population.file": settings.population and settings.population.file,
        "link.decisions": settings.link and settings.link.decisions,
    }
    yield from ((key, name) for key, name in named.items() if name)


def _files_of(key: str, name: str, settings: Settings) -> list[Path]:
    if key == "extract":
        return matching_files(name, settings)
    # A folder may hold links of its own.
    patterns = ("*", "*/*", "*/*/*", "*/*/*/*") if key == "output" else ("**/*",)
    return [file for pattern in patterns for file in settings.path(name).glob(pattern) if file.is_symlink()]
