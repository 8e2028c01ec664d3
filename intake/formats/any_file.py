"""Reading a file of any format into a sheet."""

import hashlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from estimation.errors import InputError
from intake.formats.delimited import read_delimited
from intake.formats.typed import read_parquet, read_statistical
from intake.sheets import limits
from intake.sheets.sheet import Sheet
from register.file_options import FileOptions, checked_encoding

# Names often lie (text saved as .xls), so the format is told by how the file starts.
_SIGNATURES = {
    "excel": (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"),
    "parquet": (b"PAR1\x15",),
    "dta": (b"<stata_dta>", *(bytes([release, order, 1]) for release in range(104, 116) for order in (1, 2))),
    "sav": (b"$FL2", b"$FL3"),
    "sas7bdat": (bytes(12) + b"\xc2\xea\x81\x60",),
    "xport": (b"HEADER RECORD*******LIB",),
    "packed": (b"\x1f\x8b", b"7z\xbc\xaf", b"\xfd7zXZ", b"Rar!\x1a"),
}
_PROGRAMS = {"excel": "Excel", "parquet": "Parquet", "dta": "Stata", "sav": "SPSS", "sas7bdat": "SAS", "xport": "SAS"}


def read_sheet(
    path: Path,
    wanted: Collection[str] | None = None,
    file_options: FileOptions | None = None,
    name: str | None = None,
    hints: Collection[str] = (),
) -> Sheet:
    """Keep the `wanted` columns that the file has, or all. `name` stands for the file in messages.

    `hints` are other headings or cells that the file is likely to hold, which help to tell its code page and sheet.
    """
    name, file_options = name or str(path), file_options or FileOptions()
    if file_options.encoding is not None:
        checked_encoding(file_options.encoding)
    try:
        kind = _format(path, name)
        if kind == "text":
            sheet = read_delimited(path, name, wanted, file_options, hints)
        else:
            with _library_errors(name, _PROGRAMS[kind]):
                sheet = _read_binary(path, name, wanted, file_options, hints, kind)
        with path.open("rb") as file:
            return replace(sheet, sha256=hashlib.file_digest(file, "sha256").hexdigest())
    except FileNotFoundError:
        raise InputError(f"{name}: there is no such file. Check the path.") from None
    except OSError as error:
        raise InputError(f"{name}: it cannot be read ({error.strerror}). Check the path and permissions.") from None


def _format(path: Path, name: str) -> str:
    if "\0" in str(path):
        raise FileNotFoundError
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        raise InputError(f"{name}: it is over {limits.MAX_FILE_BYTES / 1e9:g} GB. Export only the columns needed.")
    if not path.is_file():
        raise InputError(f"{name}: this is a folder or a stream, not a file. Name a file.")
    with path.open("rb") as file:
        start = file.read(32)
    kind = next((kind for kind, signatures in _SIGNATURES.items() if start.startswith(signatures)), "text")
    if kind == "packed":
        raise InputError(f"{name}: the file is compressed. Unpack it first.")
    return kind


def _read_binary(
    path: Path, name: str, wanted: Collection[str] | None, file_options: FileOptions, hints: Collection[str], kind: str
) -> Sheet:
    if kind == "excel":
        from intake.formats.workbook import read_workbook

        return read_workbook(path, name, wanted, file_options, hints)
    if kind == "parquet":
        return read_parquet(path, name, wanted)
    return read_statistical(path, name, wanted, file_options, kind)


@contextmanager
def _library_errors(name: str, program: str) -> Iterator[None]:
    """A library's own message may quote a cell, so it is never shown."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in a library written in Rust is no Exception.
    except BaseException:
        raise InputError(
            f"{name}: this {program} file cannot be read. It may be damaged, cut short, protected by a password, or "
            "in another `encoding`. Export it again, or save it as CSV."
        ) from None
