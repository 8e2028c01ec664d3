import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from intake.database.answer import read_database
from register.settings.database import Database

PASSWORD = "quince-Ladder-71"


@pytest.fixture
def read(monkeypatch):
    """Read the answer to a query from the database at a URL."""

    def run(url, query, wanted=None, **settings):
        monkeypatch.setenv("REGISTER_DB", url)
        return read_database(Database(url_env="REGISTER_DB", query=query, **{"retry_seconds": 0} | settings), wanted)

    return run


@dataclass
class Cluster:
    port: int

    def url(self, password=PASSWORD, port=None, name="postgres"):
        return f"postgresql://auditor:{password}@127.0.0.1:{port or self.port}/{name}"

    def execute(self, statement):
        import psycopg

        with psycopg.connect(self.url(), autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None


@pytest.fixture(scope="package")
def postgres():
    """A throwaway PostgreSQL on loopback. Its one user is a superuser, so only our own guards stop a write."""
    psycopg = pytest.importorskip("psycopg", reason="the `postgres` extra is not installed")
    pwd = pytest.importorskip("pwd", reason="the throwaway PostgreSQL is started in a way that needs Unix")
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if initdb is None:
        pytest.skip("PostgreSQL is not installed: there is no initdb on PATH or under /usr/lib/postgresql")
    binaries = Path(initdb).resolve().parent
    # PostgreSQL refuses to run as root, and its own user cannot enter pytest's folders.
    owner = "postgres" if os.geteuid() == 0 else None
    if owner and owner not in [user.pw_name for user in pwd.getpwall()]:
        pytest.skip("PostgreSQL will not run as root, and there is no user `postgres`")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "password").write_text(PASSWORD)
        for path in (folder, Path(folder, "password")) if owner else ():
            shutil.chown(path, owner)
        how = {"cwd": folder, "user": owner, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        options = ["-U", "auditor", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "-N"]
        subprocess.run([binaries / "initdb", "-D", "data", *options], check=True, **how)
        with socket.create_server(("127.0.0.1", 0)) as free:
            cluster = Cluster(free.getsockname()[1])
        address = ["-h", "127.0.0.1", "-p", str(cluster.port), "-k", ""]
        with subprocess.Popen([binaries / "postgres", "-D", "data", "-F", *address], **how) as server:
            try:
                _wait_for(cluster, psycopg.OperationalError)
                yield cluster
            finally:
                server.send_signal(signal.SIGINT)


def _wait_for(cluster, not_yet):
    for _ in range(600):
        try:
            return cluster.execute("SELECT 1")
        except not_yet:
            time.sleep(0.1)
    pytest.fail("PostgreSQL did not start within a minute")
