"""Sending each unit its report."""

from prefect import get_run_logger
from prefect.blocks.system import Secret

from estimation.errors import InputError
from register.mail.result import Dispatch
from register.runs import Run
from register.settings import Settings
from reports.mailing import send_reports
from tasks.step import step


@step
def deliver(settings: Settings, run: Run, confirm: bool) -> Dispatch:
    """Retries are inside, where the ledger knows what was sent."""
    password = secret_password(settings) if confirm else None
    return send_reports(settings, run, confirm=confirm, password=password, progress=get_run_logger().info)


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
