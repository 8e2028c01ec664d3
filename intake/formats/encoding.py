"""Telling how a text file is encoded."""

import codecs
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from estimation.errors import InputError
from estimation.result import Caveat
from register.text import spelling_key

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS = (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)
_CODE_PAGES = (*(f"cp{number}" for number in _WINDOWS), "cp850", "mac_roman")
_BLOCK_BYTES = 1 << 20
_SAMPLE_BYTES = 1 << 16
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x90-\x9f]")
# What other code pages look like when read as Western European: whole words of accents, or signs inside words.
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[^\W\d_][³¹¿¯£¥¾ƒ„†‡ˆ‰‹›¤¦§¨¬¶¸‚][a-z]|\ufffd")


def find_encoding(path: Path, name: str, given: str | None, expected: Collection[str]) -> tuple[str, list[Caveat]]:
    """An encoding in which the whole file can be read. Finding the `expected` words settles which code page it is."""
    start = next(_blocks(path), b"")
    marked = next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None)
    encoding = marked or given or _unmarked_utf16(start[:_SAMPLE_BYTES]) or "utf-8"
    line = _first_bad_line(path, encoding)
    if line is None:
        return encoding, []
    if marked or given or encoding != "utf-8":
        raise InputError(f"{name}: line {line} is not {encoding} text. Save the file as UTF-8, or set `encoding`.")
    sample = _accented_lines(path)
    if any(_UTF8_LETTER.search(row) and _is_utf8(row) for row in sample):
        raise InputError(
            f"{name}: part of the file is UTF-8, but line {line} is not, so one name could be read in two ways. "
            "Save all of it in one encoding, or set `encoding`."
        )
    encoding = _code_page(b"\n".join(sample), expected)
    if _first_bad_line(path, encoding) is not None:
        raise InputError(f"{name}: line {line} is neither UTF-8 nor {encoding}. Save it as UTF-8, or set `encoding`.")
    message = (
        f"{name} is not UTF-8, and was read as {encoding}. If accented letters look wrong in the reports, "
        "set `encoding` to the code page that it was saved in."
    )
    return encoding, [Caveat("encoding_guessed", message)]


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(_BLOCK_BYTES):
            yield block


def _unmarked_utf16(start: bytes) -> str | None:
    """In UTF-16 every other byte of plain letters and digits is zero."""
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= len(start) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _first_bad_line(path: Path, encoding: str) -> int | None:
    try:
        with path.open(encoding=encoding, newline="") as file:
            while file.read(_BLOCK_BYTES):
                pass
    except UnicodeError:
        return _line_of_replacement(path, encoding)
    return None


def _line_of_replacement(path: Path, encoding: str) -> int:
    line = 1
    try:
        with path.open(encoding=encoding, errors="replace") as file:
            while text := file.read(_BLOCK_BYTES):
                before, found, _ = text.partition("\ufffd")
                line += before.count("\n")
                if found:
                    break
    except UnicodeError:
        # UTF-16 without its mark fails outright, whatever is done with errors.
        return 1
    return line


def _is_utf8(row: bytes) -> bool:
    return "\ufffd" not in row.decode("utf-8", "replace")


def _accented_lines(path: Path) -> list[bytes]:
    """The first lines with more than ASCII in them, from each block of the file."""
    sample: list[bytes] = []
    for block in _blocks(path):
        if not block.isascii():
            sample += [row[:2000] for row in block.splitlines() if not row.isascii()][: 20 if sample else 2000]
    return sample


def _code_page(sample: bytes, expected: Collection[str]) -> str:
    words = [spelling_key(word) for word in expected if not word.isascii()]

    def found(encoding: str) -> int:
        text = spelling_key(sample.decode(encoding, "replace"))
        return sum(word in text for word in words)

    scores = {encoding: found(encoding) for encoding in _CODE_PAGES} if words else dict.fromkeys(_CODE_PAGES, 0)
    candidates = [encoding for encoding, score in scores.items() if score == max(scores.values())]
    if len(candidates) == 1 or (
        candidates[0] == "cp1252" and not _NOT_WESTERN.search(sample.decode("cp1252", "replace"))
    ):
        return candidates[0]
    from charset_normalizer import from_bytes

    best = from_bytes(sample[:_SAMPLE_BYTES], cp_isolation=candidates).best()
    return best.encoding if best else candidates[0]
