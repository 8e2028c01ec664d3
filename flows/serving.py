"""One machine that serves a register's deployments, with a Prefect server of its own if it needs one."""

import os
import signal
import socket
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from estimation.errors import InputError
from flows.login import lasting_login, login_file
from flows.server import SERVER_LOGIN, LocalServer, configured_url, connected, prepare_environment
from register.settings import load_settings

_USUAL_PORT = 4200


@dataclass(frozen=True)
class Service:
    ui: str
    api: str
    deployments: tuple[str, ...]
    cron: str
    timezone: str
    login_file: str | None = None
    """Where the login is kept, if it is one that we made."""
    warnings: tuple[str, ...] = ()


def serve_register(file: Path, port: int | None, dask: str | None, announce: Callable[[Service], None]) -> None:
    """Serve until told to stop by Ctrl-C or SIGTERM."""
    settings = load_settings(file)
    schedule = settings.schedule
    # Whoever reads a service's log wants to see what went wrong in it.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "ERROR")
    prepare_environment()
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)

    with suppress(KeyboardInterrupt), ExitStack() as stack:
        own, login = None, None
        if not configured_url():
            login = lasting_login() if schedule.login and not os.environ.get(SERVER_LOGIN) else None
            own = LocalServer(False, _free_port(port), schedule.allowed_hosts, login)
            stack.callback(own.stop)

        from prefect.settings import get_current_settings

        from flows.deployments import serve_deployments

        api = stack.enter_context(connected(own))
        ui = api.removesuffix("/api") if own else get_current_settings().ui_url or api
        client = get_current_settings().api
        warnings = () if client.auth_string or client.key else (_no_login(own is not None, file),)
        kept = str(login_file()) if login else None
        serve_deployments(
            settings,
            dask,
            ready=lambda names: announce(Service(ui, api, names, schedule.cron, schedule.timezone, kept, warnings)),
            server_alive=lambda: own is None or own.alive,
        )


def _no_login(own: bool, file: Path) -> str:
    remedy = (
        f"Add `login: true` under `schedule` in {file.name}, and start again."
        if own
        else f"`schedule.login` cannot add one to the server of PREFECT_API_URL: start that with {SERVER_LOGIN}."
    )
    return f"Prefect's server has no login, so any account that can reach it can run code as this one. {remedy}"


def _free_port(wanted: int | None) -> int:
    """The port asked for, or the usual one if it is free, or else 0 for any."""
    try:
        socket.create_server(("127.0.0.1", _USUAL_PORT if wanted is None else wanted)).close()
    except (OSError, OverflowError):
        if wanted is None:
            return 0
        raise InputError(f"Port {wanted} is in use or not allowed. Choose another with --port.") from None
    return _USUAL_PORT if wanted is None else wanted
