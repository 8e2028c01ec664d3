"""Time one `average` estimate against a loop over statsmodels on the 1,024 pairwise models of five sources."""

import sys
import tracemalloc
from functools import partial

from statsmodels.api import GLM, families
from threadpoolctl import threadpool_limits

from benchmarks.coverage_trials import read_counts
from benchmarks.search import TABLE, cpu_seconds, simulated_table
from estimation.loglinear.hierarchy import hierarchical_models
from estimation.loglinear.terms import design_matrix, interactions
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.table import CaptureTable

TARGETS = {5: 0.1, 8: 2.0}
"""By the number of sources, the most that an estimate may take, as a multiple of the loop."""


def statsmodels_loop(table: CaptureTable) -> None:
    design = design_matrix(5, interactions(5, 2))
    for pairs in hierarchical_models(5, 2):
        GLM(table.observed, design[:, [True] * 6 + pairs.tolist()], family=families.Poisson()).fit()


def main() -> int:
    anophthalmia = read_counts(TABLE)
    loop = cpu_seconds(partial(statsmodels_loop, anophthalmia), 3)
    print(f"statsmodels loop: {loop:.2f} s of CPU time")
    too_slow = False
    for table in (anophthalmia, simulated_table(8, 5000), simulated_table(15, 5000)):
        sources, work = len(table.sources), partial(estimate_table, table, Options())
        seconds = cpu_seconds(work, 3)
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        target = f" (target {TARGETS[sources]:g})" if sources in TARGETS else ""
        print(f"{sources} sources: {seconds:.3f} s, {seconds / loop:.3f} times the loop{target}, peak {peak:.0f} MiB")
        too_slow |= sources in TARGETS and seconds > TARGETS[sources] * loop
    return 1 if too_slow else 0


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(main())
