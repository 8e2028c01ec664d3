"""Events in the life of one `serve` with a login. Each test gives the deployments a register of its own."""

import json
import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from flows.server import temporary_server
from runs.stored import list_runs
from tests.audits import published
from tests.flows.conftest import MAKE_BLOCK
from tests.mail.conftest import postbox, start_postbox  # noqa: F401
from tests.processes import Shell, eventually, files_under, free_port
from tests.registers import random_rows, row, write_extract, write_register

pytestmark = pytest.mark.server

FOREIGN = ({"Origin": "https://other.example"}, {"Host": "other.example"})
ROWS = random_rows(year=2024) + random_rows(year=2025)
PAGES = {"units/north.html": b"page", "units/south.html": b"page"}


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    schedule = {"login": True, "allowed_hosts": ["audit.example.org"], "settle_seconds": 0}
    file, shell = write_register(folder / "register", random_rows(), schedule=schedule), Shell.at(folder / "prefect")
    with shell.started("ascertain", "serve", file, "--port", free_port(), "--json", stdout=subprocess.PIPE) as serve:
        service = SimpleNamespace(**json.loads(serve.stdout.readline()), file=file)
        service.login = Path(service.login_file).read_text()
        service.shell = shell.setting(PREFECT_API_URL=service.api, PREFECT_API_AUTH_STRING=service.login)
        yield service


def status(api, login=None, headers=None):
    auth = tuple(login.split(":")) if login else None
    return httpx.get(f"{api}/hello", auth=auth, headers=headers, trust_env=False, timeout=60).status_code


def poll(served, file):
    return served.shell.ended(served.shell.trigger("rerun-on-change", parameters={"settings_file": str(file)}))


def test_it_refuses_other_sites_and_answers_scripts_its_own_pages_and_a_listed_proxy(served):
    assert [status(served.api, served.login, headers) for headers in FOREIGN] == [403, 403]
    proxy = {"Host": "audit.example.org", "Origin": "https://audit.example.org"}
    assert [status(served.api, served.login, headers) for headers in ({}, {"Origin": served.ui}, proxy)] == [200] * 3

    events = {"uri": f"{served.api.replace('http', 'ws')}/events/out", "subprotocols": ["prefect"], "proxy": None}
    with connect(**events, origin=served.ui) as socket:
        socket.send(json.dumps({"type": "auth", "token": served.login}))
        assert json.loads(socket.recv())["type"] == "auth_success"
    with pytest.raises(InvalidStatus, match="403"), connect(**events, origin="https://other.example"):
        pass


def test_it_asks_for_a_login_that_only_its_owner_can_read(served):
    assert [status(served.api, login) for login in (None, "ascertain:guess", served.login)] == [401, 401, 200]
    assert os.name != "posix" or Path(served.login_file).stat().st_mode & 0o777 == 0o600
    holders = [
        name.name for name, content in files_under(served.shell.home).items() if served.login.encode() in content
    ]
    assert holders == [Path(served.login_file).name] and served.warnings == []


def test_a_command_finds_its_owners_login_and_tells_another_account_what_to_do(served, tmp_path):
    file = write_register(tmp_path, random_rows(), method="m0", strata=[])
    published(file)
    audit = ("ascertain", "audit", file, "--period", "all")
    Shell.at(served.shell.home).setting(PREFECT_API_URL=served.api).run(*audit)
    other = Shell.at(tmp_path / "prefect").setting(PREFECT_API_URL=served.api)
    assert "asks for a login" in other.run(*audit, code=2).stderr


def test_the_temporary_server_on_the_same_database_is_guarded_alike(served, monkeypatch):
    monkeypatch.setattr(os, "environ", Shell.at(served.shell.home).variables)
    with temporary_server() as server:
        assert [status(server.url(), served.login, headers) for headers in FOREIGN] == [403, 403]
        assert [status(server.url(), login) for login in (None, served.login)] == [401, 200]


def test_a_rerun_of_last_year_is_not_mailed_and_deferred_mail_is_finished(served, tmp_path, cli, postbox):  # noqa: F811
    recipients = {"North": "north@example.org", "South": "south@example.org"}
    email = {"host": "127.0.0.1", "port": postbox.port, "from": "r@example.org", "recipients": recipients, "retries": 0}
    file = write_register(tmp_path, ROWS, method="m0", strata=[], email=email, schedule={"settle_seconds": 0})
    for period in ("2024Q4", "2025Q4"):
        published(file, period, PAGES)
    write_extract(tmp_path, [*ROWS, row("late", "lab", born="2024-05-13")])
    assert poll(served, file)["type"] == "COMPLETED"
    assert [run.period for run in list_runs(tmp_path / "audits")] == ["2024Q4", "2025Q4", "2024Q4"]

    postbox.at_mail = [None, "421 4.4.2 Message submission rate for this client has exceeded the configured limit"]
    assert cli("send", file, "--confirm").code == 2 and len(postbox.received) == 1
    assert poll(served, file)["type"] == "COMPLETED"
    subjects = [f"Made-up Register: completeness report for {unit}, 2025Q4" for unit in recipients]
    assert [letter["Subject"] for letter in postbox.letters] == subjects


def test_a_shorter_extract_is_held_with_a_notice(served, tmp_path, webhook):
    url, posts = webhook
    served.shell.run("python", "-c", MAKE_BLOCK, url)
    schedule = {"settle_seconds": 0, "notify": "custom-webhook/alarm"}
    file = write_register(tmp_path, ROWS, method="m0", strata=[], schedule=schedule)
    good = published(file, "2024Q4")
    write_extract(tmp_path, [cells for cells in ROWS if cells[4] >= "2024-10"])
    assert poll(served, file)["type"] == "FAILED" and list_runs(tmp_path / "audits") == [good]
    [notice] = eventually(lambda: posts)
    assert "rerun-on-change is held" in notice and f"of {good.results().estimates[0].found} cases" in notice
    assert [word for word in ("PATIENT", "North", "South") if word in notice] == []
