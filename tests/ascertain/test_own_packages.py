"""A user's modules may have the names of our packages."""

import sys
import tomllib

import pytest

from ascertain.own_packages import PACKAGES
from tests.processes import ROOT, Shell
from tests.registers import PUBLISHED, random_rows, write_register

ESTIMATE = f"""
import reports
import ascertain
result = ascertain.estimate({str(PUBLISHED / "anophthalmia.csv")!r}, method="eurocat")
import results
assert reports.OWNER == results.OWNER == "the user"
assert issubclass(ascertain.InputError, ValueError)
print(round(result.to_frame()["total"][0]))
"""
AUDIT = """
import ascertain, tasks
print(ascertain.audit("register.yaml", "all").estimates[0].found, tasks.OWNER)
"""


def run_among_namesakes(folder, script, names):
    for name in names:
        (folder / f"{name}.py").write_text('OWNER = "the user"')
    (folder / "script.py").write_text(script)
    return Shell.at(folder / "prefect").run(sys.executable, "script.py", cwd=folder).stdout.strip()


@pytest.mark.parametrize("names", [("reports", "results"), PACKAGES])
def test_each_side_gets_its_own_modules(tmp_path, names):
    assert run_among_namesakes(tmp_path, ESTIMATE, names) == "577"


@pytest.mark.server
def test_an_audit_runs_among_namesakes_of_every_package(tmp_path):
    rows = random_rows()
    write_register(tmp_path, rows)
    assert run_among_namesakes(tmp_path, AUDIT, PACKAGES) == f"{len({row[0] for row in rows})} the user"


def test_every_installed_package_is_kept_apart():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    assert project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"] == ["ascertain", *PACKAGES]
