import pytest

import ascertain
from tests.registers import LISTED, row, write_register


@pytest.fixture(autouse=True)
def no_settling(monkeypatch):
    monkeypatch.setattr("ascertain.checking.ATTENDED_SECONDS", 0)


@pytest.fixture
def failures(tmp_path):
    """The checks that fail, by name, when these rows follow three clean ones. The first of them is on line 5."""

    def check(*rows, **settings):
        clean = [row("clean", source) for source in ("lab", "ward", "scan")]
        checked = ascertain.check(write_register(tmp_path, [*clean, *rows], **LISTED | settings))
        return {check.name: check for check in checked.checks if not check.passed}

    return check
