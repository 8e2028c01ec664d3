"""Noticing, cheaply, that a register's files were touched. Whether their content changed is for a rerun to judge."""

from contextlib import suppress
from pathlib import Path

from estimation.errors import InputError
from register.extract.files import extract_files
from register.settings import load_settings
from register.settling import State, state_of


class Watch:
    def __init__(self, settings_file: Path) -> None:
        self._settings_file = settings_file
        # Nothing is known of the time before the start, so the first look that finds the files still is a change.
        self._reported: State | None = None
        self._seen = self._look()

    def changed(self) -> bool:
        """True once for each change, at the first look that finds the files as the look before left them."""
        earlier, self._seen = self._seen, self._look()
        if self._seen != earlier or self._seen == self._reported:
            return False
        self._reported = self._seen
        return True

    def _look(self) -> State:
        files = [self._settings_file]
        with suppress(InputError):
            files += extract_files(load_settings(self._settings_file))
        return state_of(files)
