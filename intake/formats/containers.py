"""Compressed files and archives that hold one table."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from typing import IO

from estimation.errors import InputError
from intake.sheets import limits
from register.file_options import FileOptions
from register.text import spelling_key

_TABLE = re.compile(r"\.(csv|tsv|tab|txt|dat|xlsx?|xlsm|parquet|dta|z?sav|sas7bdat|xpt|json|jsonl|ndjson|gz)$")
_ABOUT_THE_TABLE = re.compile(r"read ?_?me|licen[cs]e|manifest|metadata|code ?_?book|dictionary|datapackage|checksum")
_CLUTTER = re.compile(r"(^|/)(__macosx/|\.[^./]|~\$|thumbs\.db$|desktop\.ini$)")


def is_archive(path: Path) -> bool:
    """Of a zip file. Workbooks and other documents are zip files too."""
    with zipfile.ZipFile(path) as package:
        return not {"xl/workbook.xml", "[content_types].xml", "mimetype"} & set(map(str.lower, package.namelist()))


def unpack(path: Path, name: str, kind: str, file_options: FileOptions, target: Path) -> FileOptions:
    """Write the table to `target`, and return the options that are left for reading it."""
    if kind == "zip":
        with zipfile.ZipFile(path) as package:
            files = [member.filename for member in package.infolist() if not member.is_dir()]
            chosen, file_options = _choose(files, name, file_options)
            with package.open(chosen) as content:
                _copy(content, target, name)
    elif kind == "tar":
        with tarfile.open(path, "r:") as bundle:
            chosen, file_options = _choose([member.name for member in bundle if member.isfile()], name, file_options)
            _copy(bundle.extractfile(chosen), target, name)
    else:
        with {"gzip": gzip, "bzip2": bz2, "xz": lzma}[kind].open(path, "rb") as content:
            _copy(content, target, name)
    return file_options


def _choose(files: Sequence[str], name: str, file_options: FileOptions) -> tuple[str, FileOptions]:
    """No message names a file in the archive, since it may be called after a patient."""
    files = [file for file in files if not _CLUTTER.search(file.lower())]
    if len(files) == 1:
        return files[0], file_options
    given = spelling_key(file_options.sheet or "")
    named = [file for file in files if given in map(spelling_key, (file, Path(file).name, Path(file).stem))]
    if len(named) == 1:
        return named[0], replace(file_options, sheet=None)
    tables = [file for file in files if _TABLE.search(file.lower())]
    tables = [file for file in tables if not _ABOUT_THE_TABLE.search(PurePosixPath(file).name.lower())]
    if not tables:
        raise InputError(f"{name}: the archive holds no table. Unpack it, and name the file that is the extract.")
    if len(tables) > 1:
        raise InputError(
            f"{name}: the archive holds {len(tables):,} files that could be the extract. Unpack it, or name one with "
            "the setting `sheet` (--sheet for `init` and `estimate`)."
        )
    return tables[0], file_options


def _copy(content: IO[bytes] | BufferedIOBase | None, target: Path, name: str) -> None:
    """The size that a container states is not believed."""
    with target.open("wb") as file:
        while content and (block := content.read(1 << 20)):
            if file.tell() + len(block) > limits.MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{name}: it unpacks to more than {limits.MAX_UNPACKED_BYTES / 1e9:g} GB, which is too large to "
                    "read. Unpack it yourself, or export only the columns needed."
                )
            try:
                file.write(block)
            except OSError as error:
                raise InputError(
                    f"{name}: it cannot be unpacked in the folder for temporary files ({error.strerror}). Unpack it "
                    "yourself, or set TMPDIR to a folder with more room."
                ) from None
