"""Which files the settings mean by `extract`."""

import glob
import os
from pathlib import Path

from estimation.errors import InputError
from register.settings import Settings
from register.settings.database import Database
from register.text import natural_order


def extract_files(settings: Settings) -> list[Path]:
    """The files that an audit would read, in order. A database has none."""
    if settings.layout == "lists":
        from register.linkage.lists import list_files

        return list_files(settings)
    if isinstance(settings.extract, Database):
        return []
    found = {pattern: matching_files(pattern, settings) for pattern in settings.extract}
    problems = [
        f"{settings.file.name}: `extract` names {pattern}, and there is no such file in {settings.file.parent}. "
        "Paths are relative to the settings file."
        for pattern, files in found.items()
        if not files
    ]
    if problems:
        raise InputError(*problems)
    files = sorted({file for files in found.values() for file in files}, key=_by_name)
    if len(files) > 1 and settings.extract_mode is None:
        raise InputError(
            f"{settings.file.name}: `extract` matches {len(files)} files, from {files[0].name} to {files[-1].name}. "
            "Set `extract_mode: snapshot` if the last is the whole register, or `extract_mode: incremental` if each "
            "adds to those before it."
        )
    return files if settings.extract_mode == "incremental" else files[-1:]


def matching_files(pattern: str, settings: Settings) -> list[Path]:
    """The file of that name, or those that it matches as a glob, without the lock files of open workbooks."""
    if os.path.exists(settings.path(pattern)):  # noqa: PTH110 - unlike Path.exists, it never raises
        return [settings.path(pattern)]
    names = glob.glob(os.path.expanduser(pattern), root_dir=settings.file.parent, recursive=True)  # noqa: PTH111, PTH207
    files = [settings.file.parent / name for name in names]
    return sorted((file for file in files if file.is_file() and not file.name.startswith("~$")), key=_by_name)


def shown_name(file: Path, settings: Settings) -> str:
    """The path as the settings would give it. Of a file elsewhere only the name, since reports are sent on."""
    folder = settings.file.parent
    return file.relative_to(folder).as_posix() if file.is_relative_to(folder) else file.name


def _by_name(file: Path) -> list[str]:
    return natural_order(str(file))
