"""A million simulated notifications read from SQLite, against the same rows read from CSV, and the size of their tally.

python -m benchmarks.database
"""

import os
import resource
import sqlite3
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from datetime import date
from multiprocessing import get_context
from pathlib import Path

from intake.extract import read_extract
from register.json_form import json_text, to_plain
from register.period import resolve_period
from register.settings import load_settings
from register.simulation import simulate
from results.tally import tally


def write_registers(folder: Path) -> list[Path]:
    register = simulate(cases_per_year=125_000, units=100)
    with closing(sqlite3.connect(folder / "register.db")) as connection:
        register.notifications.astype(str).to_sql("notifications", connection, index=False, chunksize=50_000)
    query = {"url_env": "REGISTER_DB", "query": "SELECT * FROM notifications"}
    return [register.write(folder / "csv"), register.write(folder / "database", extract=query)]


def measure(file: Path) -> tuple[int, float, int, float, int]:
    """The rows, the time and peak memory of reading them, and the time and bytes of their tally."""
    settings, start = load_settings(file), time.process_time()
    notifications = read_extract(settings)
    read, memory = time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    counts = tally(notifications, settings, resolve_period("2025Q4", settings, date.today()))
    return len(notifications.rows), read - start, memory, time.process_time() - read, len(json_text(to_plain(counts)))


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        # A process for each step, so that each has its own peak of memory.
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh,
    ):
        os.environ["REGISTER_DB"] = f"sqlite:///{folder}/register.db"
        csv, database = fresh.map(measure, fresh.submit(write_registers, Path(folder)).result())
    rows, seconds, memory, tally_seconds, tally_bytes = csv
    print(f"{rows:,} notifications, 100 units")
    print(f"SQLite against CSV: {database[1] / seconds:.1f}x the CPU time, {database[2] / memory:.1f}x the peak memory")
    print(
        f"Tally of one period: {tally_bytes / 1000:.0f} kB, in {tally_seconds / seconds:.2f}x the time of reading CSV"
    )
    print(f"(reading CSV took {seconds:.1f} CPU seconds)")


if __name__ == "__main__":
    main()
