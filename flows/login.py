"""The login of our own Prefect server: a random secret in a file that only its owner can read.

The file lies in Prefect's folder, beside the database that it guards. A register's folder is often shared.
"""

import os
import re
import secrets
from contextlib import suppress
from pathlib import Path

from estimation.errors import InputError


def login_file() -> Path:
    return Path(os.environ.get("PREFECT_HOME") or "~/.prefect").expanduser().absolute() / "ascertain-login"


def stored_login() -> str | None:
    """As `name:secret`, which is how Prefect's UI and PREFECT_API_AUTH_STRING take it."""
    file = login_file()
    try:
        login, mode = file.read_text(encoding="ascii", errors="replace").strip(), file.stat().st_mode
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise InputError(f"{file} cannot be read ({error.strerror}). Give each account its own PREFECT_HOME.") from None
    renew = "Delete it, and `ascertain serve` makes a new one."
    if os.name == "posix" and mode & 0o077:
        raise InputError(f"{file} is open to other accounts, so its login is no secret. {renew}")
    if not re.fullmatch(r"[!-~]+:[!-~]+", login):
        raise InputError(f"{file} does not hold a login. {renew}")
    return login


def lasting_login() -> str | None:
    """The stored login, which is made at the first call."""
    file = login_file()
    try:
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with suppress(FileExistsError), open(file, "x", opener=_owner_only, encoding="ascii") as stream:
            stream.write(f"ascertain:{secrets.token_urlsafe(32)}")
    except OSError as error:
        raise InputError(
            f"{file} cannot be written ({error.strerror}). Set PREFECT_HOME to a folder of your own."
        ) from None
    return stored_login()


def _owner_only(name: str, flags: int) -> int:
    return os.open(name, flags, 0o600)
