import json
import pickle
import subprocess

import pytest

from intake.extract import read_extract
from register.settings import load_settings
from tests.processes import eventually, free_port
from tests.registers import random_rows, write_register

pytestmark = pytest.mark.server
distributed = pytest.importorskip("distributed")


def figures(text):
    results = json.loads(text)
    return [figure for row in results["estimates"] + results["units"] for figure in row["total"].values()]


@pytest.fixture(scope="module")
def audit(server, tmp_path_factory):
    """The command, and the figures that it gives with no cluster."""
    file = write_register(
        tmp_path_factory.mktemp("dask"), random_rows(600), strata=["outcome", ["outcome", "hospital"]]
    )
    command = ("ascertain", "audit", file, "--period", "all", "--json", "--force")
    return command, pytest.approx(figures(server.run(*command).stdout), rel=1e-9)


def test_a_local_cluster_gives_the_same_results(shell, audit):
    command, expected = audit
    done = shell.run(*command, "--dask", "local")
    assert figures(done.stdout) == expected
    assert len(done.stderr.splitlines()) == 8


def test_two_workers_get_only_counts_and_survive_the_loss_of_one(server, audit):
    command, expected = audit
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    worker = ("dask", "worker", address, "--host", "127.0.0.1", "--nthreads", 1, "--no-nanny", "--no-dashboard")

    def keep_tasks(dask_scheduler):
        class Keeper(distributed.SchedulerPlugin):
            def transition(self, key, start, finish, **_):
                if finish == "processing":
                    dask_scheduler.kept.append(distributed.protocol.pickle.dumps(dask_scheduler.tasks[key].run_spec))

        dask_scheduler.kept = []
        dask_scheduler.add_plugin(Keeper())

    with (
        server.started(
            "dask", "scheduler", "--host", "127.0.0.1", "--port", port, "--dashboard-address", "127.0.0.1:0"
        ),
        server.started(*worker, "--name", "doomed") as doomed,
        server.started(*worker),
        distributed.Client(address, timeout=120) as client,
    ):
        client.wait_for_workers(2, timeout=120)
        client.run_on_scheduler(keep_tasks)
        with server.started(*command, "--dask", address, stdout=subprocess.PIPE) as process:
            eventually(lambda: any(client.processing(["doomed"]).values()))
            doomed.kill()
            printed = process.communicate(timeout=600)[0]
        sent = b"".join(client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.kept))
    assert process.returncode == 0
    assert figures(printed) == expected
    assert b"CaptureTable" in sent
    assert b"PATIENT" not in sent
    # Rows of the extract, even without identifiers, would bring this column along.
    assert b"label_text" in pickle.dumps(read_extract(load_settings(command[2])))
    assert b"label_text" not in sent


def test_a_scheduler_that_does_not_answer_is_told_plainly(server, audit):
    done = server.run(*audit[0], "--dask", f"tcp://127.0.0.1:{free_port()}", code=2)
    assert "No Dask scheduler" in done.stderr
