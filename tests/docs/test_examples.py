"""The manual's examples, run in the order of each page on a simulated register."""

import shutil

import pytest

from register.simulation import simulate
from tests.audits import published
from tests.docs.pages import PAGES, blocks, commands, name_of
from tests.processes import ROOT

pytestmark = pytest.mark.server

# These need a service, a cluster or a mail server, or never end. Other tests run them.
NOT_HERE = {"open", "serve", "--dask", "--confirm"}
LISTS = {
    "clinic.csv": "initials,birth_date,sex\nAB,1950-01-13,F\nCD,1960-02-14,M\n",
    "hospital.xlsx": "initials,birth_date,sex\nAB,1950-01-13,F\nEF,1970-03-15,F\n",
    "association.csv": "initials,birth_date,sex\nCD,1960-02-14,M\n",
}


def runnable(page):
    return [(arguments, output) for arguments, output in commands(page) if not NOT_HERE.intersection(arguments)]


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    simulate(cases_per_year=300, units=3, years=2).write(tmp_path, strata=["outcome"], email={"from": "a@example.org"})
    return tmp_path


@pytest.mark.parametrize("page", [page for page in PAGES if runnable(page)], ids=name_of)
def test_commands_work_and_print_what_the_page_shows(server, folder, page):
    names = [arguments[0] for arguments, _ in runnable(page)]
    if "link" in names:
        (folder / "extract.csv").unlink()
        for name, content in LISTS.items():
            (folder / name).write_text(content)
    if "delays" in names:
        extract = (folder / "extract.csv").read_text(encoding="utf-8")
        (folder / "cases.csv").write_text(extract.replace("lmp_date,received", "onset,reported", 1), encoding="utf-8")
    if "init" in names:
        (folder / "register.yaml").unlink()
    elif {"history", "diff", "send"}.intersection(names):
        units = {f"units/hospital-00{number}.html": b"page" for number in (1, 2, 3)}
        for _ in range(2):
            published(folder / "register.yaml", "2025Q4", units, force=True)

    for arguments, output in runnable(page):
        printed = " ".join(server.run("ascertain", *arguments, cwd=folder).stdout.split())
        assert printed
        assert [line for line in output.splitlines() if " ".join(line.split()) not in printed and line != "..."] == []


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "py(?:thon|con)")], ids=name_of)
def test_python_examples_work(server, folder, page):
    program = "\n".join(
        [*blocks(page, "python"), "import doctest, sys", "sys.exit(doctest.testfile('shown.txt', False).failed)"]
    )
    (folder / "shown.txt").write_text("\n".join(blocks(page, "pycon")), encoding="utf-8")
    assert server.run("python", "-c", program, cwd=folder).stderr == ""
