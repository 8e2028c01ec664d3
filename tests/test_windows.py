"""What can be checked for Windows without it."""

import ast
import sqlite3
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from intake.database.connection import sqlite_address
from tests.processes import ROOT

UNIX_ONLY = {"fcntl", "grp", "pty", "pwd", "resource", "syslog", "termios", "tty"}


def test_no_module_of_the_product_or_its_tests_needs_unix_to_be_imported():
    folders = [package.parent for package in ROOT.glob("*/__init__.py") if package.parent.name != "benchmarks"]
    found = [
        (file, name)
        for folder in folders
        for file in folder.rglob("*.py")
        for statement in ast.parse(file.read_bytes()).body
        if isinstance(statement, ast.Import | ast.ImportFrom)
        for name in ([statement.module] if isinstance(statement, ast.ImportFrom) else [n.name for n in statement.names])
        if name in UNIX_ONLY
    ]
    assert len(folders) > 5 and found == []


@pytest.mark.parametrize(
    ("file", "address"),
    [
        (PureWindowsPath(r"\\server\share\my register.db"), "file:////server/share/my%20register.db?mode=ro"),
        (PureWindowsPath(r"C:\data\register.db"), "file:///C:/data/register.db?mode=ro"),
        (PurePosixPath("/data/what?#%.db"), "file:///data/what%3F%23%25.db?mode=ro"),
    ],
)
def test_sqlite_addresses_have_no_authority(file, address):
    assert sqlite_address(file) == address


def test_sqlite_opens_the_address_of_a_share(tmp_path):
    if tmp_path.drive:
        pytest.skip("only Unix reads a path with two leading slashes as a local one")
    with closing(sqlite3.connect(tmp_path / "register.db")) as database:
        database.execute("CREATE TABLE cases (id)")
    share = PureWindowsPath(f"/{tmp_path}/register.db")
    assert share.drive.startswith("\\\\")
    with closing(sqlite3.connect(sqlite_address(share), uri=True)) as database:
        assert database.execute("SELECT count(*) FROM cases").fetchall() == [(0,)]
