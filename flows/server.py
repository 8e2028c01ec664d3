"""Starting a Prefect server of our own, or reaching the one that is configured."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from http import HTTPStatus
from urllib.parse import urlsplit

from estimation.errors import InputError
from flows.login import login_file, stored_login

_START_SECONDS = 300
_REACH_SECONDS = 10
SERVER_LOGIN = "PREFECT_SERVER_API_AUTH_STRING"


def prepare_environment() -> None:
    """Call before Prefect is imported."""
    # Prefect's log still goes to its server. The terminal shows our progress and our errors.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    # A hospital's web proxy cannot reach this machine's loopback, and must not see what passes on it.
    direct = (os.environ.get("no_proxy") or os.environ.get("NO_PROXY") or "").split(",")
    os.environ["no_proxy"] = ",".join(dict.fromkeys(filter(None, [*direct, "127.0.0.1", "localhost"])))


class LocalServer:
    """Starts at once and in the background, since that takes seconds in which the caller can do other work."""

    def __init__(self, temporary: bool, port: int = 0, names: Sequence[str] = (), login: str | None = None) -> None:
        self.login = os.environ.get(SERVER_LOGIN) or login
        kind = "temporary" if temporary else "lasting"
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "flows.server_process", kind, str(port), *names],
            env=os.environ | ({SERVER_LOGIN: self.login} if self.login else {}),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            # Ctrl-C must reach the flow first, which needs the server to record that it was stopped.
            start_new_session=True,
        )
        self._url = ""

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def url(self) -> str:
        """Wait until the server answers."""
        if not self._url and self._process.stdout:
            url = f"http://127.0.0.1:{self._process.stdout.readline().decode().strip()}/api"
            deadline = time.monotonic() + _START_SECONDS
            while not _answers(url):
                if not self.alive or time.monotonic() > deadline:
                    raise self._failure()
                time.sleep(0.05)
            self._url = url
        return self._url

    def _failure(self) -> InputError:
        self._log.seek(0)
        said = self._log.read().decode(errors="replace").strip().splitlines()
        errors = [line for line in said if re.match(r"[\w.]+Error: ", line)] or said or ["it gave no reason"]
        return InputError(
            f"Prefect's server did not start: {errors[0]}\nCheck that its folder (PREFECT_HOME, by default "
            "~/.prefect) can be written to and that its port is free, or set PREFECT_API_URL to a running server."
        )

    def stop(self) -> None:
        if not self._url:
            self._process.kill()
        with suppress(subprocess.TimeoutExpired):
            self._process.communicate(timeout=10)
        self._process.kill()
        self._process.wait()
        self._log.close()


def _answers(url: str) -> bool:
    from urllib.request import ProxyHandler, build_opener

    try:
        with build_opener(ProxyHandler({})).open(f"{url}/health", timeout=5):
            return True
    except (OSError, ValueError):
        return False


def configured_url() -> str | None:
    """The server that PREFECT_API_URL or a Prefect profile names."""
    from prefect.settings import get_current_settings

    return get_current_settings().api.url


def _greeting() -> int | None:
    """The status of the server's answer to a client with the present settings, or None if there is no answer."""
    from prefect import get_client
    from prefect.settings import PREFECT_CLIENT_MAX_RETRIES, temporary_settings

    try:
        with (
            temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 0}),
            get_client({"timeout": _REACH_SECONDS}, sync_client=True) as client,
        ):
            return client.hello().status_code
    except Exception as error:
        return getattr(getattr(error, "response", None), "status_code", None)


def check_reachable(url: str) -> None:
    status, parts = _greeting(), urlsplit(url)
    if status == HTTPStatus.OK:
        return
    server = f"The Prefect server at {parts._replace(netloc=parts.netloc.rpartition('@')[2]).geturl()}"
    if status == HTTPStatus.UNAUTHORIZED:
        raise InputError(
            f"{server} asks for a login. Set PREFECT_API_AUTH_STRING to it: `ascertain serve` keeps its own in the "
            f"file {login_file().name}, in Prefect's folder of the account that it runs under."
        )
    raise InputError(
        f"{server} does not answer. "
        "Start it, or correct PREFECT_API_URL (it ends in /api), or unset that to use a temporary server."
    )


@contextmanager
def connected(own: LocalServer | None) -> Iterator[str]:
    """Point Prefect at the configured server if there is one, and else at our own. Gives the server's URL."""
    from prefect.settings import PREFECT_API_AUTH_STRING, PREFECT_API_URL, temporary_settings

    url = configured = configured_url()
    login = None
    if configured:
        # The server of `serve` may be the one that is named. Our login goes to no other machine.
        if urlsplit(configured).hostname in ("127.0.0.1", "localhost") and _greeting() == HTTPStatus.UNAUTHORIZED:
            login = stored_login()
    elif own:
        url, login = own.url(), own.login
    with temporary_settings({PREFECT_API_URL: url, **({PREFECT_API_AUTH_STRING: login} if login else {})}):
        if configured:
            check_reachable(configured)
        try:
            yield str(url)
        finally:
            _hand_over_queues()


def _hand_over_queues() -> None:
    """Let queued events and logs reach the server before that stops. Give up on them if it is gone."""
    from prefect.events.worker import EventsWorker

    # All of Prefect's queues share this register. It has no public way to stop one, and at exit waits on each for ever.
    queues = list(EventsWorker._instances.values())  # type: ignore[misc]
    senders = [queue._task for queue in queues if queue._task]
    # In a thread, because under a notebook's event loop the call would return without waiting.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(EventsWorker.drain_all, _REACH_SECONDS).result()
    for sender in senders:
        sender.get_loop().call_soon_threadsafe(sender.cancel)


def start_temporary(login: str | None = None) -> LocalServer | None:
    """Prefect's temporary server, on its way up, unless PREFECT_API_URL names another.

    `login` is the one to ask for where none is stored.
    """
    prepare_environment()
    # Prefect's usual five tries at each call would keep a person waiting for minutes on a server that was lost.
    os.environ.setdefault("PREFECT_CLIENT_MAX_RETRIES", "2")
    if os.environ.get("PREFECT_API_URL"):
        return None
    # It opens the same database as the server of `serve`, so it must not be a way round that one's login.
    return LocalServer(temporary=True, login=stored_login() or login)


@contextmanager
def temporary_server() -> Iterator[LocalServer | None]:
    server = start_temporary()
    try:
        yield server
    finally:
        if server:
            server.stop()
