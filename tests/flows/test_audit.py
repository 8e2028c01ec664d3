"""One audit on Prefect's temporary server, from a machine where Prefect has never run."""

import base64
import json
import sqlite3
from collections import Counter
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.processes import Shell, files_under
from tests.registers import anophthalmia_rows, random_rows, row, write_register

# Every Python process of the audit imports this at its start, the server's too.
RECORD_CONNECTIONS = """
import os, sys

def record(event, arguments):
    address = arguments[0] if event == "socket.getaddrinfo" else None
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        address = arguments[1][0]
    if address:
        with open(os.environ["CONNECTIONS"], "a") as log:
            print(address.decode() if isinstance(address, bytes) else address, file=log)

sys.addaudithook(record)
"""

AS_IN_A_NOTEBOOK = """
import asyncio, sys, ascertain

async def cell():
    audit = ascertain.audit(sys.argv[1], "2025Q4")
    assert "<table>" in audit._repr_html_()
    print(audit.folder, len(audit.to_frame()))

asyncio.run(cell())
"""


@pytest.fixture(scope="module")
def audit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("audit")
    (folder / "sitecustomize.py").write_text(RECORD_CONNECTIONS)
    shell = Shell.at(folder / "prefect").setting(
        PYTHONPATH=folder, CONNECTIONS=folder / "connections", PREFECT_RESULTS_PERSIST_BY_DEFAULT="true"
    )
    del shell.variables["PREFECT_SERVER_ANALYTICS_ENABLED"]
    rows, sources = anophthalmia_rows()
    file = write_register(folder / "register", rows, method="eurocat", **sources)
    done = shell.run("ascertain", "audit", file, "--period", "2025Q4", "--json")
    results = json.loads(done.stdout)
    return SimpleNamespace(shell=shell, file=file, done=done, results=results, folder=Path(results["folder"]))


def test_the_estimate_matches_eurocat(audit):
    assert [round(value) for value in audit.results["estimates"][0]["total"].values()] == [577, 500, 686]
    assert audit.results["period"] == {"name": "2025Q4", "from": "2025-01-01", "to": "2025-12-31"}


def test_the_run_is_whole(audit):
    assert audit.folder == audit.file.parent / "audits" / "2025Q4" / audit.results["run"]
    expected = {"index.html", "quality.html", "units/north.html", "results.json", "estimates.csv", "manifest.json"}
    assert set(map(Path.as_posix, files_under(audit.folder))) == expected
    assert json.loads((audit.folder / "results.json").read_text()) | {"folder": str(audit.folder)} == audit.results
    assert f"2025Q4/{audit.folder.name}/index.html" in (audit.file.parent / "audits" / "index.html").read_text()


def test_the_terminal_shows_the_steps_and_no_noise(audit):
    first_words = [line.split()[0] for line in audit.done.stderr.splitlines()]
    assert first_words == [
        "Reading",
        "Starting",
        "Checking",
        "Counting",
        "Estimating",
        "Modelling",
        "Writing",
        "Publishing",
    ]


def test_prefect_records_a_task_for_each_step_and_stratum(audit):
    with closing(sqlite3.connect(audit.shell.home / "prefect.db")) as database:
        tasks = Counter(name.rpartition("-")[0] for (name,) in database.execute("select name from task_run"))
        [(summary,)] = database.execute("select data from artifact limit 1")
    assert [tasks[step] for step in ("ingest", "validate", "stratify", "estimate", "render")] == [1, 1, 1, 2, 1]
    assert "66.2%" in summary


def test_an_unchanged_audit_from_python_returns_the_same_run(audit):
    done = audit.shell.run("python", "-c", AS_IN_A_NOTEBOOK, audit.file)
    assert (done.stdout, done.stderr) == (f"{audit.folder} 2\n", "")


def test_a_failed_check_leaves_a_quality_report_and_no_estimate(audit, tmp_path):
    file = write_register(tmp_path, [*random_rows(), row("PATIENT-X", "lab", "?", born="PATIENT")])
    done = audit.shell.run("ascertain", "audit", file, "--period", "all", code=3)
    assert [file.name for file in (tmp_path / "audits").rglob("[!.]*.*")] == ["quality.html"]
    assert str(tmp_path / "audits" / "blocked" / "quality.html") in done.stderr
    assert "Traceback" not in done.stderr
    assert "PATIENT" not in done.stderr + (tmp_path / "audits" / "blocked" / "quality.html").read_text()


def test_no_case_identifier_leaves_the_extract(audit):
    written = files_under(audit.shell.home) | files_under(audit.file.parent / "audits")
    assert Path("prefect.db") in written
    assert [name for name, content in written.items() if b"PATIENT" in content] == []
    # Prefect pickles the error of a run that failed, whatever it is told. Nothing else may be stored.
    stored = [base64.b64decode(content) for name, content in written.items() if "storage" in name.parts]
    assert all(b"QualityError" in content and b"PATIENT" not in content for content in stored)


def test_no_connection_goes_beyond_loopback(audit):
    assert set(Path(audit.shell.variables["CONNECTIONS"]).read_text().split()) == {"127.0.0.1"}
