"""Finding files by a path or glob in the settings, and naming them in messages."""

import glob
import os
from pathlib import Path

from register.settings import Settings
from register.text import natural_order


def matching_files(pattern: str, settings: Settings) -> list[Path]:
    """The file of that name, or those that it matches as a glob, without the lock files of open workbooks."""
    if os.path.exists(settings.path(pattern)):  # noqa: PTH110 - unlike Path.exists, it never raises
        return [settings.path(pattern)]
    names = glob.glob(os.path.expanduser(pattern), root_dir=settings.file.parent, recursive=True)  # noqa: PTH111, PTH207
    files = [settings.file.parent / name for name in names]
    return sorted((file for file in files if file.is_file() and not file.name.startswith("~$")), key=by_name)


def shown_name(file: Path, settings: Settings) -> str:
    """The path as the settings would give it. Of a file elsewhere only the name, since reports are sent on."""
    folder = settings.file.parent
    return file.relative_to(folder).as_posix() if file.is_relative_to(folder) else file.name


def by_name(file: Path) -> list[str]:
    return natural_order(str(file))
