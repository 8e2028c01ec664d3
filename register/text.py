"""When two spellings are one name, and how users' text stays text in a spreadsheet."""

import unicodedata


def spelling_key(text: str) -> str:
    """The same for spellings that differ only in spacing, letter case or the shape of an apostrophe."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("’", "'").casefold().split())


def spreadsheet_text(text: str) -> str:
    """A CSV cell that no spreadsheet runs as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")) else text
