"""Time the product as whole processes, against yardsticks measured in the same run. The registers are simulated."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from tqdm import tqdm

from benchmarks import search
from register.simulation import simulate

ASCERTAIN = (sys.executable, "-m", "ascertain")
CASES_FOR_A_MILLION = 128_000
"""True cases a year that give a million notifications in four years."""

EMPTY_FLOW = """
from prefect import flow, task

@task
def nothing(): pass

@flow
def ten():
    for _ in range(10):
        nothing()

ten()
"""


@dataclass(frozen=True)
class Cost:
    """`gigabytes` is the peak of the process and its children together, so Prefect's server counts."""

    seconds: float
    gigabytes: float


def measure(command: tuple[object, ...], environment: dict[str, str]) -> Cost:
    start, peak = time.perf_counter(), 0
    quiet = subprocess.DEVNULL
    with psutil.Popen(list(map(str, command)), env=environment, stdout=quiet, stderr=quiet) as process:
        while process.poll() is None:
            # Looking costs time, so the quick commands, whose memory is no target, are left alone.
            if time.perf_counter() - start > 3:
                with suppress(psutil.Error):
                    peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children(recursive=True))))
                time.sleep(0.05)
            time.sleep(0.002)
    if process.returncode:
        raise SystemExit(f"{command} ended with {process.returncode}")
    return Cost(time.perf_counter() - start, peak / 1e9)


def commands(folder: Path) -> dict[str, tuple[object, ...]]:
    def audit(name: str, cases_per_year: int, units: int) -> tuple[object, ...]:
        register = simulate(1, cases_per_year=cases_per_year, units=units, unit_spread=0.3, source_spread=0.3)
        print(f"{name}: {len(register.notifications):,} simulated notifications, {units} units", file=sys.stderr)
        return (*ASCERTAIN, "audit", register.write(folder / name), "--period", "2025Q4", "--force")

    return {
        "import": (sys.executable, "-c", "import statsmodels.api"),
        "help": (*ASCERTAIN, "--help"),
        "estimate": (*ASCERTAIN, "estimate", search.TABLE),
        "E": (sys.executable, "-c", EMPTY_FLOW),
        "region": audit("region", 800, 16),
        "nation": audit("nation", CASES_FOR_A_MILLION, 100),
        "tenth of the notifications": audit("fewer-notifications", CASES_FOR_A_MILLION // 10, 100),
        "tenth of the units": audit("fewer-units", CASES_FOR_A_MILLION, 10),
    }


def own_prefect(home: Path) -> dict[str, str]:
    """An environment in which Prefect keeps its database in `home`, and has no server."""
    return {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")} | {
        "PREFECT_HOME": str(home),
        "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "300",
    }


def median_costs(rounds: int) -> dict[str, Cost]:
    with tempfile.TemporaryDirectory() as folder:
        environment = own_prefect(Path(folder, "prefect"))
        work = commands(Path(folder))
        # The first run builds Prefect's database. After it, taking turns keeps the ratios fair as the machine drifts.
        measure(work["E"], environment)
        costs: dict[str, list[Cost]] = {name: [] for name in work}
        for name in tqdm([*work] * rounds, leave=False, disable=None):
            costs[name].append(measure(work[name], environment))
    return {
        name: Cost(statistics.median(cost.seconds for cost in runs), max(cost.gigabytes for cost in runs))
        for name, runs in costs.items()
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    costs = median_costs(parser.parse_args().rounds)
    for name, cost in costs.items():
        print(f"{name:28}{cost.seconds:7.2f} s" + (f"{cost.gigabytes:7.2f} GB" if cost.gigabytes else ""))

    seconds, nation = {name: cost.seconds for name, cost in costs.items()}, costs["nation"]
    figures = [
        ("--help ÷ import", seconds["help"] / seconds["import"], 0.2),
        ("estimate ÷ import", seconds["estimate"] / seconds["import"], 1.5),
        ("region ÷ E", seconds["region"] / seconds["E"], 1.8),
        ("nation ÷ E", nation.seconds / seconds["E"], 3.5),
        ("nation, peak GB", nation.gigabytes, 1.5),
    ]
    for smaller in ("tenth of the notifications", "tenth of the units"):
        figures.append((f"nation ÷ {smaller}, time", nation.seconds / seconds[smaller], 12))
        figures.append((f"nation ÷ {smaller}, memory", nation.gigabytes / costs[smaller].gigabytes, 12))
    print()
    for name, figure, target in figures:
        print(f"{name:46}{figure:6.2f}  at most {target:<4} {'met' if figure <= target else 'MISSED'}")
    return 0 if all(figure <= target for _, figure, target in figures) else 1


if __name__ == "__main__":
    # For its side effect: the yardstick, too, runs with Prefect's usage statistics off.
    import tasks  # noqa: F401

    sys.exit(main())
