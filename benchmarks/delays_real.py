"""`still_to_come` on real delays, cut off at many past dates: `python -m benchmarks.delays_real`.

ASCERTAIN_PEERS names the folder of the two tables.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import ascertain


@dataclass(frozen=True)
class RealTable:
    """A cut-off has at least `before` steps of cases behind it, and `after` steps in which to see what came."""

    file: str
    step: str
    before: int
    after: int
    windows: tuple[int | None, ...]


TABLES = (
    RealTable("delays_aids.csv", "quarter", 8, 8, (1, 4, None)),
    RealTable("delays_respiratory.csv", "week", 12, 20, (1, 4, 13, None)),
)


def cut_offs(table: RealTable, folder: Path, window: int | None, every: int = 1) -> Iterator[tuple[float, ...]]:
    """What came later of the cases of the last `window` steps, and the estimate with its limits."""
    rows = pd.read_csv(folder / table.file)
    steps = sorted({*rows["date"], *rows["received"]})
    for place in range(table.before, len(steps) - table.after, every):
        first, today = steps[max(place - window + 1, 0) if window else 0], steps[place]
        later = rows["received"] > today
        due = ascertain.delays(rows[~later], "date", "received", first, today).still_to_come
        yield rows.loc[later & rows["date"].between(first, today), "count"].sum(), due.estimate, due.lower, due.upper


def scores(trials: list[tuple[float, ...]]) -> dict[str, float]:
    """The error and the width are medians, as shares of what came."""
    came, estimate, lower, upper = np.array(trials, dtype=float).T
    return {
        "trials": len(came),
        "held": np.mean((lower <= came) & (came <= upper)),
        "error": np.median(abs(estimate - came) / came.clip(1)),
        "width": np.median((upper - lower) / came.clip(1)),
    }


def main() -> None:
    folder, rows, everything = Path(os.environ["ASCERTAIN_PEERS"]), {}, []
    for table in TABLES:
        for window in table.windows:
            trials = list(cut_offs(table, folder, window))
            rows[f"{table.file}, " + (f"last {window} {table.step}s" if window else "all dates")] = scores(trials)
            everything += trials
    print(pd.DataFrame.from_dict(rows | {"all": scores(everything)}, orient="index").round(2).to_string())


if __name__ == "__main__":
    main()
