"""Prefect's server as a child process that ends with its parent, even one that is killed.

Run as `python -m flows.server_process temporary|lasting PORT [NAME...]`, with the names of any proxy. It prints its
port, and serves until its input closes.
"""

import os
import socket
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path

from flows.origins import OwnOriginOnly

_GRACE_SECONDS = 5


def main(temporary: bool, port: int, names: Sequence[str]) -> None:
    listening = socket.create_server(("127.0.0.1", port))
    port = listening.getsockname()[1]
    print(port, flush=True)
    # Through a proxy, the UI must call the API by the name that the browser used.
    os.environ["PREFECT_SERVER_UI_API_URL"] = "/api" if names else f"http://127.0.0.1:{port}/api"
    if temporary:
        os.environ["PREFECT_SERVER_UI_ENABLED"] = "false"

    import uvicorn
    from prefect.settings import get_current_settings

    settings = get_current_settings()
    if temporary and settings.api.url:
        return
    url = settings.server.database.connection_url
    _create_database(url.get_secret_value() if url else "")

    from prefect.server.api.server import create_app

    app = OwnOriginOnly(create_app(ephemeral=temporary, final=True), port, names)
    server = uvicorn.Server(uvicorn.Config(app, log_level="error", lifespan="on", timeout_graceful_shutdown=2))

    def end_with_parent() -> None:
        os.read(0, 1)
        server.should_exit = True
        time.sleep(_GRACE_SECONDS)
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    server.run(sockets=[listening])


def _create_database(url: str) -> None:
    """Build a new SQLite database aside. Half of one, from a kill or from two first audits at once, never starts."""
    scheme, _, name = url.partition(":///")
    file = Path(name)
    if not scheme.startswith("sqlite") or not file.is_absolute() or file.exists():
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=file.parent) as folder:
        draft = Path(folder, file.name)
        migrate = [sys.executable, "-P", "-m", "prefect", "server", "database", "upgrade", "--yes"]
        names = ("PREFECT_SERVER_DATABASE_CONNECTION_URL", "PREFECT_API_DATABASE_CONNECTION_URL")
        environment = os.environ | dict.fromkeys(names, f"{scheme}:///{draft}")
        subprocess.run(migrate, env=environment, stdout=sys.stderr, check=True)
        with closing(sqlite3.connect(draft)) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        # If another got there first, or the disk has no hard links, the server goes on with what it finds.
        with suppress(OSError):
            os.link(draft, file)


if __name__ == "__main__":
    main(sys.argv[1] == "temporary", int(sys.argv[2]), sys.argv[3:])
