"""Running audits for a person who is waiting: bad input is refused before Prefect is even imported."""

from collections.abc import Callable, Sequence
from contextvars import copy_context
from dataclasses import dataclass
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flows import caller
from flows.server import LocalServer, check_reachable, connected, temporary_server

if TYPE_CHECKING:
    from register.notifications import Notifications

_SLOW_IMPORTS = ("expectations.validation", "statsmodels.genmod.generalized_linear_model")


@dataclass(frozen=True)
class Request:
    settings_file: Path
    period: str | None = None
    extract: Path | None = None
    out: Path | None = None
    force: bool = False
    dask: str | None = None


def run_audits(requests: Sequence[Request], listener: Callable[[str], None]) -> list[Path]:
    """The folder of each request's run. All share one server."""
    with temporary_server() as server:
        return [copy_context().run(_run_audit, request, server, listener) for request in requests]


def _run_audit(request: Request, server: LocalServer | None, listener: Callable[[str], None]) -> Path:
    caller.listener.set(listener)
    listener(f"Reading the extract of {request.settings_file}")
    caller.read_ahead.set(_read_input(request))

    listener("Starting Prefect")
    from flows.audit import audit
    from flows.cluster import task_runner

    # The server needs longer to start than we do, so the wait goes to imports that the steps would make later.
    for module in _SLOW_IMPORTS if server else ():
        import_module(module)

    files = {"settings_file": request.settings_file, "extract": request.extract, "out": request.out}
    paths: dict[str, Any] = {name: path.absolute() for name, path in files.items() if path}
    with connected(server) as url, task_runner(request.dask) as runner:
        try:
            return audit.with_options(task_runner=runner)(**paths, period=request.period, force=request.force)
        except Exception:
            # A server that is lost part-way shows as any of many errors.
            check_reachable(url)
            raise


def _read_input(request: Request) -> "Notifications":
    """The extract, or an error with every problem that can be found without the quality checks."""
    from register.counting import build_cases, few_enough_faults
    from register.extract.problems import Problems
    from register.period import resolve_period
    from register.preflight import load_telling_all
    from register.settling import ATTENDED_SECONDS, read_settled
    from register.strata import cases_of_period
    from reports.look import load_look

    settings = load_telling_all(request.settings_file, request.extract, request.out)
    period = None
    with Problems() as problems:
        with problems.gathered():
            period = resolve_period(request.period, settings, date.today())
        with problems.gathered():
            load_look(settings)
        notifications = read_settled(settings, ATTENDED_SECONDS)
        # Where rows are faulty, the quality checks have the better explanation for an empty period.
        if period and few_enough_faults(notifications, settings):
            cases_of_period(build_cases(notifications, settings), period, settings)
    return notifications
