"""Telling someone that an unattended run failed, was blocked or is held."""

from contextlib import suppress
from typing import Any

from prefect import Flow, get_client
from prefect.blocks.core import Block
from prefect.client.schemas.filters import FlowRunFilter
from prefect.client.schemas.objects import FlowRun, State
from prefect.client.schemas.sorting import FlowRunSort
from prefect.utilities.asyncutils import run_coro_as_sync

from estimation.errors import InputError
from register.settings import load_settings
from runs.losses import HELD

_OUTCOMES = {"QualityError": "was blocked by a quality check", HELD: "is held"}


def notify_of_failure(flow: Flow[..., Any], flow_run: FlowRun, state: State[Any]) -> None:
    block, register = flow_run.parameters.get("notify"), flow_run.parameters.get("settings_file", "")
    with suppress(InputError):
        settings = load_settings(register)
        block, register = settings.schedule.notify or block, settings.name
    # The poll for changes meets the same fault every hour until it is mended.
    if not block or (flow.name == "rerun-on-change" and _same_as_last_time(flow_run, state)):
        return
    outcome = next((words for mark, words in _OUTCOMES.items() if mark in (state.message or "")), "failed")
    subject = " ".join(f"{register}: {flow.name} {outcome}".split())
    run_coro_as_sync(_send(block, subject, f"Flow run {flow_run.name}: {state.message}"))


async def _send(name: str, subject: str, body: str) -> None:
    block: Any = await Block.aload(name)
    await block.notify(body, subject=subject)


def _same_as_last_time(flow_run: FlowRun, state: State[Any]) -> bool:
    if flow_run.deployment_id is None:
        return False
    ended = {
        "deployment_id": {"any_": [flow_run.deployment_id]},
        "id": {"not_any_": [flow_run.id]},
        "state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED"]}},
    }
    with get_client(sync_client=True) as client:
        runs = client.read_flow_runs(
            flow_run_filter=FlowRunFilter.model_validate(ended), sort=FlowRunSort.END_TIME_DESC, limit=1
        )
    return any(run.state and run.state.message == state.message for run in runs)
