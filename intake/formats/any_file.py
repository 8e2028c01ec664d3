"""Reading a file of any format into a sheet."""

import hashlib
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from estimation.errors import InputError
from intake.formats.containers import is_archive, unpack
from intake.formats.delimited import read_delimited
from intake.formats.json_records import read_json
from intake.formats.typed import read_parquet, read_statistical
from intake.sheets import limits
from intake.sheets.sheet import Sheet
from intake.sheets.spreadsheet_errors import error_notes
from register.file_options import FileOptions, checked_encoding

# Names often lie (text saved as .xls), so the format is told by how the file starts.
_SIGNATURES = {
    "excel": (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"),
    "parquet": (b"PAR1\x15",),
    "dta": (b"<stata_dta>", *(bytes([release, order, 1]) for release in range(104, 116) for order in (1, 2))),
    "sav": (b"$FL2", b"$FL3"),
    "sas7bdat": (bytes(12) + b"\xc2\xea\x81\x60",),
    "xport": (b"HEADER RECORD*******LIB",),
    "gzip": (b"\x1f\x8b",),
    "bzip2": tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)),
    "xz": (b"\xfd7zXZ",),
    "zip": (b"PK\x05\x06",),
    "packed": (b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"),
}
_PROGRAMS = {"excel": "Excel", "parquet": "Parquet", "dta": "Stata", "sav": "SPSS", "sas7bdat": "SAS", "xport": "SAS"}
_CONTAINERS = ("gzip", "bzip2", "xz", "zip", "tar")
_MOST_LAYERS = 2
# Zero bytes are passed over, as UTF-16 has them between the letters.
_JSON = re.compile(rb'(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*(\[[\s\0]*(\{|\][\s\0]*$)|\{[\s\0]*")')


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
        sheet = _read(path, name, wanted, file_options, hints, _MOST_LAYERS)
        sheet = replace(sheet, notes=(*sheet.notes, *error_notes(sheet)))
        with path.open("rb") as file:
            return replace(sheet, sha256=hashlib.file_digest(file, "sha256").hexdigest())
    except FileNotFoundError:
        raise InputError(f"{name}: there is no such file. Check the path.") from None
    except OSError as error:
        raise InputError(f"{name}: it cannot be read ({error.strerror}). Check the path and permissions.") from None


def _read(
    path: Path,
    name: str,
    wanted: Collection[str] | None,
    file_options: FileOptions,
    hints: Collection[str],
    layers: int,
) -> Sheet:
    kind = _format(path, name)
    if kind == "text":
        return read_delimited(path, name, wanted, file_options, hints)
    if kind == "packed" or (kind in _CONTAINERS and not layers):
        raise InputError(f"{name}: the file is compressed in a way that is not read. Unpack it first.")
    if kind in _CONTAINERS:
        # Only its owner can enter the folder, and it goes as soon as the table is read.
        with TemporaryDirectory(prefix="ascertain-") as folder:
            with _library_errors(name, kind, "Unpack it yourself, or export it again."):
                file_options = unpack(path, name, kind, file_options, Path(folder, "table"))
            return _read(Path(folder, "table"), name, wanted, file_options, hints, layers - 1)
    with _library_errors(name, _PROGRAMS.get(kind, "JSON")):
        return _read_typed(path, name, wanted, file_options, hints, kind)


def _format(path: Path, name: str) -> str:
    if "\0" in str(path):
        raise FileNotFoundError
    limits.check_bytes(name, path.stat().st_size)
    if not path.is_file():
        raise InputError(f"{name}: this is a folder or a stream, not a file. Name a file.")
    with path.open("rb") as file:
        start = file.read(512)
    kind = next((kind for kind, signatures in _SIGNATURES.items() if start.startswith(signatures)), "text")
    if start.startswith(b"PK\x03\x04"):
        with _library_errors(name, "Excel or zip"):
            return "zip" if is_archive(path) else "excel"
    if start[257:263] in (b"ustar\0", b"ustar ") and b"\0" in start[:257]:
        return "tar"
    return "json" if kind == "text" and _JSON.match(start) else kind


def _read_typed(
    path: Path, name: str, wanted: Collection[str] | None, file_options: FileOptions, hints: Collection[str], kind: str
) -> Sheet:
    if kind == "excel":
        from intake.formats.workbook import read_workbook

        return read_workbook(path, name, wanted, file_options, hints)
    if kind == "json":
        return read_json(path, name, wanted, file_options)
    if kind == "parquet":
        return read_parquet(path, name, wanted)
    return read_statistical(path, name, wanted, file_options, kind)


@contextmanager
def _library_errors(name: str, program: str, remedy: str = "Export it again, or save it as CSV.") -> Iterator[None]:
    """A library's own message may quote a cell, so it is never shown."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in a library written in Rust is no Exception.
    except BaseException:
        raise InputError(
            f"{name}: this {program} file cannot be read. It may be damaged, cut short, protected by a password, or "
            f"in another `encoding`. {remedy}"
        ) from None
