"""Reading an extract that is the answer to a query. Its rows are counted from 1."""

import hashlib
import time
from collections.abc import Collection, Sequence
from concurrent.futures import Future
from threading import Event, Thread
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from sqlalchemy import CursorResult, Engine

from estimation.errors import InputError, Unavailable
from intake.database.connection import ENFORCED, database_url, reading_connection, reading_engine
from intake.database.failures import Failure, failure_of, silent, too_slow
from intake.database.query import single_select
from intake.sheets import limits
from intake.sheets.columns import Column, cell_text, encode, heading_text
from intake.sheets.sheet import Sheet, kept_positions
from register.settings.database import Database

NAME = "database"
BATCH_ROWS = 1_000
_GRACE_SECONDS = 2


def read_database(database: Database, wanted: Collection[str] | None = None) -> Sheet:
    """Keep the `wanted` columns that the answer has, or all. After a lost connection the query starts afresh."""
    url = database_url(database)
    query = single_select(database.query, enforced=url.get_backend_name() in ENFORCED)
    engine = reading_engine(url, database)
    tries = 1
    while isinstance(outcome := _attempt(engine, query, wanted, database), Failure):
        if not outcome.temporary or tries > database.retries:
            tried = f" It was tried {tries} times." if tries > 1 else ""
            raise Unavailable(f"The database in {database.url_env} {outcome.what}{tried}")
        time.sleep(database.retry_seconds * 2 ** (tries - 1))
        tries += 1
    return outcome


def _attempt(engine: Engine, query: str, wanted: Collection[str] | None, database: Database) -> Sheet | Failure:
    """The work is done in a thread that can be left behind, as not every driver gives up on a silent server."""
    answered = Event()
    outcome: Future[Sheet | Failure] = Future()

    def work() -> None:
        try:
            with reading_connection(engine, database) as connection:
                answered.set()
                # Without `no_parameters`, a driver takes each percent sign for a placeholder.
                options = {"no_parameters": True, "stream_results": True}
                with connection.exec_driver_sql(query, execution_options=options) as rows:
                    sheet = _sheet(rows, wanted)
            outcome.set_result(sheet)
        except InputError as error:
            outcome.set_exception(error)
        except Exception as error:
            outcome.set_result(failure_of(error, answered.is_set(), database))
        finally:
            answered.set()

    Thread(target=work, daemon=True).start()
    if not answered.wait(database.connect_seconds + _GRACE_SECONDS):
        return silent(database)
    try:
        return outcome.result(database.timeout_seconds + _GRACE_SECONDS)
    except TimeoutError:
        return too_slow(database)


def _sheet(rows: CursorResult[Any], wanted: Collection[str] | None) -> Sheet:
    headings = [heading_text(name) for name in rows.keys()]  # noqa: SIM118 (a result is no dictionary)
    kept = kept_positions(headings, wanted)
    pieces: dict[str, list[pa.Array]] = {key: [_as_text([])] for key in kept}
    count = 0
    while batch := rows.fetchmany(BATCH_ROWS):
        count += len(batch)
        if count > limits.MAX_ROWS:
            raise InputError(f"`extract.query` gives more than {limits.MAX_ROWS:,} rows. Check its joins.")
        columns = list(zip(*batch, strict=True))
        for key, position in kept.items():
            pieces[key].append(_as_text(columns[position]))
    cells = {key: encode(pa.concat_arrays(pieces.pop(key))) for key in kept}
    return Sheet(NAME, tuple(filter(None, headings)), cells, np.arange(1, count + 1), sha256=_digest(cells))


def _as_text(values: Sequence[object]) -> pa.Array:
    return pa.array([value if type(value) is str else cell_text(value) for value in values], pa.large_string())


def _digest(cells: dict[str, Column]) -> str:
    """The same for the same rows in any order, since a database promises none."""
    frame = pd.DataFrame(dict(sorted(cells.items())))
    rows = np.sort(pd.util.hash_pandas_object(frame, index=False).to_numpy()) if cells else np.empty(0)
    return hashlib.sha256(ascii(sorted(cells)).encode() + rows.astype("<u8").tobytes()).hexdigest()
