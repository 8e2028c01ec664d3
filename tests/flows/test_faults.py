"""What goes wrong when nobody is watching."""

import json
import resource
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

from register.runs import list_runs
from tests.audits import published
from tests.processes import eventually, files_under, running

pytestmark = pytest.mark.server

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
    published(register)
    before = visible(output)
    for step in ("Reading", "Checking", "Counting", "Estimating", "Modelling", "Writing"):
        with server.started(*audit(register, "--force"), stderr=subprocess.PIPE) as process:
            wait_for_step(process, step)
            process.kill()
        assert visible(output) == before
    server.run("python", "-c", KILL_WHILE_WRITING, *audit(register, "--force")[1:], code=-signal.SIGKILL)
    assert (output / ".draft").exists()
    assert visible(output) == before

    server.run(*audit(register, "--force"))
    assert len(list_runs(output)) == 2
    assert not (output / ".draft").exists()


def test_a_full_disk_and_an_unwritable_folder_are_told_plainly(server, register):
    output = register.parent / "audits"
    published(register)
    before = files_under(output)

    def nearly_full():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    full = server.setting(PYTHONDONTWRITEBYTECODE=1).run(*audit(register, "--force"), code=2, preexec_fn=nearly_full)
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
