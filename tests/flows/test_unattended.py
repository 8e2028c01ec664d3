"""The manual's two ways from nothing to a scheduled audit: `serve`, and a server with a worker."""

import json
import signal
import subprocess
from email import message_from_bytes

import httpx
import psutil
import pytest
from aiosmtpd.controller import Controller

from runs.stored import list_runs
from tests.flows.conftest import MAKE_BLOCK
from tests.processes import ROOT, eventually, files_under, free_port, running
from tests.registers import random_rows, row, write_extract, write_register

pytestmark = pytest.mark.server

# Still 30 September in UTC, and already the next quarter in Auckland.
SCHEDULED = {"type": "SCHEDULED", "state_details": {"scheduled_time": "2026-09-30T20:00:00Z"}}


@pytest.fixture
def mail():
    class Inbox(list):
        port = free_port()

        async def handle_DATA(self, server, session, envelope):
            self.append(envelope)
            return "250 OK"

    inbox = Inbox()
    controller = Controller(inbox, hostname="127.0.0.1", port=inbox.port)
    controller.start()
    yield inbox
    controller.stop()


def email_settings(mail, **more):
    recipients = {"North": ["north@example.org"], "South": ["south@example.org"]}
    return {"host": "127.0.0.1", "port": mail.port, "from": "register@example.org", "recipients": recipients} | more


def test_serve_audits_on_schedule_reruns_on_change_and_sends(shell, tmp_path, mail, webhook):
    rows, (url, posts) = random_rows() + random_rows(year=2026), webhook
    schedule = {"timezone": "Pacific/Auckland", "settle_seconds": 1, "notify": "custom-webhook/alarm"}
    file = write_register(tmp_path / "register", rows, schedule=schedule, email=email_settings(mail, automatic=True))
    output = file.parent / "audits"

    with shell.started("ascertain", "serve", file, "--port", free_port(), "--json", stdout=subprocess.PIPE) as serve:
        service = json.loads(serve.stdout.readline())
        assert "<html" in httpx.get(service["ui"], trust_env=False, follow_redirects=True).text
        assert "`login: true`" in service["warnings"][0]
        server = shell.setting(PREFECT_API_URL=service["api"])
        server.run("python", "-c", MAKE_BLOCK, url)

        assert server.ended(server.trigger("quarterly-audit", state=SCHEDULED))["type"] == "COMPLETED"
        assert [run.period for run in list_runs(output)] == ["2026Q1"]
        assert sorted(envelope.rcpt_tos for envelope in mail) == [["north@example.org"], ["south@example.org"]]
        assert all(message_from_bytes(envelope.content).is_multipart() for envelope in mail)

        # The same scheduled run again makes no new run and sends nothing twice.
        assert server.ended(server.trigger("quarterly-audit", state=SCHEDULED))["type"] == "COMPLETED"
        assert (len(list_runs(output)), len(mail)) == (1, 2)

        late = [row(f"PATIENT-late-{n}", "lab", born="2025-11-13", received="2026-12-20") for n in range(7)]
        write_extract(file.parent, rows + late)
        [artifact] = eventually(lambda: server.api("artifacts/filter", artifacts={"key": {"any_": ["what-changed"]}}))
        assert "late" in artifact["data"]
        difference = json.loads(shell.run("ascertain", "diff", file, "--json").stdout)["estimates"][0]
        assert difference["after"]["found"] - difference["before"]["found"] == 7

        write_extract(file.parent, [*rows, row("PATIENT-X", "lab", "?")])
        assert "rerun-on-change was blocked" in eventually(lambda: posts)[0]
        assert server.ended(server.trigger("rerun-on-change"))["type"] == "FAILED"

        children = psutil.Process(serve.pid).children(recursive=True)
        serve.send_signal(signal.SIGTERM)
        assert serve.wait(timeout=60) == 0
        eventually(lambda: not running(children), seconds=20)

    assert (len(list_runs(output)), len(posts)) == (2, 1)
    assert "PATIENT" not in posts[0]
    assert [name for name, content in files_under(shell.home).items() if b"PATIENT" in content] == []


def test_a_process_worker_runs_the_deployments_of_prefect_yaml(server, tmp_path, mail):
    file = write_register(tmp_path, random_rows(), email=email_settings(mail), schedule={"settle_seconds": 1})
    server.run("prefect", "work-pool", "create", "ascertain", "--type", "process")
    server.setting(ASCERTAIN_SETTINGS=file).run("prefect", "--no-prompt", "deploy", "--all", cwd=ROOT)
    deployments = {deployment["name"]: deployment for deployment in server.api("deployments/filter")}
    assert set(deployments) == {"quarterly-audit", "rerun-on-change", "send-feedback"}
    assert deployments["quarterly-audit"]["schedules"][0]["schedule"]["timezone"]

    def work(deployment, **body):
        flow_run = server.trigger(deployment, **body)
        server.run("prefect", "worker", "start", "--pool", "ascertain", "--run-once", cwd=tmp_path)
        assert server.ended(flow_run)["type"] == "COMPLETED"

    work("quarterly-audit", state=SCHEDULED)
    assert [run.period for run in list_runs(tmp_path / "audits")] == ["2025Q4"]
    work("send-feedback")
    assert mail == []
    work("send-feedback", parameters={"confirm": True})
    assert len(mail) == 2
