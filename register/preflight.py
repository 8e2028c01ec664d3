"""Loading the settings for a person who wants to hear of every problem at once."""

from pathlib import Path

from estimation.errors import InputError
from register.extract.read import read_extract
from register.settings import Settings, load_settings
from register.settings.database import Database
from register.settings.load import SettingsError

# With one of these wrong, what the reader says of the extract would only be an echo.
_OF_READING = {
    *("extract", "extract_mode", "layout", "columns", "sources", "supplementary", "labels", "attributes", "link"),
    *("sheet", "encoding", "delimiter", "header_line", "date_format"),
}


def load_telling_all(file: Path | str, extract: Path | str | None = None, output: Path | str | None = None) -> Settings:
    """As `load_settings`. If they have mistakes, the error also tells of a missing file or column."""
    try:
        return load_settings(file, extract, output)
    except SettingsError as error:
        if error.wrong & _OF_READING or isinstance(error.rest.extract, Database):
            raise
        try:
            read_extract(error.rest)
        except InputError as more:
            raise InputError(*error.problems, *more.problems) from None
        raise
