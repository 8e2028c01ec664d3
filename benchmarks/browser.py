"""Time the pages of `ascertain open` against E, measured in the same run. The register is simulated.

Each round makes a source supplementary and reads the checks. It then takes that back, renames the register and audits,
so that every audit has all six sources and none finds its run already there. A repeated audit has the counts of the one
before, whose fits are remembered. So each round also audits a period that is new.
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx
from tqdm import tqdm

from benchmarks.speed import ASCERTAIN, EMPTY_FLOW, measure, own_prefect
from register.simulation import simulate
from runs.stored import list_runs

TARGETS = {"checks after a changed answer": 0.1, "repeated audit": 0.4}
NEW = "audit of new counts"


@contextmanager
def opened(folder: Path, environment: dict[str, str]) -> Iterator[httpx.Client]:
    command = [*ASCERTAIN, "open", str(folder), "--no-browser", "--json"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as process:
        try:
            address = httpx.URL(json.loads(process.stdout.readline())["address"])
            root = address.copy_with(query=None)
            with httpx.Client(base_url=root, follow_redirects=True, timeout=600, trust_env=False) as tab:
                tab.get(address).raise_for_status()
                yield tab
        finally:
            process.terminate()


def answer_and_check(tab: httpx.Client, question: str, answer: str) -> None:
    tab.post("/questions", data={"question": question, "answer": answer}).raise_for_status()
    assert "passed the quality checks" in tab.get("/checks").text


def audit(tab: httpx.Client, period: str = "2025Q4") -> None:
    page = tab.post("/audit", data={"period": period}).raise_for_status().text
    while seen := re.search(r'data-seen="(\d+)"', page):
        page = tab.get("/audit", params={"seen": seen[1]}).text
    assert "We estimate" in page


def seconds_of(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def median_seconds(rounds: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as name:
        folder, yardstick = Path(name, "region"), (sys.executable, "-c", EMPTY_FLOW)
        simulate(1, cases_per_year=800, units=16, unit_spread=0.3, source_spread=0.3).write(folder)
        # Each has a database of its own, which its first run builds. Two servers on one would wait for each other.
        environment = own_prefect(Path(name, "yardstick"))
        measure(yardstick, environment)
        times: dict[str, list[float]] = {name: [] for name in ("E", NEW, *TARGETS)}
        with opened(folder, own_prefect(Path(name, "pages"))) as tab:
            page = tab.get("/questions").text
            called = re.search(r'for="answer-(\w+)">What is the register called', page)[1]
            source, no = re.search(r'id="answer-(\w+)-(\w+)"[^>]*> No, only of some', page).groups()
            yes = re.search(r'value="(\w+)"[^>]*> Yes, of any case', page)[1]
            audit(tab)
            for number in tqdm(range(rounds), leave=False, disable=None):
                times["checks after a changed answer"].append(seconds_of(answer_and_check, tab, source, no))
                answer_and_check(tab, source, yes)
                answer_and_check(tab, called, f"Simulated register {number}")
                times["repeated audit"].append(seconds_of(audit, tab))
                year, quarter = divmod(4 * 2025 + 2 - number, 4)
                times[NEW].append(seconds_of(audit, tab, f"{year}Q{quarter + 1}"))
        # Only now, since a server that is still recording the last audit would make E longer.
        times["E"] = [measure(yardstick, environment).seconds for _ in range(rounds)]
        assert len(list_runs(folder / "audits")) == 2 * rounds + 1
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    seconds = median_seconds(parser.parse_args().rounds)
    print(f"{'E':32}{seconds['E']:6.2f} s")
    met = {name: seconds[name] / seconds["E"] <= target for name, target in TARGETS.items()}
    for name, target in TARGETS.items():
        verdict = "met" if met[name] else "MISSED"
        print(f"{name:32}{seconds[name]:6.2f} s{seconds[name] / seconds['E']:6.2f} E  at most {target} {verdict}")
    print(f"{NEW:32}{seconds[NEW]:6.2f} s{seconds[NEW] / seconds['E']:6.2f} E")
    return 0 if all(met.values()) else 1


if __name__ == "__main__":
    # For its side effect: the yardstick, too, runs with Prefect's usage statistics off.
    import tasks  # noqa: F401

    sys.exit(main())
