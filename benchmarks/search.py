"""Time the batched fit against a loop over statsmodels, on the 1,024 pairwise models of the anophthalmia table.

Then time whole searches on simulated tables of 6, 8 and 15 sources, as multiples of that loop.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.api import GLM, families
from threadpoolctl import threadpool_limits

from estimation.loglinear.batch import fit_models
from estimation.loglinear.hierarchy import hierarchical_models
from estimation.loglinear.terms import design_matrix, interactions
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.table import CaptureTable, pattern_numbers

TABLE = Path(__file__).parent.parent / "examples" / "published" / "anophthalmia.csv"
TARGET = 50
AGREEMENT = 1e-6


def cpu_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return float(np.median(times))


def simulated_table(sources: int, cases: int) -> CaptureTable:
    """Cases differ in how easily they are found, so every pair of sources is dependent and the search is long."""
    random = np.random.default_rng(sources)
    logits = random.uniform(-3, -0.5, sources) + random.normal(0, 0.8, (cases, 1))
    captured = random.logistic(size=logits.shape) < logits
    return CaptureTable.tally(map(str, range(sources)), pattern_numbers(captured[captured.any(axis=1)]))


def main() -> int:
    rows = pd.read_csv(TABLE)
    sources = rows.columns.drop("count")
    table = CaptureTable.tally(sources, pattern_numbers(rows[sources]), rows["count"])
    design = design_matrix(len(sources), interactions(len(sources), 2))
    included = np.pad(hierarchical_models(len(sources), 2), ((0, 0), (1 + len(sources), 0)), constant_values=True)

    def looped() -> np.ndarray:
        fits = (GLM(table.observed, design[:, columns], family=families.Poisson()).fit() for columns in included)
        return np.array([(fit.params[0], fit.deviance) for fit in fits])

    def batched() -> np.ndarray:
        fits = fit_models(design, table.observed, included)
        return np.column_stack([fits.log_missed, fits.deviance])

    difference = np.abs(looped() - batched()).max()
    # Taking turns keeps the ratio fair on a machine whose speed drifts.
    loop, batch = np.median([(cpu_seconds(looped, 1), cpu_seconds(batched, 21)) for _ in range(5)], axis=0)
    print(f"{len(included):,} models: statsmodels {loop:.2f} s, batched {1000 * batch:.1f} ms of CPU time")
    print(f"{loop / batch:.0f} times faster (target {TARGET})")
    print(f"largest difference in log missed or deviance: {difference:.0e}")
    for count in (6, 8, 15):
        for method in ("eurocat", "best"):
            seconds = cpu_seconds(partial(estimate_table, simulated_table(count, 5000), Options(method=method)), 1)
            print(f"{method}, {count} simulated sources: {seconds:.2f} s, {seconds / loop:.2f} times the loop")
    return 0 if loop / batch >= TARGET and difference < AGREEMENT else 1


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(main())
