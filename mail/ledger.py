"""The record of what was sent, which makes sending safe to repeat.

One file for each run: a line that gives the format, then a line of JSON for each event. Lines are only ever added, and
each is on the disk before the next step is taken. `sending` is written just before a message's text goes out, so a
message whose last event is `sending` may or may not have arrived.
"""

import json
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout

from estimation.errors import InputError
from mail.dispatch import Message
from register.json_form import from_plain, to_plain

FORMAT = 1
FOLDER = "sent"
LOCK_SECONDS = 600.0
RETRY_DAYS = 3

Event = Literal["sending", "sent", "assumed_sent", "refused", "deferred"]


@dataclass(frozen=True)
class Entry:
    time: str
    event: Event
    unit: str
    recipient: str
    message_id: str
    reply: str | None = None
    retry_until: str | None = None
    """Until when the scheduled flow may send this message. Only a call that ran to its end says so."""


def ledger_file(output: Path, period: str, run: str) -> Path:
    return output / FOLDER / f"{period}-{run}.jsonl"


def delivered(output: Path, period: str, before: str | None = None) -> list[Entry]:
    """The messages known to have gone out from any run of a period, or from those made `before` the one named."""
    entries: list[Entry] = []
    for file in (output / FOLDER).glob(f"{period}-*.jsonl"):
        # The damaged ledger of one run must not stop the sending of another.
        with suppress(InputError):
            if before is None or file.name < ledger_file(output, period, before).name:
                entries += Ledger(file).delivered()
    return entries


class Ledger:
    """A run's ledger as it stood when it was read, and what has been recorded through this object since."""

    def __init__(self, file: Path) -> None:
        self.file = file
        try:
            content = file.read_bytes()
        except FileNotFoundError:
            content = b""
        except OSError as error:
            raise InputError(f"{file} cannot be read ({error.strerror}), so nothing is sent. Check it.") from None
        lines = content.splitlines()
        if lines and not content.endswith(b"\n") and not _is_json(lines[-1]):
            # A crash cut this line short, so the step that would have followed it was never taken.
            content = content.removesuffix(lines.pop())
        self._length, self._line_open = len(content), bool(content) and not content.endswith(b"\n")
        self._latest: dict[tuple[str, str], Entry] = {}
        self._retry_until: dict[tuple[str, str], str] = {}
        for entry in self._entries(lines):
            self._remember(entry)

    def latest(self, message: Message) -> Entry | None:
        return self._latest.get((message.unit, message.recipient.lower()))

    def delivered(self) -> list[Entry]:
        return [entry for entry in self._latest.values() if entry.event in ("sent", "assumed_sent")]

    def due(self) -> list[Entry]:
        """The deferred messages that the scheduled flow may still send."""
        now = _stamp(datetime.now(UTC))
        entries = (self._latest[key] for key, until in self._retry_until.items() if now < until)
        return [entry for entry in entries if entry.event == "deferred"]

    def record(self, message: Message, event: Event, reply: str | None = None, to_schedule: bool = False) -> None:
        """Add an event. Only the holder of the lock may call this."""
        now = datetime.now(UTC)
        until = _stamp(now + timedelta(days=RETRY_DAYS)) if to_schedule else None
        entry = Entry(_stamp(now), event, message.unit, message.recipient, message.message_id, reply, until)
        lines = [to_plain(entry)] if self._length else [{"format": FORMAT}, to_plain(entry)]
        try:
            self._append(b"\n" * self._line_open + "".join(json.dumps(line) + "\n" for line in lines).encode())
        except OSError as error:
            # A `sending` left behind would cast doubt on a message that never went out.
            with suppress(OSError):
                os.truncate(self.file, self._length)
            raise _unwritable(self.file, error) from None
        self._remember(entry)

    def _remember(self, entry: Entry) -> None:
        key = entry.unit, entry.recipient.lower()
        self._latest[key] = entry
        if entry.retry_until:
            self._retry_until[key] = entry.retry_until

    def _append(self, text: bytes) -> None:
        with self.file.open("ab") as stream:
            stream.truncate(self._length)
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        if not self._length and os.name == "posix":
            # A new file is only safe from a power cut once the folders that lead to it are.
            for folder in self.file.parents[:2]:
                descriptor = os.open(folder, os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)
        self._length, self._line_open = self._length + len(text), False

    def _entries(self, lines: list[bytes]) -> Iterator[Entry]:
        for number, line in enumerate(lines, start=1):
            try:
                if number == 1:
                    self._check_format(json.loads(line)["format"])
                elif line.strip():
                    yield from_plain(Entry, json.loads(line))
            except InputError:
                raise
            except (ValueError, KeyError, TypeError):
                raise InputError(
                    f"{self.file}: line {number} is damaged, so it is not known what was sent, and nothing more is. "
                    "Restore the file from a backup, or move it away to send every report again."
                ) from None

    def _check_format(self, found: int) -> None:
        if found > FORMAT:
            raise InputError(
                f"{self.file} has format {found}, and this release reads up to format {FORMAT}. Upgrade ascertain."
            )


@contextmanager
def locked_ledger(file: Path, wait_seconds: float = LOCK_SECONDS) -> Iterator[Ledger]:
    """The ledger, for one sender at a time. The system frees the lock when its holder dies."""
    with ExitStack() as stack:
        try:
            file.parent.mkdir(exist_ok=True)
            stack.enter_context(FileLock(file.with_suffix(".lock"), timeout=wait_seconds))
        except Timeout:
            raise InputError(
                f"Another `send` of this run is still at work after {wait_seconds:g} seconds, so this one sent "
                "nothing. Let it finish, then send again for whatever is left."
            ) from None
        except OSError as error:
            raise _unwritable(file, error) from None
        yield Ledger(file)


def _stamp(time: datetime) -> str:
    return time.isoformat(timespec="seconds")


def _is_json(line: bytes) -> bool:
    try:
        json.loads(line)
    except ValueError:
        return False
    return True


def _unwritable(file: Path, error: OSError) -> InputError:
    return InputError(
        f"{file} cannot be written ({error.strerror}). No message goes out unless this ledger can record it. "
        "Free some space or correct the permissions, then send again for whatever is left."
    )
