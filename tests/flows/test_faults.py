"""What goes wrong when nobody is watching."""

import json
import signal
import subprocess
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from runs.stored import list_runs
from tests.audits import published
from tests.processes import eventually, files_under, running

pytestmark = pytest.mark.server
resource = pytest.importorskip("resource")

FILES_OF_A_RUN = 5 + 2
"""The register's own, and a page for each unit."""
KILL_WHILE_WRITING = """
import itertools, os, signal, sys
from ascertain.cli import main
calls = itertools.count(1)
os.fsync = lambda file: next(calls) == 3 and os.kill(os.getpid(), signal.SIGKILL)
main(sys.argv[1:])
"""


def audit(register, *flags):
    return ("ascertain", "audit", register, "--period", "all", "--json", *flags)


def visible(output):
    return {name: content for name, content in files_under(output).items() if not name.parts[0].startswith(".")}


def wait_for_step(process, step):
    assert any(line.startswith(step) for line in process.stderr)


def test_a_kill_at_any_step_leaves_earlier_runs_untouched(server, register):
    output = register.parent / "audits"
    first = published(register)
    content = files_under(first.folder)
    for step in ("Reading", "Checking", "Counting", "Estimating", "Modelling", "Writing", "Publishing"):
        with server.started(*audit(register, "--force"), stderr=subprocess.PIPE) as process:
            wait_for_step(process, step)
            process.kill()
        # A late kill may find the run already published. It must then be whole.
        earliest, *later = list_runs(output)
        assert files_under(earliest.folder) == content
        assert all(len(files_under(run.folder)) == FILES_OF_A_RUN and run.results() for run in later)

    before, runs = visible(output), list_runs(output)
    server.run("python", "-c", KILL_WHILE_WRITING, *audit(register, "--force")[1:], code=-signal.SIGKILL)
    assert (output / ".draft").exists()
    assert visible(output) == before

    server.run(*audit(register, "--force"))
    assert list_runs(output)[:-1] == runs
    assert not (output / ".draft").exists()


def test_a_full_disk_and_an_unwritable_folder_are_told_plainly(server, register):
    output = register.parent / "audits"
    published(register)
    before = files_under(output)

    def nearly_full():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    # Neither Python nor the measuring of coverage may write files of its own to the full disk.
    unmeasured = replace(server, variables={k: v for k, v in server.variables.items() if not k.startswith("COVERAGE_")})
    cramped = unmeasured.setting(PYTHONDONTWRITEBYTECODE=1)
    full = cramped.run(*audit(register, "--force"), code=2, preexec_fn=nearly_full)
    # Permissions do not bind root, but nobody can write below a file.
    unwritable = server.run(*audit(register, "--out", register / "audits"), code=2)
    for done in (full, unwritable):
        assert "cannot write here" in done.stderr
        assert "Traceback" not in done.stderr
    assert files_under(output) == before
    server.run(*audit(register, "--force"))


def test_a_killed_audit_takes_its_temporary_server_along(shell, register):
    with shell.started(*audit(register), stderr=subprocess.PIPE) as process:
        wait_for_step(process, "Checking")
        children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
        assert children
        eventually(lambda: not running(children), seconds=60)
    shell.run(*audit(register))


def test_two_first_audits_at_once_both_end_well(shell, register):
    with (
        shell.started(*audit(register), stdout=subprocess.PIPE) as one,
        shell.started(*audit(register), stdout=subprocess.PIPE) as other,
    ):
        printed = [process.communicate(timeout=600)[0] for process in (one, other)]
    assert (one.returncode, other.returncode) == (0, 0)
    [run] = list_runs(register.parent / "audits")
    assert {Path(json.loads(text)["folder"]) for text in printed} == {run.folder}


def test_a_server_that_is_lost_part_way_is_told_plainly(shell, register):
    with shell.started(*audit(register), stderr=subprocess.PIPE) as process:
        wait_for_step(process, "Checking")
        for child in psutil.Process(process.pid).children():
            child.kill()
        told = process.communicate(timeout=300)[1]
    assert process.returncode == 2
    assert "does not answer" in told
    assert "Traceback" not in told
