"""The three flows that run with nobody watching. `notify` is the block to tell when the settings cannot be read."""

from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from prefect import flow, get_run_logger
from prefect.runtime import flow_run

from estimation.errors import InputError
from flows.audit import audit, show_summary
from flows.caller import Caller
from flows.cluster import task_runner
from flows.notification import notify_of_failure
from mail.dispatch import Dispatch
from mail.ledger import RETRY_DAYS
from mail.sending import runs_with_deferred
from mail.summary import dispatch_overview
from register.faults import withholding_data
from register.period import resolve_period
from register.settings import Settings, load_settings
from reports.house_style import load_house_style
from runs.stored import Run, find_run
from tasks.audit import ingest, show_in_ui
from tasks.scheduled import deliver, deliver_deferred, explain_change, find_touched
from tasks.step import sealed

_UNATTENDED: dict[str, Any] = {
    "persist_result": False,
    "on_failure": [notify_of_failure],
    "on_crashed": [notify_of_failure],
}


@flow(name="quarterly-audit", **_UNATTENDED)
@withholding_data
def quarterly_audit(
    settings_file: Path, period: str | None = None, dask: str | None = None, notify: str | None = None
) -> Path:
    """Audit the period that was due at the scheduled time, so that a late or repeated run audits the same one."""
    settings = load_settings(settings_file)
    due = flow_run.scheduled_start_time.astimezone(ZoneInfo(settings.schedule.timezone)).date()
    run = _audited(settings_file, resolve_period(period, settings, due).name, dask)
    if settings.email and settings.email.automatic:
        # A failure here fails this flow too, which tells someone once.
        send_feedback.with_options(on_failure=[], on_crashed=[])(settings_file, run.name)
    return run.folder


@flow(name="rerun-on-change", **_UNATTENDED)
@withholding_data
def rerun_on_change(settings_file: Path, dask: str | None = None, notify: str | None = None) -> list[Path]:
    """Audit again each published period that a change of extract, settings or version touches.

    As the one flow that runs every hour, it also sends the messages that the mail server has deferred.
    """
    settings = load_settings(settings_file)
    # First, so that a faulty extract holds up no mail.
    problems = _finish_deferred(settings)
    notifications = ingest(*sealed(settings, settings.schedule.settle_seconds))
    touched = find_touched(*sealed(notifications, settings, load_house_style(settings)))
    get_run_logger().info("Published periods that have changed: %s", ", ".join(run.period for run in touched) or "none")

    folders: list[Path] = []
    for earlier in touched:
        try:
            later = _audited(settings_file, earlier.period, dask, Caller(notifications))
            folders.append(later.folder)
            show_in_ui("what-changed", explain_change(*sealed(earlier, later)))
        except InputError as error:
            # One period that the extract no longer covers must not hold up the others.
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return folders


@flow(name="send-feedback", **_UNATTENDED)
@withholding_data
def send_feedback(
    settings_file: Path, run: str | None = None, confirm: bool = False, notify: str | None = None
) -> None:
    """E-mail each unit its report. Unless `confirm` or the settings' `email.automatic` says so, only show the plan."""
    settings = load_settings(settings_file)
    confirmed = confirm or bool(settings.email and settings.email.automatic)
    dispatch = deliver(*sealed(settings, find_run(settings.path(settings.output), run), confirmed))
    show_in_ui("feedback-summary", dispatch_overview(dispatch))
    if confirmed and not dispatch.complete:
        raise InputError(_not_all_sent(dispatch))


def _finish_deferred(settings: Settings) -> list[str]:
    """The problems that remain. None of them is a reason not to rerun."""
    try:
        dispatches = [deliver_deferred(*sealed(settings, run)) for run in runs_with_deferred(settings)]
    except InputError as error:
        return list(error.problems)
    for dispatch in dispatches:
        show_in_ui("feedback-summary", dispatch_overview(dispatch))
    return [_not_all_sent(dispatch) for dispatch in dispatches if not dispatch.complete]


def _not_all_sent(dispatch: Dispatch) -> str:
    return (
        f"Not every report of {dispatch.period} was sent. What the mail server only deferred is tried again at each "
        f"poll for {RETRY_DAYS} days. `ascertain send --run {dispatch.period}` shows what is left, and sends it with "
        "--confirm."
    )


def _audited(settings_file: Path, period: str, dask: str | None, caller: Caller | None = None) -> Run:
    with task_runner(dask) as runner:
        run = Run(audit.with_options(task_runner=runner)(settings_file, period, unattended=True, caller=caller))
    show_summary(run)
    return run
