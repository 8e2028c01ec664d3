"""The sets of tables with a known truth on which methods are scored. Each maps a row's name to its trials."""

import csv
import os
from collections.abc import Sequence
from itertools import combinations, cycle, islice, product
from pathlib import Path

import numpy as np

from benchmarks.coverage_populations import HELD_OUT, TUNING, Family, Trial, fixed_populations, invent
from estimation.sensitivity.self_test import hidden
from estimation.table import CaptureTable, pattern_numbers

Trials = dict[str, list[Trial]]

PUBLISHED = Path(__file__).parents[1] / "examples" / "published"
STUDIES = {
    "anophthalmia": ("anophthalmia",),
    "brighton": ("brighton",),
    "diabetes": ("diabetes",),
    "down_syndrome": ("down_syndrome",),
    "golf_tees": ("golf_tees",),
    "hiv_rome": ("hiv_rome",),
    "inspection_runeson": ("inspection_runeson_3a",),
    "inspection_wohlin": ("inspection_wohlin_1",),
    "manila": ("manila",),
    "massachusetts": ("massachusetts_2012", "massachusetts_2014"),
    "new_orleans": ("new_orleans_8",),
    "stakes": ("stakes_1977",),
    "uk": ("uk_5", "uk_6"),
}
"""The real tables of each study."""
FURTHER = ("hepatitis_a", "spina_bifida", "vision_braga")
"""Tables of three sources, whose Brenner's test leaves two. They have no say in `hidden_cases`."""
TRUE_TOTALS = {
    "hepatitis_a": 545,
    "golf_tees": 250,
    "inspection_runeson_3a": 22,
    "inspection_wohlin_1": 38,
    "stakes_1977": 150,
}
FEWEST_SHARED = {"manila": 30}
"""Where a source gives a trial only if other sources saw so many of its cases. The rest are further trials."""
FEWER, FEWER_IN_A_STUDY = (2, 3, 4), 20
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


def real() -> Trials:
    """By study, the trials with an overlap. A table whose total is known is one, and any other gives Brenner's."""
    return _with_overlap(
        {
            study: [
                trial
                for name, table in _at_hand(names).items()
                for trial in (_known(name, table) or brenner(table))
                if trial.table.found >= FEWEST_SHARED.get(name, 0)
            ]
            for study, names in STUDIES.items()
        }
    )


def real_further() -> Trials:
    trials = {name: [*_known(name, table), *brenner(table)] for name, table in _at_hand(FURTHER).items()}
    for name, table in _at_hand(tuple(FEWEST_SHARED)).items():
        trials[f"{name}, small sources"] = [one for one in brenner(table) if one.table.found < FEWEST_SHARED[name]]
    return _with_overlap(trials)


def real_fewer(seed: int) -> Trials:
    """The trials of `real` with some sources left out, since most registers have few. No default was chosen on them.

    Each study has about as many, and at least one for each of its own trials.
    """
    rng = np.random.default_rng(seed)
    trials: Trials = {f"{kept} sources": [] for kept in FEWER}
    for row in real().values():
        for trial, kept in product(row, FEWER):
            sources = np.flatnonzero(trial.table.captures).tolist()
            choices = list(combinations(sources, kept)) if kept < len(sources) else []
            for choice in rng.permutation(len(choices))[: max(1, FEWER_IN_A_STUDY // len(row))]:
                table = trial.table.grouped([[source] for source in choices[choice]])
                trials[f"{kept} sources"].append(Trial(hidden(table), trial.total))
    return _with_overlap(trials)


def brenner(table: CaptureTable) -> list[Trial]:
    """Each source's cases as a population, seen through the other sources."""
    return [Trial.hiding_the_missed(table.within(source)) for source in range(len(table.sources))]


def read_counts(file: Path) -> CaptureTable:
    """A column for each source, and then the count. A column of words is an attribute, and is summed over."""
    header, *rows = csv.reader(file.read_text(encoding="utf-8").splitlines())
    kept = [place for place, cell in enumerate(rows[0]) if cell.isdigit()]
    cells = np.array(rows)[:, kept].astype(int)
    return CaptureTable.tally([header[place] for place in kept[:-1]], pattern_numbers(cells[:, :-1]), cells[:, -1])


def _known(name: str, table: CaptureTable) -> list[Trial]:
    return [Trial(table, TRUE_TOTALS[name])] if name in TRUE_TOTALS else []


def _with_overlap(trials: Trials) -> Trials:
    kept = {name: [trial for trial in row if trial.table.seen_more_than_once] for name, row in trials.items()}
    return {name: row for name, row in kept.items() if row}


def _at_hand(names: Sequence[str]) -> dict[str, CaptureTable]:
    folders = [PUBLISHED, *([Path(peers)] if (peers := os.environ.get("ASCERTAIN_PEERS")) else [])]
    files = [folder / f"{name}.csv" for name in names for folder in folders]
    return {file.stem: read_counts(file) for file in files if file.exists()}


def _from_families(families: Sequence[Family], replicates: int, seed: int) -> Trials:
    """Every replicate is a new population, of 3 to 6 sources and 100 to 20,000 cases."""
    return {
        family.__name__: [
            invent(rng, family, rng.integers(3, 7), round(100 * 200 ** rng.random())).draw(rng)
            for _ in range(replicates)
        ]
        for family, rng in zip(families, np.random.default_rng(seed).spawn(len(families)), strict=True)
    }
