"""When two spellings are one name, and how users' text stays text in a terminal or a spreadsheet."""

import re
import unicodedata

UNKNOWN = "unknown"
"""The stratum of the cases that have no value."""

# Controls, direction overrides and line separators could repaint or reorder what is already on the screen.
_UNPRINTABLE = {"Cc", "Cf", "Cs", "Zl", "Zp"}
# Persian and Indic spelling needs the two joiners.
_JOINERS = "\u200c\u200d"


def spelling_key(text: str) -> str:
    """The same for spellings that differ only in spacing, letter case or the shape of an apostrophe."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("’", "'").casefold().split())


def code_key(text: str) -> str:
    """The same, and also for a code that a program wrote with decimals: 1 and 1.0."""
    return re.sub(r"^(-?[0-9]+)([.,](0{1,2}|0{4,})|(\.0+)?e\+0+)$", r"\1", spelling_key(text))


def natural_order(text: str) -> list[str]:
    """Numbers count as numbers, so that Ward 10 comes after Ward 9."""
    return [part.zfill(30) if part.isdigit() else part for part in re.split(r"([0-9]+)", text.casefold())] + [text]


def printable(text: str) -> str:
    """One line, with each control character written out as its escape."""
    if text.isprintable():
        return text
    return "".join(
        ascii(letter)[1:-1] if unicodedata.category(letter) in _UNPRINTABLE and letter not in _JOINERS else letter
        for letter in text
    )


def spreadsheet_text(text: str) -> str:
    """A CSV cell that no spreadsheet runs as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")) else text
