"""For a process that stays up: one Prefect server and the slow libraries, ready for audit after audit."""

import gc
import secrets
import threading
from collections.abc import Callable
from pathlib import Path

from flows.launch import Request, run_audit
from flows.server import LocalServer, configured_url, connected, start_temporary
from register.settings import Settings


class Warm:
    """Starts at once and in the background. Its methods are for one thread at a time, but for `await_checks`."""

    def __init__(self) -> None:
        self._server = self._started()
        self._checks, self._audits = threading.Event(), threading.Event()
        threading.Thread(target=self._import, daemon=True).start()

    @staticmethod
    def _started() -> LocalServer | None:
        # It may be up for days, so other accounts are kept out even where no login was stored.
        return start_temporary(f"ascertain:{secrets.token_urlsafe(32)}")

    def _import(self) -> None:
        try:
            from statsmodels.genmod import generalized_linear_model  # noqa: F401

            from expectations import validation  # noqa: F401

            self._checks.set()
            from flows import audit, cluster  # noqa: F401

            # The libraries' million objects are never freed, and each full collection would walk through them all.
            gc.freeze()
        finally:
            self._checks.set()
            self._audits.set()

    def await_checks(self) -> None:
        """Two threads that import one library at once can each get half of it."""
        self._checks.wait()

    def audit(self, request: Request, listener: Callable[[str], None]) -> Path:
        return run_audit(request, self._living(), listener)

    def secret_password(self, settings: Settings) -> str | None:
        server = self._living()
        from tasks.scheduled import secret_password

        with connected(server):
            return secret_password(settings)

    def _living(self) -> LocalServer | None:
        self._audits.wait()
        if self._server and not self._server.alive and not configured_url():
            self._server.stop()
            self._server = self._started()
        return self._server

    def stop(self) -> None:
        if self._server:
            self._server.stop()
