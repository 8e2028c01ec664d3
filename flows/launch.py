"""Running audits for a person who is waiting: bad input is refused before Prefect is even imported."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flows.caller import Caller
from flows.server import LocalServer, check_reachable, connected, temporary_server
from register.quality import BriefQualityError, QualityError

if TYPE_CHECKING:
    from register.notifications import Notifications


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
        return [run_audit(request, server, listener) for request in requests]


def run_audit(request: Request, server: LocalServer | None, listener: Callable[[str], None]) -> Path:
    """On our own `server`, unless another is configured."""
    listener(f"Reading the extract of {request.settings_file}")
    caller = Caller(_read_input(request), listener)

    listener("Starting Prefect")
    from flows.audit import audit
    from flows.cluster import task_runner

    # The server needs longer to start than we do, so the wait goes to imports that the steps would make later.
    if server:
        from statsmodels.genmod import generalized_linear_model  # noqa: F401

        from expectations import validation  # noqa: F401

    files = {"settings_file": request.settings_file, "extract": request.extract, "out": request.out}
    paths: dict[str, Any] = {name: path.absolute() for name, path in files.items() if path}
    with connected(server) as url, task_runner(request.dask) as runner:
        try:
            on_runner = audit.with_options(task_runner=runner)
            return on_runner(**paths, period=request.period, force=request.force, caller=caller)
        except BriefQualityError as error:
            raise QualityError(error.quality, error.report) from None
        except Exception:
            # A server that is lost part-way shows as any of many errors.
            check_reachable(url)
            raise


def _read_input(request: Request) -> "Notifications":
    """The extract, or an error with every problem that can be found without the quality checks."""
    from intake.extract import settings_or_all_problems
    from intake.sheets.problems import Problems
    from intake.waiting import ATTENDED_SECONDS, read_settled
    from register.counting import few_enough_faults
    from register.period import resolve_period
    from register.strata import refuse_empty_period
    from reports.house_style import load_house_style

    settings = settings_or_all_problems(request.settings_file, request.extract, request.out)
    period = None
    with Problems() as problems:
        with problems.gathered():
            period = resolve_period(request.period, settings, date.today())
        with problems.gathered():
            load_house_style(settings)
        notifications = read_settled(settings, ATTENDED_SECONDS)
        # Where rows are faulty, the quality checks have the better explanation for an empty period.
        if period and few_enough_faults(notifications, settings):
            refuse_empty_period(notifications, period, settings)
    return notifications
