"""The steps that only unattended flows take: finding what to audit again, and sending the reports."""

from prefect.blocks.system import Secret

from estimation.errors import InputError
from mail.dispatch import Dispatch
from mail.message import ReportMissing
from mail.sending import send_reports
from register.notifications import Notifications
from register.settings import Settings
from reports.house_style import HouseStyle
from reports.overviews import difference_overview
from runs.history.difference import difference
from runs.manifest import inputs_of
from runs.stored import Run
from runs.touched import touched_runs
from tasks.step import step


@step
def find_touched(notifications: Notifications, settings: Settings, house_style: HouseStyle) -> list[Run]:
    return touched_runs(notifications, settings, inputs_of(notifications.files, settings, house_style.digest))


@step
def explain_change(earlier: Run, later: Run) -> str:
    return difference_overview(difference(earlier, later))


@step
def deliver(settings: Settings, run: Run, confirm: bool) -> Dispatch:
    """Retries are inside, where the ledger knows what was sent."""
    return _sent(settings, run, confirm)


@step
def deliver_deferred(settings: Settings, run: Run) -> Dispatch:
    return _sent(settings, run, confirm=True, only_deferred=True)


def _sent(settings: Settings, run: Run, confirm: bool, only_deferred: bool = False) -> Dispatch:
    password = secret_password(settings) if confirm else None
    try:
        return send_reports(settings, run, confirm=confirm, password=password, only_deferred=only_deferred)
    except ReportMissing:
        raise InputError(
            f"A unit's report cannot be read, so nothing was sent. `ascertain send --run {run.name}` names it."
        ) from None


def secret_password(settings: Settings) -> str | None:
    """The mail password, if the settings name a Prefect Secret that holds it."""
    name = settings.email.password_block if settings.email else None
    if name is None:
        return None
    try:
        return str(Secret.load(name).get())  # type: ignore[union-attr]
    except Exception:
        raise InputError(
            f"{settings.file.name}: the Prefect Secret {name!r} of `email.password_block` cannot be loaded. "
            "Check its name, and that PREFECT_API_URL names the server that holds it."
        ) from None
