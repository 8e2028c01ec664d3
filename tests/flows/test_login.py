import os

import pytest

from estimation.errors import InputError
from flows.login import lasting_login, login_file, stored_login
from register.settings.operations import Schedule


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("PREFECT_HOME", str(tmp_path / "prefect"))


def test_the_login_is_made_once_and_anew_when_its_file_is_deleted():
    assert stored_login() is None
    first = lasting_login()
    assert lasting_login() == stored_login() == first and len(first) > 40
    login_file().unlink()
    assert lasting_login() != first


def test_an_empty_file_is_not_taken_for_no_login():
    lasting_login()
    login_file().write_text("")
    with pytest.raises(InputError, match="does not hold a login"):
        lasting_login()


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such permissions")
def test_a_login_that_others_can_read_is_refused():
    lasting_login()
    login_file().chmod(0o644)
    with pytest.raises(InputError, match="open to other accounts"):
        lasting_login()


def test_a_proxys_name_may_be_written_as_its_address_but_not_as_a_pattern():
    assert Schedule(allowed_hosts="https://Audit.example.org:8443/").allowed_hosts == ("audit.example.org:8443",)
    with pytest.raises(ValueError, match="each name in full"):
        Schedule(allowed_hosts=["*"])
