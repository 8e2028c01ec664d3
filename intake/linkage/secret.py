"""Identifiers that cannot be turned back into people.

A plain hash of initials and a date of birth gives way to a few million guesses. These are keyed hashes (HMAC-SHA256)
under a random secret, which lives in a file of its own.
"""

import hmac
import json
import os
import re
import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from estimation.errors import InputError
from intake.linkage.profiles import Profiles


@dataclass(frozen=True, repr=False)
class Secret:
    value: bytes

    @property
    def mark(self) -> str:
        """Starts each record key, to show which secret made it. The letter keeps it text in a spreadsheet."""
        return "r" + self._digest("mark")[:6]

    def record_keys(self, profiles: Profiles, fields: Sequence[str], numbers: Iterable[int]) -> list[str]:
        """The key of each profile, made from these fields alone."""
        mark = self.mark
        return [f"{mark}-{self._of_profile('record', profiles, fields, number)}" for number in numbers]

    def case_identifier(self, profiles: Profiles, number: int) -> str:
        return "c" + self._of_profile("case", profiles, sorted(profiles.values), number)

    def _of_profile(self, purpose: str, profiles: Profiles, fields: Sequence[str], number: int) -> str:
        values = [profiles.as_read[field][number] for field in fields]
        return self._digest(json.dumps([purpose, profiles.loners[number] + profiles.siblings[number], *values]))[:16]

    def _digest(self, message: str) -> str:
        return hmac.digest(self.value, message.encode(), "sha256").hex()


def secret_file(decisions: Path) -> Path:
    return decisions.with_suffix(".key")


def read_secret(file: Path) -> Secret | None:
    try:
        text = file.read_bytes().strip()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(
            f"{file}: cannot be read ({error.strerror}). Ask its owner for the right to read it."
        ) from None
    if not re.fullmatch(rb"[0-9a-f]{64}", text):
        raise InputError(f"{file}: this is not the secret that `ascertain link` wrote. Restore it from a backup.")
    return Secret(bytes.fromhex(text.decode()))


def create_secret(file: Path) -> Secret:
    """Write a new secret that only its owner can read. One that is there is never replaced."""
    secret = Secret(secrets.token_bytes(32))
    file.parent.mkdir(parents=True, exist_ok=True)
    file.touch(0o600, exist_ok=False)
    try:
        with file.open("w") as stream:
            stream.write(secret.value.hex() + "\n")
            stream.flush()
            os.fsync(stream.fileno())
    except BaseException:
        # Half a secret would stop every later run.
        file.unlink()
        raise
    return secret
