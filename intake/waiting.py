"""Waiting for an extract to stop changing, and noticing when it changes again."""

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from estimation.errors import InputError, Unavailable
from intake.extract import read_extract
from intake.files import extract_files
from register.notifications import Notifications
from register.settings import Settings, load_settings

ATTENDED_SECONDS = 1.0
"""How long a file must have been still when a person started the audit and is waiting."""
_PATIENCE = 60
"""How many times the settling time to wait for a copy to end."""

State = dict[Path, tuple[int, int] | None]


def state_of(files: Sequence[Path]) -> State:
    """Each file's size and time of last change; None for one that is gone."""
    state: State = {}
    for file in files:
        try:
            status = file.stat()
            # A copy may carry over the original's modification time, but never its change time.
            state[file] = (status.st_size, max(status.st_mtime_ns, status.st_ctime_ns))
        except OSError:
            state[file] = None
    return state


def input_files(settings: Settings) -> list[Path]:
    beside = (settings.requests.log, settings.population and settings.population.file)
    return [*extract_files(settings), *(settings.path(name) for name in beside if name)]


def read_settled(settings: Settings, seconds: float) -> Notifications:
    """Read the extract when no file of it has changed for `seconds`, nor changes during the reading."""
    deadline = time.monotonic() + _PATIENCE * max(seconds, ATTENDED_SECONDS)
    while time.monotonic() < deadline:
        state = state_of(input_files(settings))
        newest = max((entry[1] for entry in state.values() if entry), default=0) / 1e9
        time.sleep(min(max(newest + seconds - time.time(), 0), seconds))
        if state_of(input_files(settings)) != state:
            continue
        try:
            notifications = read_extract(settings)
        except InputError:
            if state_of(input_files(settings)) == state:
                raise
        else:
            if state_of(input_files(settings)) == state:
                return notifications
    raise Unavailable(
        f"{settings.file.name}: the extract is still being written, so it was not read. Run again when the copy "
        "has ended, or copy under another name and rename the file when it is whole."
    )


class Watch:
    """Notices, cheaply, that a register's files were touched. A rerun judges whether their content changed."""

    def __init__(self, settings_file: Path) -> None:
        self._settings_file = settings_file
        # Nothing is known of the time before the start, so the first look that finds the files still is a change.
        self._reported: State | None = None
        self._seen = self._state()

    def changed(self) -> bool:
        """True once for each change, at the first look that finds the files as the look before left them."""
        earlier, self._seen = self._seen, self._state()
        if self._seen != earlier or self._seen == self._reported:
            return False
        self._reported = self._seen
        return True

    def _state(self) -> State:
        files = [self._settings_file]
        with suppress(InputError):
            files += input_files(load_settings(self._settings_file))
        return state_of(files)
