import os
from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from ascertain.cli import main
from tests.processes import Shell, eventually, free_port

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws on the constants in whichever of our modules are loaded, and has no setting against it. The
# examples would then hang on which tests ran before.
providers.is_local_module_file = lambda path: False


@pytest.fixture(scope="session")
def peers():
    """The folder of tables from the R packages, which their licence keeps out of this project."""
    folder = os.environ.get("ASCERTAIN_PEERS")
    if not folder:
        pytest.skip("ASCERTAIN_PEERS does not name the folder of the R packages' tables")
    return Path(folder)


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run a command in this process."""

    def run(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A shell that points at a running `prefect server start`."""
    shell, port = Shell.at(tmp_path_factory.mktemp("prefect")), free_port()
    url = f"http://127.0.0.1:{port}/api"
    with shell.started("prefect", "server", "start", "--host", "127.0.0.1", "--port", port, "--no-ui"):
        eventually(lambda: httpx.get(f"{url}/health", trust_env=False).is_success)
        yield shell.setting(PREFECT_API_URL=url)
