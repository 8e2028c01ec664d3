"""The sets of tables with a known truth on which methods are scored. Each maps a row's name to its trials."""

import csv
import os
from collections.abc import Sequence
from itertools import cycle, islice
from pathlib import Path

import numpy as np

from benchmarks.coverage_populations import HELD_OUT, TUNING, Family, Trial, fixed_populations, invent
from estimation.table import CaptureTable, pattern_numbers

Trials = dict[str, list[Trial]]

PUBLISHED = Path(__file__).parents[1] / "examples" / "published"
REAL = ("anophthalmia", "down_syndrome", "diabetes", "hiv_rome")
REAL_HELD_OUT = ("uk_5", "uk_6", "new_orleans_8")
"""No default of the method was chosen by looking at Brenner's test on these."""
SHAPES = ((2, 1000), (3, 40), (3, 1000), (3, 100_000), (5, 100), (5, 1000), (5, 100_000), (8, 1000), (15, 5000))
"""Numbers of sources and of cases."""


def fixed(replicates: int, seed: int) -> Trials:
    populations = fixed_populations()
    streams = np.random.default_rng(seed).spawn(len(populations))
    return {
        name: [population.draw(rng) for _ in range(replicates)]
        for (name, population), rng in zip(populations.items(), streams, strict=True)
    }


def tuning(replicates: int, seed: int) -> Trials:
    return _from_families(TUNING, replicates, seed)


def held_out(replicates: int, seed: int) -> Trials:
    return _from_families(HELD_OUT, replicates, seed)


def shapes(replicates: int, seed: int) -> Trials:
    """The held-out families in turn, from the smallest tables to the largest. Fifteen sources get a quarter as many."""
    trials = {}
    for (sources, cases), rng in zip(SHAPES, np.random.default_rng(seed).spawn(len(SHAPES)), strict=True):
        families = islice(cycle(HELD_OUT), replicates if sources < 15 else max(1, replicates // 4))
        trials[f"{sources} sources, {cases:,} cases"] = [invent(rng, f, sources, cases).draw(rng) for f in families]
    return trials


def brenner(names: Sequence[str]) -> Trials:
    """Each source's cases as a population, seen through the other sources. Tables that are not at hand are left out."""
    folders = [PUBLISHED, *([Path(peers)] if (peers := os.environ.get("ASCERTAIN_PEERS")) else [])]
    files = [folder / f"{name}.csv" for name in names for folder in folders]
    tables = {file.stem: read_counts(file) for file in files if file.exists()}
    return {
        name: [Trial.hiding_the_missed(table.within(source)) for source in range(len(table.sources))]
        for name, table in tables.items()
    }


def read_counts(file: Path) -> CaptureTable:
    """A column for each source, and then the count."""
    header, *rows = csv.reader(file.read_text(encoding="utf-8").splitlines())
    cells = np.array(rows, dtype=int)
    return CaptureTable.tally(header[:-1], pattern_numbers(cells[:, :-1]), cells[:, -1])


def _from_families(families: Sequence[Family], replicates: int, seed: int) -> Trials:
    """Every replicate is a new population, of 3 to 6 sources and 100 to 20,000 cases."""
    return {
        family.__name__: [
            invent(rng, family, rng.integers(3, 7), round(100 * 200 ** rng.random())).draw(rng)
            for _ in range(replicates)
        ]
        for family, rng in zip(families, np.random.default_rng(seed).spawn(len(families)), strict=True)
    }
