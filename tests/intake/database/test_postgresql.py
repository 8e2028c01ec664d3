import logging
import select
import socket
import threading
import traceback
from contextlib import contextmanager, suppress

import pytest
from sqlalchemy import NullPool, create_engine

from estimation.errors import InputError
from intake.database import answer as database
from intake.values.dates import read_dates
from register.simulation import simulate
from tests.audits import published
from tests.intake.database.conftest import PASSWORD
from tests.processes import files_under

MANY_ROWS = "SELECT 'case-' || i AS id FROM generate_series(1, 30000) AS i"


@pytest.fixture(scope="module")
def notes(postgres):
    postgres.execute(
        """
        CREATE TABLE notes (id text, number numeric, seen date, stamp timestamp, key uuid);
        INSERT INTO notes VALUES
            ('007', 123456789012345678901234567890123, '2025-01-31', '2025-03-31 23:59', md5('')::uuid),
            ('Zoë Smith', 12.00, NULL, NULL, NULL);
        CREATE SEQUENCE counter;
        CREATE FUNCTION tidy() RETURNS int LANGUAGE sql AS 'DELETE FROM notes RETURNING 1';
        """
    )
    return postgres


@contextmanager
def cutting_relay(port, cuts):
    """A way to the server that breaks off part-way through each of the first `cuts` answers."""
    connections = []

    def relay(listener):
        with suppress(OSError):
            while True:
                with listener.accept()[0] as client, socket.create_connection(("127.0.0.1", port)) as server:
                    connections.append(client)
                    allowance = 500_000 if len(connections) <= cuts else float("inf")
                    while allowance > 0:
                        ready = select.select([client, server], [], [])[0][0]
                        if not (data := ready.recv(65_536)):
                            break
                        (server if ready is client else client).sendall(data)
                        allowance -= len(data)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=relay, args=[listener], daemon=True).start()
        yield listener.getsockname()[1], connections


def test_each_type_becomes_the_text_that_a_person_would_write(read, notes):
    sheet = read(notes.url(), "SELECT * FROM notes;")
    assert {heading: list(sheet.column(heading)) for heading in sheet.headings} == {
        "id": ["007", "Zoë Smith"],
        "number": ["123456789012345678901234567890123", "12"],
        "seen": ["2025-01-31", ""],
        "stamp": ["2025-03-31", ""],
        "key": ["d41d8cd9-8f00-b204-e980-0998ecf8427e", ""],
    }


@pytest.mark.parametrize("kind", ["date", "timestamp", "timestamptz"])
def test_a_date_that_python_cannot_hold_spoils_only_its_row(read, notes, kind):
    days = "'2025-01-31', 'infinity', '-infinity', '0044-03-15 BC', '20250-01-31', NULL"
    [dates] = read_dates([(read(notes.url(), f"SELECT unnest(ARRAY[{days}]::{kind}[]) AS seen"), "seen")])
    assert str(dates.days[0])[:10] == "2025-01-31"
    assert dates.unreadable.tolist() == [False, True, True, True, True, False]


def test_colons_and_percent_signs_reach_the_database_as_written(read, notes):
    sheet = read(notes.url(), "SELECT (7 % 4)::text || ' :name %s %(x)s %%' AS odd FROM notes WHERE id LIKE '0%'")
    assert list(sheet.column("odd")) == ["3 :name %s %(x)s %%"]


def test_rows_come_through_a_cursor_on_the_server(read, notes):
    assert list(read(notes.url(), "SELECT count(*) AS open FROM pg_cursors WHERE name <> ''").column("open")) == ["1"]


@pytest.mark.parametrize(
    "query",
    [
        "SELECT tidy()",
        "SELECT nextval('counter')",
        "WITH gone AS (DELETE FROM notes RETURNING *) SELECT * FROM gone",
        "SELECT 1; COMMIT; DELETE FROM notes",
        "SELECT set_config('transaction_read_only', 'off', true), tidy()",
        "SELECT * INTO copy FROM notes",
    ],
)
def test_nothing_is_written_even_by_a_superuser(read, notes, query):
    with pytest.raises(InputError):
        read(notes.url(), query)
    state = "SELECT count(*), to_regclass('copy'), (SELECT is_called FROM counter) FROM notes"
    assert notes.execute(state) == [(2, None, False)]


