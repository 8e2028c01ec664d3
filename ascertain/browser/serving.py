"""The server of `ascertain open`."""

import secrets
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

import uvicorn
from starlette.applications import Starlette

from ascertain.browser import first_audit, one_table, past_runs, sending
from ascertain.browser.admission import TokenOnly
from ascertain.browser.folder import Folder
from ascertain.browser.jobs import Jobs
from ascertain.browser.open_register import OpenRegister
from ascertain.browser.visits import DEMO, Site, routes
from estimation.errors import InputError
from flows.origins import OwnOriginOnly
from flows.warm import Warm

PAGES = (*first_audit.PAGES, *past_runs.PAGES, *sending.PAGES, *one_table.PAGES)


def server_of(folder: Folder, warm: Warm, jobs: Jobs, token: str, port: int) -> uvicorn.Server:
    files = {"": folder.root / "register.yaml", DEMO: folder.root / first_audit.DEMO_SETTINGS}
    sites = [Site(base, OpenRegister(folder, file), warm, jobs) for base, file in files.items()]
    guarded = OwnOriginOnly(TokenOnly(Starlette(routes=routes(sites, PAGES)), token, port), port)
    # A log of requests would hold the token, and the names of dropped files.
    config = uvicorn.Config(
        guarded,
        log_config=None,
        log_level="critical",
        access_log=False,
        lifespan="off",
        ws="none",
        proxy_headers=False,
        timeout_graceful_shutdown=2,
    )
    return uvicorn.Server(config)


def serve_folder(path: Path, port: int, announce: Callable[[str], None]) -> None:
    """Serve until told to stop by Ctrl-C or SIGTERM. `announce` is given the address."""
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        listening, folder = stack.enter_context(_listen(port)), Folder.at(path)
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, signal.default_int_handler)
        port, token, warm, jobs = listening.getsockname()[1], secrets.token_urlsafe(32), Warm(), Jobs()
        stack.callback(warm.stop)
        stack.callback(_finish, jobs)
        server = server_of(folder, warm, jobs, token, port)
        announce(f"http://127.0.0.1:{port}/?token={token}")
        server.run(sockets=[listening])


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError):
        raise InputError(f"Port {port} is in use or not allowed. Choose another with --port.") from None


def _finish(jobs: Jobs) -> None:
    if job := jobs.running:
        activity = "the audit" if job.kind == "audit" else "the sending"
        print(f"Waiting for {activity} to end. Ctrl-C again abandons it.", file=sys.stderr, flush=True)
        # On Windows a wait with no limit is deaf to Ctrl-C.
        while not job.ended.wait(0.5):
            pass
