"""CPU time and peak memory of reading a large simulated extract, as ratios to `pandas.read_csv` on the same rows.

python -m benchmarks.reading [--cases-per-year N]
"""

import argparse
import multiprocessing
import tempfile
import time
from pathlib import Path

import pandas as pd

from intake.extract import read_extract
from register.settings import load_settings
from register.simulation import simulate


def write_extracts(folder: Path, cases_per_year: int) -> int:
    register = simulate(cases_per_year=cases_per_year, units=100)
    register.write(folder)
    rows = register.notifications
    rows.to_parquet(folder / "extract.parquet")
    remarks = rows.assign(remark=["seen\ntwice" if row % 1000 == 0 else "" for row in range(len(rows))])
    remarks.to_csv(folder / "line-breaks.csv", index=False)
    return len(rows)


def measure(folder: Path, file: str | None) -> tuple[float, float]:
    """CPU seconds, and the peak memory of the whole process as the system counts it. None measures pandas."""
    import resource

    settings = load_settings(folder / "register.yaml", extract=file and folder / file)
    start = time.process_time()
    read_extract(settings) if file else pd.read_csv(folder / "extract.csv", dtype=str)
    return time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases-per-year", type=int, default=125_000)
    # Each task has a process of its own, so that its peak memory is its own.
    with (
        tempfile.TemporaryDirectory() as name,
        multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool,
    ):
        folder = Path(name)
        rows = pool.apply(write_extracts, (folder, parser.parse_args().cases_per_year))
        seconds, memory = pool.apply(measure, (folder, None))
        print(f"{rows:,} simulated notifications. pandas.read_csv: {seconds:.1f} CPU seconds")
        for file in ("extract.csv", "line-breaks.csv", "extract.parquet"):
            own_seconds, own_memory = pool.apply(measure, (folder, file))
            print(f"{file:<17} time {own_seconds / seconds:.1f}x   peak memory {own_memory / memory:.1f}x")


if __name__ == "__main__":
    main()
