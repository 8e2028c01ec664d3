"""Running the product and Prefect as a user would: in processes of their own."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx
import psutil

BIN = Path(sys.executable).parent
ROOT = Path(__file__).parent.parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listening:
        return listening.getsockname()[1]


def eventually(function, seconds=240):
    """The first true value of a function that is asked again and again."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError):
            if value := function():
                return value
        time.sleep(0.2)
    raise AssertionError(f"still waiting after {seconds} s")


def running(processes):
    def alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

    return list(filter(alive, processes))


@dataclass(frozen=True)
class Shell:
    """An environment with a Prefect folder of its own, and perhaps a server."""

    home: Path
    variables: dict

    @classmethod
    def at(cls, home):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
        path = f"{BIN}{os.pathsep}{os.environ['PATH']}"
        return cls(
            home, inherited | {"PREFECT_HOME": str(home), "PATH": path, "PREFECT_SERVER_ANALYTICS_ENABLED": "false"}
        )

    def setting(self, **variables):
        return Shell(self.home, self.variables | {name: str(value) for name, value in variables.items()})

    def run(self, *command, code=0, **options):
        done = subprocess.run(
            list(map(str, command)), env=self.variables, capture_output=True, text=True, timeout=900, **options
        )
        assert done.returncode == code, done.stdout + done.stderr
        return done

    @contextmanager
    def started(self, *command, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
        with subprocess.Popen(list(map(str, command)), env=self.variables, text=True, **options) as process:
            parent = psutil.Process(process.pid)
            try:
                yield process
            finally:
                with suppress(psutil.NoSuchProcess):
                    for member in [parent, *parent.children(recursive=True)]:
                        with suppress(psutil.NoSuchProcess):
                            member.kill()

    def api(self, path, **body):
        url = f"{self.variables['PREFECT_API_URL']}/{path}"
        login = self.variables.get("PREFECT_API_AUTH_STRING")
        auth = tuple(login.split(":")) if login else None

        def answer():
            # A server on SQLite answers 503 while another write holds the lock. Prefect's own client tries again too.
            response = httpx.post(url, json=body, auth=auth, timeout=60, trust_env=False)
            return response.status_code != httpx.codes.SERVICE_UNAVAILABLE and response

        return eventually(answer).raise_for_status().json()

    def ended(self, flow_run):
        """The final state of a flow run."""

        def state():
            [run] = self.api("flow_runs/filter", flow_runs={"id": {"any_": [flow_run["id"]]}})
            return run["state_type"] in ("COMPLETED", "FAILED", "CRASHED") and run["state"]

        return eventually(state)

    def trigger(self, deployment, **body):
        [found] = self.api("deployments/filter", deployments={"name": {"any_": [deployment]}})
        return self.api(f"deployments/{found['id']}/create_flow_run", **body)


def files_under(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*") if file.is_file()}
