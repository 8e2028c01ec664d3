"""Simulated registers that each have a design of their own: size, sources, delays, wait and way of asking.

The test of labels was not tuned on these.
"""

import numpy as np
import pandas as pd

from benchmarks.labels_registers import Register, labelled_register


def drawn_register(seed: int, fault: str | None = None) -> Register:
    """The seed gives the same notifications whatever the `fault`."""
    random = np.random.default_rng(seed)
    sources, years, units = random.integers(2, 7), random.choice([1, 2, 4]), random.choice([6, 12, 25])
    shape = (random.choice([400, 800, 2500]) * years, sources)
    day, unit = random.integers(365 * (1 - years), 365, (shape[0], 1)), random.integers(0, units, shape[0])
    wait = random.choice([60, 90, 120, 150, 180, 270])

    mean = wait * random.uniform(0.15, 0.55) * random.uniform(0.5, 1.5, sources)
    forms = (random.lognormal(-0.32, 0.8, shape), random.exponential(1, shape), random.uniform(0, 2, shape))
    missed = random.uniform(0.08, 0.25) ** random.dirichlet(np.full(sources, 15))
    delay = np.where(random.random(shape) < missed, np.inf, np.floor(mean * forms[random.integers(3)]))

    # Requests go out daily, monthly or quarterly. In some registers they cut short what was on its way.
    every, heard = random.choice([1, 1, 30, 91]), delay.min(axis=1, keepdims=True)
    asked = np.ceil((day + np.maximum(heard, wait)) / every) * every - day
    silent = (delay > asked) if random.random() < 0.5 else np.isinf(delay)
    solicited = silent & (random.random(shape) < random.uniform(0.3, 0.9))
    answer = asked + random.integers(1, random.choice([8, 31, 91]), shape)
    received = day + np.where(solicited, answer, delay)
    received[received > 365 + random.choice([300, 500, 900])] = np.inf
    names = [f"source_{number + 1}" for number in range(sources)]
    extract, settings = labelled_register(seed, random, fault, names, unit, day, received, solicited)
    return Register(extract, settings, shape[0])


def with_repeating_source(register: Register, share: float, seed: int) -> Register:
    """With one more source, which tells of this share of the known cases on the day each was first heard of."""
    first = register.extract.sort_values("received").drop_duplicates("case_id")
    repeats = first.sample(frac=share, random_state=seed).assign(source="follow_up")
    settings = register.settings | {"sources": [*register.extract["source"].unique(), "follow_up"]}
    return Register(pd.concat([register.extract, repeats], ignore_index=True), settings, register.total)
