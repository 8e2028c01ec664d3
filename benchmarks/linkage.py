"""Precision, recall and the effect on the total of linking simulated lists with typing errors.

python -m benchmarks.linkage            accuracy, as tables for docs/methods/linkage.md
python -m benchmarks.linkage --rewritten 0.2    the same with unnamed babies, swapped names and the like
python -m benchmarks.linkage --speed    time for 100,000 records, as a ratio to reading them
"""

import argparse
import tempfile
import time
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from statistics import mean

import pandas as pd
import yaml

from benchmarks.simulated_lists import CAPTURE, write_lists
from estimation.methods import estimate_table
from estimation.options import Options
from estimation.table import CaptureTable, pattern_numbers
from intake.linkage.linking import link_lists
from intake.linkage.records import read_records
from register.settings import load_settings

RAMOS = ["initials", "birth_date", "sex"]
WAYS = {
    "one set of keys": {"keys": RAMOS},
    "names": {"keys": ["first_name", "last_name", "birth_date"]},
    "two sets of keys": {"keys": [RAMOS, ["last_name", "postcode", "sex"]], "compare": ["first_name"]},
    "probabilistic": {"keys": RAMOS, "compare": ["first_name", "last_name", "postcode"], "method": "probabilistic"},
}
Truth = dict[tuple[str, int], int]


@dataclass(frozen=True)
class Accuracy:
    """Precision and recall are of pairs of records. Totals are relative to that of a faultless linkage."""

    precision: float
    recall: float
    doubtful: int
    as_linked: float
    joined: float
    apart: float


def accuracy(file: Path, truth: Truth) -> Accuracy:
    linkage = link_lists(load_settings(file))
    rows = linkage.records.assign(person=lambda rows: [truth[at] for at in zip(rows.source, rows.line, strict=True)])
    right, faultless = _pairs(rows, "case", "person"), _total(rows, "person")
    return Accuracy(
        right / _pairs(rows, "case"),
        right / _pairs(rows, "person"),
        len(linkage.clusters.doubtful),
        *(_total(rows, column) / faultless - 1 for column in ("case", "case_joined", "case_apart")),
    )


def _pairs(rows: pd.DataFrame, *alike: str) -> int:
    sizes = rows.groupby(list(alike)).size()
    return int((sizes * (sizes - 1) // 2).sum())


def _total(rows: pd.DataFrame, case: str) -> float:
    """By the model of independent sources, which is the true one here."""
    captured = rows.groupby([case, "source"]).size().unstack(fill_value=0)[list(CAPTURE)] > 0
    total = estimate_table(CaptureTable.tally(CAPTURE, pattern_numbers(captured)), Options(method="fixed")).total
    return total.estimate or float("nan")


def _settings(folder: Path, way: str) -> Path:
    given = {"name": "Simulated", "layout": "lists", "extract": "*.csv", "sources": list(CAPTURE), "link": WAYS[way]}
    (folder / "register.yaml").write_text(yaml.safe_dump(given))
    return folder / "register.yaml"


def print_accuracy(folder: Path, ways: list[str], people: int, runs: int, rewritten: float) -> None:
    print(f"Simulated lists of {people:,} people, mean of {runs} runs\n")
    print(
        "| typing errors | matching | precision | recall | doubtful pairs | total as linked | all joined | all apart |"
    )
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for errors in (0.03,) if rewritten else (0.01, 0.03, 0.1):
        results: dict[str, list[Accuracy]] = {way: [] for way in ways}
        for seed in range(runs):
            truth = write_lists(folder, people, errors, seed, rewritten)
            for way in ways:
                results[way].append(accuracy(_settings(folder, way), truth))
        for way, found in results.items():
            one = Accuracy(*map(mean, zip(*(vars(run).values() for run in found), strict=True)))
            totals = " | ".join(f"{total:+.1%}" for total in (one.as_linked, one.joined, one.apart))
            print(f"| {errors:.0%} | {way} | {one.precision:.1%} | {one.recall:.1%} | {one.doubtful:,.0f} | {totals} |")


def print_speed(folder: Path, ways: list[str]) -> None:
    truth = write_lists(folder, 81_000, 0.03, seed=0)
    print(f"{len(truth):,} simulated records, 3% typing errors\n")
    print("| matching | CPU seconds | × reading alone | precision | recall | doubtful pairs | total as linked |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for way in ways:
        file = _settings(folder, way)
        seconds = []
        for step in (read_records, link_lists):
            start = time.process_time()
            step(load_settings(file))
            seconds.append(time.process_time() - start)
        one = accuracy(file, truth)
        figures = f"{one.precision:.1%} | {one.recall:.1%} | {one.doubtful:,} | {one.as_linked:+.1%}"
        print(f"| {way} | {seconds[1]:.1f} | {seconds[1] / seconds[0]:.1f} | {figures} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--speed", action="store_true")
    parser.add_argument("--people", type=int, default=2000)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--rewritten", type=float, default=0, help="the share of records with the name in another way")
    arguments = parser.parse_args()
    ways = [way for way in WAYS if way != "probabilistic" or find_spec("splink")]
    with tempfile.TemporaryDirectory() as folder:
        if arguments.speed:
            print_speed(Path(folder), ways)
        else:
            print_accuracy(Path(folder), ways, arguments.people, arguments.runs, arguments.rewritten)


if __name__ == "__main__":
    main()
