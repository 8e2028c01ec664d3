"""How much memory an xlsx workbook would take, told without opening it.

The library holds a worksheet as one rectangle, with its own copy of a shared text in each cell that points to it. It
ends the whole process if that does not fit.
"""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from estimation.errors import InputError
from intake.sheets import limits

# The address of a cell that holds something. A cell that is only formatted closes its own tag.
_FILLED_CELL = re.compile(rb' r=["\']([A-Za-z]+)([0-9]+)["\'][^<>/]*>\s*<(?:\w+:)?(?:v|is|f)\b')
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b")
_POINTER = re.compile(rb't=["\']s["\'][^<>]*>\s*<(?:\w+:)?v>\s*([0-9]{1,18})')
_OVERLAP = 200


def check_workbook_size(path: Path, name: str) -> None:
    too_large = InputError(
        f"{name}: the workbook unpacks to more than {limits.MAX_UNPACKED_BYTES / 1e9:g} GB, which is too large to "
        "read. Export the extract as CSV or Parquet."
    )
    with zipfile.ZipFile(path) as package:
        parts = package.infolist()
        if not any(part.filename.lower() == "xl/workbook.xml" for part in parts):
            raise InputError(f"{name}: this is a document, but no xlsx workbook. Save it as xlsx or CSV.")
        if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
            raise too_large
        lengths = _shared_lengths(package)
        if lengths.max(initial=0) > limits.MAX_LINE_CHARACTERS:
            raise InputError(
                f"{name}: a cell unpacks to more than {limits.MAX_LINE_CHARACTERS:,} characters, which is too large "
                "to read. Export the extract again."
            )
        copied = 0
        for part in parts:
            rows = columns = 0
            for _, block in blocks(package, part):
                rows, columns = map(max, (rows, columns), _last_cell(block))
                if rows * columns > limits.MAX_WORKBOOK_CELLS:
                    raise InputError(
                        f"{name}: a worksheet spans more than {limits.MAX_WORKBOOK_CELLS:,} cells. Delete any stray "
                        "cell far from the table (Ctrl+End goes to it), or export the extract as CSV."
                    )
                pointers = np.fromiter(map(int, _POINTER.findall(block)), np.int64)
                copied += int(lengths[pointers[pointers < len(lengths)]].sum())
                if copied > limits.MAX_UNPACKED_BYTES:
                    raise too_large


def blocks(package: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[tuple[int, bytes]]:
    """Each with its offset. They overlap, so that no tag is lost between two."""
    offset, carried = 0, b""
    with package.open(part) as content:
        while block := content.read(1 << 22):
            yield offset - len(carried), carried + block
            offset, carried = offset + len(block), block[-_OVERLAP:]


def _shared_lengths(package: zipfile.ZipFile) -> NDArray[np.int64]:
    """The bytes of each shared text, with its tags."""
    part = next((part for part in package.infolist() if part.filename.lower().endswith("sharedstrings.xml")), None)
    if part is None:
        return np.zeros(0, np.int64)
    starts = [
        np.fromiter((offset + text.start() for text in _SHARED_TEXT.finditer(block)), np.int64)
        for offset, block in blocks(package, part)
    ]
    lengths = np.diff(np.sort(np.concatenate([*starts, [part.file_size]])))
    # A text that starts where two blocks overlap was found twice.
    return lengths[lengths > 0]


def _last_cell(block: bytes) -> tuple[int, int]:
    """The last row and the last column that hold something."""
    addresses = _FILLED_CELL.findall(block) or [(b"", b"0")]
    letters, numbers = zip(*addresses, strict=True)
    return max(map(int, set(numbers))), max(map(column_number, set(letters)))


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))
