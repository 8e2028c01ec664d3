"""Which files the settings mean by `extract`."""

from pathlib import Path

from estimation.errors import InputError
from intake.sheets.paths import by_name, matching_files
from register.settings import Settings
from register.settings.database import Database


def extract_files(settings: Settings) -> list[Path]:
    """The files that an audit would read, in order. A database has none."""
    if settings.layout == "lists":
        from intake.linkage.linking import list_files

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
    files = sorted({file for files in found.values() for file in files}, key=by_name)
    if len(files) > 1 and settings.extract_mode is None:
        raise InputError(
            f"{settings.file.name}: `extract` matches {len(files)} files, from {files[0].name} to {files[-1].name}. "
            "Set `extract_mode: snapshot` if the last is the whole register, or `extract_mode: incremental` if each "
            "adds to those before it."
        )
    return files if settings.extract_mode == "incremental" else files[-1:]
