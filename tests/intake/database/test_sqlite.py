import logging
import sqlite3
import traceback
from contextlib import closing

import pytest

from estimation.errors import InputError
from intake.database import answer as database


@pytest.fixture
def file(tmp_path):
    file = tmp_path / "the register #1.db"
    with closing(sqlite3.connect(file)) as connection, connection:
        connection.execute("CREATE TABLE notes (id, source TEXT, seen TEXT)")
        rows = [("007", "lab: 100%", "2025-01-31"), (9007199254740993, "clinic", None), (12.0, "clinic", "2025-02-01")]
        connection.executemany("INSERT INTO notes VALUES (?, ?, ?)", rows)
    return file


@pytest.fixture
def url(file):
    return f"sqlite:///{file}"


def test_identifiers_stay_text_and_null_is_empty(read, url):
    sheet = read(url, 'SELECT id AS "Case  ID", seen FROM notes;')
    assert list(sheet.column("case id")) == ["007", "9007199254740993", "12"]
    assert list(sheet.column("seen")) == ["2025-01-31", "", "2025-02-01"]
    assert (sheet.file.name, sheet.file.rows, list(sheet.lines)) == ("database", 3, [1, 2, 3])


def test_binary_identifiers_stay_apart(read, url):
    assert len(set(read(url, "SELECT x'ff01' AS id UNION ALL SELECT x'fe01'").column("id"))) == 2


def test_colons_percent_signs_and_semicolons_reach_the_database_as_written(read, url):
    sheet = read(url, "-- ours; all\nSELECT source, ':name; %s ?' AS odd FROM notes WHERE source LIKE '%: 1%'")
    assert (list(sheet.column("source")), list(sheet.column("odd"))) == (["lab: 100%"], [":name; %s ?"])


def test_rows_are_read_in_batches_without_loss(read, url, monkeypatch):
    monkeypatch.setattr(database, "BATCH_ROWS", 7)
    query = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50) SELECT i, i % 3 AS r FROM n"
    sheet = read(url, query, wanted=["r"])
    assert list(sheet.column("r")) == [str(number % 3) for number in range(1, 51)]
    assert sheet.headings == ("i", "r") and not sheet.has("i")


def test_an_empty_answer_keeps_its_headings(read, url):
    sheet = read(url, "SELECT * FROM notes WHERE 0")
    assert (len(sheet), sheet.headings) == (0, ("id", "source", "seen"))


def test_the_hash_follows_the_rows_and_not_their_order(read, url):
    queries = [
        "SELECT id, source FROM notes",
        "SELECT id, source FROM notes ORDER BY rowid DESC",
        "SELECT id, source FROM notes UNION ALL SELECT '007', 'lab: 100%'",
        "SELECT id AS source, source AS id FROM notes",
    ]
    first, backwards, repeated, swapped = (read(url, query).sha256 for query in queries)
    assert first == backwards and len({first, repeated, swapped}) == 3


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM notes",
        "SELECT 1; DELETE FROM notes",
        "WITH one AS (SELECT 1) DELETE FROM notes RETURNING id",
        "VACUUM INTO 'copy.db'",
        "PRAGMA journal_mode = WAL",
    ],
)
def test_nothing_is_written(read, file, url, query, monkeypatch):
    monkeypatch.chdir(file.parent)
    before = file.read_bytes()
    with pytest.raises(InputError, match="SELECT"):
        read(url, query)
    assert file.read_bytes() == before and list(file.parent.iterdir()) == [file]


def test_a_missing_file_is_not_created(read, tmp_path):
    with pytest.raises(InputError, match=r"absent\.db, which is not there"):
        read(f"sqlite:///{tmp_path}/absent.db", "SELECT 1")
    assert not list(tmp_path.iterdir())


def test_a_file_of_another_kind_is_named_as_such(read, file, url):
    file.write_text("case,source\n" * 100)
    with pytest.raises(InputError, match="is not an SQLite file"):
        read(url, "SELECT * FROM notes")


def test_a_mistake_in_the_query_is_quoted(read, url):
    with pytest.raises(InputError, match="no such column: sorce"):
        read(url, "SELECT sorce FROM notes")


def test_no_cell_reaches_a_message_or_a_log(read, url, caplog):
    caplog.set_level(logging.DEBUG, "sqlalchemy")
    read(url, "SELECT * FROM notes")
    # SQLite's own message is "bad JSON path: '9007199254740993'", or the like.
    with pytest.raises(InputError, match="may quote patient data") as refusal:
        read(url, "SELECT json_extract('{}', id) FROM notes WHERE rowid = 2")
    assert "9007199254740993" not in "".join(traceback.format_exception(refusal.value)) + caplog.text


def test_an_endless_query_is_stopped(read, url):
    query = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n"
    with pytest.raises(InputError, match=r"did not finish the query within 0\.05 seconds"):
        read(url, query, timeout_seconds=0.05)


def test_a_locked_file_is_tried_again(read, file, url):
    with closing(sqlite3.connect(file)) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        with pytest.raises(InputError, match=r"was busy.* tried 2 times"):
            read(url, "SELECT * FROM notes", connect_seconds=1, retries=1)
