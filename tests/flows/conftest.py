import httpx
import pytest

from tests.processes import Shell, eventually, free_port
from tests.registers import random_rows, write_register


@pytest.fixture
def shell(tmp_path):
    """No server is configured, and Prefect has never run."""
    return Shell.at(tmp_path / "prefect")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A shell that points at a running `prefect server start`."""
    shell, port = Shell.at(tmp_path_factory.mktemp("prefect")), free_port()
    url = f"http://127.0.0.1:{port}/api"
    with shell.started("prefect", "server", "start", "--host", "127.0.0.1", "--port", port, "--no-ui"):
        eventually(lambda: httpx.get(f"{url}/health", trust_env=False).is_success)
        yield shell.setting(PREFECT_API_URL=url)


@pytest.fixture
def register(tmp_path):
    return write_register(tmp_path / "register", random_rows(), schedule={"settle_seconds": 1})
