"""Where the estimation and rendering tasks run: in threads of this process, or on a Dask cluster."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from urllib.parse import urlsplit

from prefect.settings import get_current_settings
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from estimation.errors import InputError

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_CONNECT_SECONDS = 15
_WORKER_SECONDS = 60


def local_threads() -> TaskRunner[Any]:
    return ThreadPoolTaskRunner(max_workers=2)


@contextmanager
def task_runner(dask: str | None) -> Iterator[TaskRunner[Any]]:
    """`dask` is `local`, the address of a scheduler, or None for no cluster."""
    if not dask:
        yield local_threads()
        return
    try:
        from distributed import Client, LocalCluster
        from prefect_dask import DaskTaskRunner
    except ImportError:
        raise InputError('--dask needs the optional Dask packages. Install them: pip install ".[dask]"') from None

    with ExitStack() as stack:
        if dask == "local":
            quiet = logging.CRITICAL
            cluster = LocalCluster(threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=quiet)
            address = stack.enter_context(cluster).scheduler_address
        else:
            address = _checked(dask)
        try:
            with Client(address, timeout=_CONNECT_SECONDS, set_as_default=False) as client:
                # Without a worker the tasks would wait for ever.
                client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except (OSError, ValueError):
            raise InputError(
                f"No Dask scheduler with a worker answers at {address}. Start them, or leave --dask out."
            ) from None
        yield DaskTaskRunner(address=address)


def _checked(address: str) -> str:
    if not address.startswith(("tcp://", "tls://")):
        raise InputError(f"--dask takes `local` or a scheduler's address such as tcp://host:8786, not {address!r}.")
    server = urlsplit(get_current_settings().api.url or "").hostname
    if urlsplit(address).hostname not in _LOOPBACK and server in _LOOPBACK:
        raise InputError(
            f"The workers behind {address} cannot reach a Prefect server on this machine's loopback. "
            "Set PREFECT_API_URL to an address that they can reach."
        )
    return address
