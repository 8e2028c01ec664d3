"""Simulated populations of known size: nine fixed ones, and families from which any number can be drawn."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.special import expit, logit, ndtri, softmax

from estimation.table import CaptureTable, pattern_numbers, patterns

Floats = NDArray[np.float64]
Family = Callable[[Generator, Floats], Floats]
"""From each source's rough chance of capturing a case, to the chance of each capture pattern."""

QUANTILES = (np.arange(40) + 0.5) / 40


@dataclass(frozen=True)
class Trial:
    """A table, and the true number of cases behind it."""

    table: CaptureTable
    total: int

    @classmethod
    def hiding_the_missed(cls, table: CaptureTable) -> "Trial":
        return cls(CaptureTable(table.sources, (0, *table.counts[1:])), table.found)


@dataclass(frozen=True)
class Population:
    cases: int
    probabilities: Floats

    def draw(self, rng: Generator) -> Trial:
        counts = rng.multinomial(self.cases, self.probabilities / self.probabilities.sum())
        names = tuple(f"s{number}" for number in range(len(counts).bit_length() - 1))
        return Trial.hiding_the_missed(CaptureTable(names, tuple(counts.tolist())))


def fixed_populations() -> dict[str, Population]:
    entries = json.loads(Path(__file__).with_name("populations.json").read_text(encoding="utf-8"))
    return {name: Population(entry["cases"], np.array(entry["probabilities"])) for name, entry in entries.items()}


def classes(chances: Floats, shares: Floats | None = None) -> Floats:
    """Sources that are independent within each kind of case. `chances` has a row for each kind."""
    chances = chances.clip(1e-9, 1 - 1e-9)
    seen = patterns(chances.shape[1])
    return np.average(np.exp(seen @ np.log(chances.T) + (1 - seen) @ np.log1p(-chances.T)), axis=1, weights=shares)


def interacting(rng: Generator, start: Floats, order: int, number: int, mean: float, spread: float) -> Floats:
    """Add log-linear terms of `order` sources each, leaving each source's chance of a capture about as it was."""
    seen = patterns(len(start).bit_length() - 1)
    rates = start @ seen
    log_chance = np.log(start)
    for term in rng.permutation(list(combinations(range(seen.shape[1]), order)))[:number]:
        log_chance += rng.normal(mean, spread) * seen[:, term].prod(axis=1)
    for _ in range(10):
        log_chance += seen @ (logit(rates) - logit(softmax(log_chance) @ seen)) / 3
    return softmax(log_chance)


def independent(rng: Generator, rates: Floats) -> Floats:
    return classes(rates[None])


def few_pairs(rng: Generator, rates: Floats) -> Floats:
    return interacting(rng, independent(rng, rates), 2, rng.integers(1, len(rates)), 0.4, 0.8)


def all_pairs(rng: Generator, rates: Floats) -> Floats:
    return interacting(rng, independent(rng, rates), 2, len(rates) ** 2, rng.uniform(0, 1.2) / len(rates), 0.25)


def triples(rng: Generator, rates: Floats) -> Floats:
    return interacting(rng, few_pairs(rng, rates), 3, rng.integers(1, len(rates)), 0.2, 0.7)


def graded(rng: Generator, rates: Floats, least: float = 0.3, most: float = 1.3) -> Floats:
    """Cases differ in how easy they are to find, and that matters more to some sources than to others."""
    loadings = rng.uniform(least, most) * rng.lognormal(0, 0.3, len(rates))
    return classes(expit(logit(rates) + np.outer(ndtri(QUANTILES), loadings)))


def steeply_graded(rng: Generator, rates: Floats) -> Floats:
    return graded(rng, rates, 1.3, 2)


def severity(rng: Generator, rates: Floats) -> Floats:
    """Two or three kinds of case, the more severe being easier for every source."""
    kinds = rng.integers(2, 4)
    ease = np.outer(np.linspace(-0.5, 0.5, kinds), rng.uniform(0.8, 2.5) * rng.lognormal(0, 0.3, len(rates)))
    return classes(expit(logit(rates) + ease), rng.dirichlet([4] * kinds))


def graded_pairs(rng: Generator, rates: Floats) -> Floats:
    return interacting(rng, graded(rng, rates), 2, rng.integers(1, 3), 0.3, 0.8)


def blind(rng: Generator, rates: Floats) -> Floats:
    """Some sources cannot know one kind of case, as a school cannot know a stillbirth."""
    chances = np.array([rates, rates])
    chances[1, rng.permutation(len(rates))[: rng.integers(1, len(rates) // 2 + 2)]] = 0
    share = rng.uniform(0.1, 0.4)
    return classes(chances, np.array([1 - share, share]))


def referral(rng: Generator, rates: Floats) -> Floats:
    """Sources pass some of their cases on to others."""
    chances = independent(rng, rates)
    for _ in range(rng.integers(1, len(rates))):
        sender, receiver = rng.permutation(len(rates))[:2]
        after = patterns(len(rates)).copy()
        after[:, receiver] |= after[:, sender]
        share = rng.uniform(0.1, 0.5)
        chances = (1 - share) * chances + share * np.bincount(pattern_numbers(after), chances, len(chances))
    return chances


def frailty(rng: Generator, rates: Floats) -> Floats:
    """Each case meets the health service at its own rate, drawn from a skewed (gamma) distribution."""
    shape = rng.uniform(1.5, 6)
    return classes(1 - (1 - rates) ** rng.gamma(shape, 1 / shape, (200, 1)))


def two_traits(rng: Generator, rates: Floats) -> Floats:
    """Two traits of a case, each of which helps some sources and hinders others."""
    return classes(expit(logit(rates) + rng.normal(size=(200, 2)) @ rng.normal(0.35, 0.5, (2, len(rates)))))


def catchments(rng: Generator, rates: Floats) -> Floats:
    """Each source is strong in some districts and weak in others."""
    return classes(expit(logit(rates) + rng.normal(0, 0.8, (4, len(rates)))), rng.dirichlet([5] * 4))


def exclusion(rng: Generator, rates: Floats) -> Floats:
    """Sources that seldom report a case which another has reported."""
    return interacting(rng, severity(rng, rates), 2, rng.integers(1, len(rates)), -1.2, 0.6)


def hidden_group(rng: Generator, rates: Floats) -> Floats:
    """A minority that every source finds much harder."""
    share = rng.uniform(0.05, 0.25)
    return classes(expit(logit(rates) - np.array([[0], [rng.uniform(1, 3)]])), np.array([1 - share, share]))


TUNING: tuple[Family, ...] = (
    independent,
    few_pairs,
    all_pairs,
    triples,
    graded,
    steeply_graded,
    severity,
    graded_pairs,
    blind,
    referral,
)
HELD_OUT: tuple[Family, ...] = (frailty, two_traits, catchments, exclusion, hidden_group)
"""No default of the method was chosen by looking at these."""


def invent(rng: Generator, family: Family, sources: int, cases: int) -> Population:
    """A population whose sources differ in size, and would together miss 3% to 60% if they were independent."""
    missed = rng.uniform(0.03**0.5, 0.6**0.5) ** 2
    rates = 1 - missed ** rng.dirichlet([5] * sources)
    return Population(cases, family(rng, rates))
