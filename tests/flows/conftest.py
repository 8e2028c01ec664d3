import pytest

from tests.processes import Shell
from tests.registers import random_rows, write_register


@pytest.fixture
def shell(tmp_path):
    """No server is configured, and Prefect has never run."""
    return Shell.at(tmp_path / "prefect")


@pytest.fixture
def register(tmp_path):
    return write_register(tmp_path / "register", random_rows(), schedule={"settle_seconds": 1})
