"""Simulated registers that ask for cases by name, with labels that are right or wrong and habits that could mislead."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from register.notifications import SOLICITED, SPONTANEOUS

CASES_PER_YEAR, UNITS, WAIT = 800, 16, 150
SOURCES = ("laboratory", "clinic", "ward", "surgery")
RATES = np.array([0.45, 0.4, 0.35, 0.25])
"""Together they find 84% of the cases."""
MISLABELLING_UNIT = "Hospital 01"
FAULTS = ("a fifth", "one source", "half", "all", "no label column", "one hospital")
HABITS = (
    "a download once a year",
    "a backlog entered in one week",
    "grave cases reported sooner",
    "grave cases reported later",
    "a wait that varies by clerk",
    "a slow hospital",
    "cases diagnosed late",
)


@dataclass(frozen=True, eq=False)
class Register:
    extract: pd.DataFrame
    settings: dict[str, object]
    total: int
    """The true number of cases."""


def asking_register(
    seed: int, fault: str | None = None, habit: str | None = None, years: int = 1, cases: int = CASES_PER_YEAR
) -> Register:
    """Each seed draws the shape and scale of its delays, and how often and how soon requests are answered.

    The seed gives the same notifications whatever the `fault`. Only their labels differ.
    """
    if fault not in (None, *FAULTS) or habit not in (None, *HABITS):
        raise ValueError("No such fault or habit")
    random = np.random.default_rng(seed)
    shape = (cases * years, len(SOURCES))
    day = random.integers(-365 * (years - 1), 365, (shape[0], 1))
    unit, grave = random.integers(0, UNITS, shape[0]), random.random((shape[0], 1)) < 0.3
    gravity = 1.2 * (grave - 0.3) if habit and habit.startswith("grave") else 0
    would = random.random(shape) < expit(logit(RATES) + gravity)
    form = random.uniform(1, 3)
    delay = random.gamma(form, random.uniform(35, 80, len(SOURCES)) / form, shape)
    wait = np.full((shape[0], 1), WAIT)
    match habit:
        case "a download once a year":
            delay[:, 2] = (day // 365 * 365 + 395 - day)[:, 0]
        case "grave cases reported sooner" | "grave cases reported later":
            delay *= np.where(grave, 0.3 if habit.endswith("sooner") else 2, 1)
        case "a wait that varies by clerk":
            wait = random.choice([90, 120, 150, 210], wait.shape)
        case "a slow hospital":
            delay[unit == 0] *= 6
        case "cases diagnosed late":
            delay += (random.random(wait.shape) < 0.15) * random.uniform(60, 300, wait.shape)
    delay = np.where(would, delay, np.inf)

    asked = np.maximum(wait, delay.min(axis=1, keepdims=True))
    answer = asked + 1 + random.gamma(random.uniform(1, 3), random.uniform(5, 15), shape)
    solicited = (delay > answer) & (random.random(shape) < random.uniform(0.5, 0.8))
    received = day + np.where(solicited, answer, delay)
    if habit == "a backlog entered in one week":
        received = np.where((received > 120) & (received < 300), random.uniform(300, 307, shape), received)
    received[received >= 365 + 350] = np.inf
    return Register(*labelled_register(seed, random, fault, SOURCES, unit, day, received, solicited), shape[0])


def labelled_register(
    seed: int,
    random: np.random.Generator,
    fault: str | None,
    sources: Sequence[str],
    unit: np.ndarray,
    day: np.ndarray,
    received: np.ndarray,
    solicited: np.ndarray,
) -> tuple[pd.DataFrame, dict[str, object]]:
    """The extract and its settings. Arrays are cases × sources, days count from 2025, and infinity is never."""
    chance = random.random(received.shape)
    wrong = {
        None: False,
        "a fifth": chance < 0.2,
        "half": chance < 0.5,
        "one source": np.arange(len(sources)) == seed % len(sources),
        "one hospital": unit[:, None] == 0,
    }.get(fault, True)
    case, source = np.nonzero(np.isfinite(received))
    start = np.datetime64("2025-01-01")
    extract = pd.DataFrame(
        {
            "case_id": np.char.add("SIM", case.astype(str)),
            "source": np.array(sources)[source],
            "label": np.where((solicited & ~np.asarray(wrong))[case, source], SOLICITED, SPONTANEOUS),
            "hospital": np.array([f"Hospital {number + 1:02d}" for number in range(unit.max() + 1)])[unit[case]],
            "date": start + day[case, 0],
            "received": start + np.floor(received[case, source]).astype(int),
        }
    )
    columns = {"case": "case_id", "unit": "hospital"} | {name: name for name in ("source", "label", "date", "received")}
    if fault == "no label column":
        del extract["label"], columns["label"]
    settings = {"name": "Simulated", "simulated": True, "extract": "extract.csv", "columns": columns}
    return extract, settings | {"sources": list(sources)}