def test_a_lost_connection_starts_the_query_afresh(read, notes):
    with cutting_relay(notes.port, cuts=2) as (port, connections):
        sheet = read(notes.url(port=port), MANY_ROWS)
    assert list(sheet.column("id")) == [f"case-{number}" for number in range(1, 30_001)]
    assert len(connections) == 3


def test_a_connection_that_is_always_lost_gives_up_and_returns_no_part(read, notes):
    with cutting_relay(notes.port, cuts=9) as (port, connections), pytest.raises(InputError, match="lost the conn"):
        read(notes.url(port=port), MANY_ROWS, retries=1)
    assert len(connections) == 2


def test_a_wrong_password_is_tried_once_and_shown_nowhere(read, notes, caplog):
    caplog.set_level(logging.DEBUG)
    for name in ("sqlalchemy", "psycopg"):
        caplog.set_level(logging.DEBUG, name)
    read(notes.url(), "SELECT * FROM notes")
    with cutting_relay(notes.port, cuts=0) as (port, connections), pytest.raises(InputError, match="login") as refusal:
        read(notes.url("walnut", port), "SELECT 1")
    shown = str(refusal.value) + caplog.text
    assert len(connections) == 1 and not any(secret in shown for secret in ("walnut", PASSWORD, "Smith"))


@pytest.mark.parametrize("kind", ["int", "regclass", "date"])
def test_an_error_that_quotes_a_cell_is_withheld(read, notes, kind):
    with pytest.raises(InputError, match="may quote patient data") as refusal:
        read(notes.url(), f"SELECT replace(id, ' ', '')::{kind} FROM notes WHERE seen IS NULL")
    assert "smith" not in "".join(traceback.format_exception(refusal.value)).lower()
    assert refusal.value.__context__ is None


@pytest.mark.parametrize(
    ("name", "query", "message"),
    [
        ("postgres", "SELECT sorce FROM notes", 'column "sorce" does not exist'),
        ("postgres", "SELECT * FORM notes", 'syntax error at or near "FORM"'),
        ("postgres", "SELECT pg_sleep(60)", "did not finish the query within 0.5 seconds"),
        ("absent", "SELECT 1", "does not exist on that server"),
    ],
)
def test_each_mistake_has_its_own_message(read, notes, name, query, message):
    with pytest.raises(InputError, match=message):
        read(notes.url(name=name), query, timeout_seconds=0.5)


def test_a_server_that_is_down_is_tried_a_few_times(read, notes):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match=r"REGISTER_DB cannot be reached.* tried 4 times"):
            read(notes.url(port=closed.getsockname()[1]), "SELECT 1")


def test_a_silent_server_is_left_even_by_a_driver_that_would_wait(read, notes, monkeypatch):
    monkeypatch.setattr(database, "_GRACE_SECONDS", 0)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(InputError, match="did not answer within 1"):
        read(notes.url(port=silent.getsockname()[1]) + "?connect_timeout=3600", "SELECT 1", connect_seconds=1)


def test_an_audit_from_the_database_matches_the_file_and_stores_no_password(postgres, tmp_path, monkeypatch):
    register = simulate(cases_per_year=100, units=2, years=1)
    engine = create_engine(postgres.url().replace("postgresql", "postgresql+psycopg"), poolclass=NullPool)
    register.notifications.to_sql("notifications", engine, index=False)
    monkeypatch.setenv("REGISTER_DB", postgres.url())
    extract = {"url_env": "REGISTER_DB", "query": "SELECT * FROM notifications"}
    from_file = published(register.write(tmp_path / "file", strata=[]))
    from_database = published(register.write(tmp_path / "database", strata=[], extract=extract))
    expected, results = from_file.results(), from_database.results()
    assert (results.estimates, results.units, results.tally) == (expected.estimates, expected.units, expected.tally)
    assert not any(PASSWORD.encode() in content for content in files_under(tmp_path).values())
