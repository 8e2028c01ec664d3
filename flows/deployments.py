"""The three deployments of one register, served from this process."""

import asyncio
import hashlib
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any
from uuid import UUID

from prefect import get_client
from prefect.exceptions import ObjectNotFound
from prefect.runner import Runner
from prefect.schedules import Cron, Interval, Schedule
from prefect.types.entrypoint import EntrypointType

from estimation.errors import InputError
from flows.scheduled import quarterly_audit, rerun_on_change, send_feedback
from intake.waiting import Watch
from register.settings import Settings

_WATCH_SECONDS = 2


def serve_deployments(
    settings: Settings, dask: str | None, ready: Callable[[tuple[str, ...]], None], server_alive: Callable[[], bool]
) -> None:
    asyncio.run(_serve(settings, dask, ready, server_alive))


async def _serve(
    settings: Settings, dask: str | None, ready: Callable[[tuple[str, ...]], None], server_alive: Callable[[], bool]
) -> None:
    # Schedules stay on after a stop, so that an audit that fell due meanwhile runs at the next start.
    runner = Runner(name="ascertain", limit=1, query_seconds=3, pause_on_shutdown=False)
    watch = Watch(settings.file)
    deployments = await _register(runner, settings, dask)
    ready(tuple(deployments))

    serving = asyncio.create_task(runner.start())
    rerun = next(id for name, id in deployments.items() if name.startswith(rerun_on_change.name))
    try:
        while not serving.done():
            await asyncio.sleep(_WATCH_SECONDS)
            if not server_alive():
                raise InputError("Prefect's server has stopped. Start `ascertain serve` again.")
            if watch.changed():
                await _trigger(rerun)
        await serving
    finally:
        serving.cancel()
        await asyncio.gather(serving, return_exceptions=True)


async def _register(runner: Runner, settings: Settings, dask: str | None) -> dict[str, UUID]:
    shared: dict[str, Any] = {"settings_file": str(settings.file), "notify": settings.schedule.notify}
    plans: list[tuple[Any, Schedule | None, dict[str, Any]]] = [
        (quarterly_audit, _cron(settings), shared | {"dask": dask}),
        (rerun_on_change, Interval(timedelta(minutes=settings.schedule.poll_minutes)), shared | {"dask": dask}),
        (send_feedback, None, shared),
    ]
    suffix = await _suffix(settings)
    deployments = {}
    for flow, schedule, parameters in plans:
        name = flow.name + suffix
        deployment = await flow.ato_deployment(
            name, schedule=schedule, parameters=parameters, entrypoint_type=EntrypointType.MODULE_PATH
        )
        deployments[f"{flow.name}/{name}"] = await runner.aadd_deployment(deployment)
    return deployments


def _cron(settings: Settings) -> Schedule:
    try:
        return Cron(settings.schedule.cron, timezone=settings.schedule.timezone)
    except ValueError:
        raise InputError(
            f"{settings.file.name}: `schedule.cron` is not a cron line. Give minute, hour, day, month and weekday, "
            'such as "0 6 15 1,4,7,10 *".'
        ) from None


async def _suffix(settings: Settings) -> str:
    """Nothing for the first register on a server. Another gets names of its own, or it would take over the first's."""
    async with get_client() as client:
        with suppress(ObjectNotFound):
            first = await client.read_deployment_by_name(f"{quarterly_audit.name}/{quarterly_audit.name}")
            if first.parameters.get("settings_file") not in (None, "", str(settings.file)):
                return "-" + hashlib.sha256(bytes(settings.file)).hexdigest()[:8]
    return ""


async def _trigger(deployment: UUID) -> None:
    # While the server is away the change is not lost: the deployment's own schedule finds it.
    with suppress(Exception):
        async with get_client() as client:
            await client.create_flow_run_from_deployment(deployment)
