"""Which file is which source's list."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from estimation.errors import InputError
from intake.linkage.fields import bare_heading
from intake.linkage.output import is_linked_extract
from intake.linkage.spelling import plain_letters
from intake.sheets.paths import matching_files, shown_name
from register.settings import Settings
from register.settings.extract import Database
from register.settings.link import Link, ListFormat
from register.settings.sources import Source


@dataclass(frozen=True)
class ListFile:
    source: str
    path: Path
    name: str
    """What stands for the file in messages and reports."""
    format: ListFormat


def decisions_path(settings: Settings) -> Path:
    return settings.path((settings.link or Link()).decisions)


def find_lists(settings: Settings) -> list[ListFile]:
    """The lists, in the order of the sources. Several of one source add up, or with `snapshot` the last counts."""
    where, link, decisions = settings.file.name, settings.link or Link(), decisions_path(settings)
    if isinstance(settings.extract, Database):
        raise InputError(f"{where}: `layout: lists` reads a file for each source. Name the files as `extract`.")
    sources = settings.all_sources
    given = settings.extract if isinstance(settings.extract, Mapping) else {None: settings.extract}
    problems = []
    files: dict[str, dict[Path, None]] = {source.name: {} for source in sources}
    for name, patterns in given.items():
        owner = None if name is None else _source_called(name, sources)
        if name is not None and owner is None:
            problems.append(f"{where}: `extract` has a list for {name}, which is not among `sources`. Add it there.")
            continue
        for pattern in patterns:
            paths = [path for path in matching_files(pattern, settings) if not was_written_by_link(path, decisions)]
            if not paths:
                problems.append(
                    f"{where}: `extract` names {pattern}, and there is no such list in {settings.file.parent}."
                )
            for path in paths:
                if source := owner or _source_of_file(path, sources):
                    files[source][path] = None
                else:
                    problems.append(_unnamed(shown_name(path, settings), sources))
    formats = {_source_called(name, sources): own for name, own in link.lists.items()}
    if None in formats:
        problems.append(f"{where}: `link.lists` has a name that is not among `sources`: {', '.join(files)}.")
    if not problems and (absent := [source.name for source in settings.sources if not files[source.name]]):
        problems.append(f"{where}: `extract` has no list for {', '.join(absent)}. Add the file, or remove the source.")
    if settings.extract_mode is None:
        problems += [
            f"{where}: {len(paths)} files are lists of {source}. Set `extract_mode: snapshot` if the last by name is "
            "the whole list, or `extract_mode: incremental` if each adds to those before it."
            for source, paths in files.items()
            if len(paths) > 1
        ]
    if problems:
        raise InputError(*problems)
    return [
        ListFile(source, path, shown_name(path, settings), formats.get(source, ListFormat()))
        for source, paths in files.items()
        for path in list(paths)[-1 if settings.extract_mode == "snapshot" else 0 :]
    ]


def was_written_by_link(path: Path, decisions: Path) -> bool:
    """A wide glob also matches the decisions, their secret and the extract of an earlier run."""
    beside = path.absolute().parent.resolve() == decisions.absolute().parent.resolve()
    return (beside and path.stem == decisions.stem) or is_linked_extract(path)


def _source_called(name: str, sources: tuple[Source, ...]) -> str | None:
    named = [source for source in sources if source.name == name] or [
        source for source in sources if bare_heading(name) in map(bare_heading, (source.name, *source.aliases))
    ]
    return named[0].name if named else None


def _source_of_file(path: Path, sources: tuple[Source, ...]) -> str | None:
    """By its whole name, or else by whole words of it: `Eye clinic 2025.xlsx` is eye_clinic's rather than clinic's."""
    held = {
        _words(name): source.name
        for source in sources
        for name in (source.name, *source.aliases)
        if _words(name) in _words(path.stem)
    }
    owners = {source for name, source in held.items() if not any(name in other != name for other in held)}
    return _source_called(path.stem, sources) or (owners.pop() if len(owners) == 1 else None)


def _words(name: str) -> str:
    return " " + " ".join(re.findall(r"[^\W\d_]+|\d+", plain_letters(name))) + " "


def _unnamed(file: str, sources: tuple[Source, ...]) -> str:
    return (
        f"{file}: its name does not tell whose list it is. Name it for one of the sources "
        f"({', '.join(source.name for source in sources)}), or write `extract: {{{sources[0].name}: {file}, …}}`."
    )
