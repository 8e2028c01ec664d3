import pytest

from estimation.errors import InputError
from intake.database.connection import database_url
from intake.database.query import single_select
from register.settings.database import Database


@pytest.mark.parametrize(
    "query",
    [
        "select * from notes",
        "/* one; two */ (SELECT 1) UNION (SELECT 2) -- it's; fine",
        "SELECT 'it''s; delete', \"update\", [drop], `into`, notes.insert, last_update FROM notes",
        "SELECT E'it\\'s;', $$a;b$$, $x$ $$; $x$, 'C:\\' AS folder",
        "WITH recent AS (SELECT 1) SELECT replace(a, ';', ',') FROM recent",
    ],
)
def test_an_ordinary_query_passes_unchanged(query):
    assert single_select(query, enforced=False) == query
    assert single_select(query + "\n; ;\n-- end", enforced=False) == query + "\n"


@pytest.mark.parametrize(
    "query",
    [
        "",
        "-- nothing",
        "UPDATE notes SET id = 1",
        "SELECT 1; COMMIT; DELETE FROM notes",
        "SELECT 1 DELETE FROM notes",
        "SELECT * INTO copy FROM notes",
        "WITH gone AS (DELETE FROM notes RETURNING *) SELECT * FROM gone",
    ],
)
def test_a_query_that_could_write_is_refused_where_the_database_would_not(query):
    with pytest.raises(InputError, match=r"extract\.query"):
        single_select(query, enforced=False)


@pytest.mark.parametrize(
    "url", ["", "host=db password=walnut", "postgresql://me:x@walnut@127.0.0.1/db", "postgresql://me:walnut/db"]
)
def test_a_url_that_is_wrong_is_never_repeated(url, monkeypatch):
    monkeypatch.setenv("REGISTER_DB", url)
    with pytest.raises(InputError, match="REGISTER_DB") as refusal:
        database_url(Database(url_env="REGISTER_DB", query="SELECT 1"))
    assert "walnut" not in str(refusal.value)


def test_an_unknown_kind_of_database_is_explained(read):
    with pytest.raises(InputError, match="kind of database"):
        read("nosuchkind://", "SELECT 1")


def test_a_url_in_place_of_its_variable_is_refused_and_not_repeated(cli, tmp_path):
    file = tmp_path / "register.yaml"
    file.write_text(
        "name: R\nsources: [a, b]\ncolumns: {case: id, source: source}\n"
        "extract: {url_env: 'postgresql://me:walnut@127.0.0.1/db', query: SELECT 1}\n"
    )
    outcome = cli("history", file)
    assert outcome.code == 2 and "name of an environment variable" in outcome.err and "walnut" not in outcome.err
