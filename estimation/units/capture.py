"""The chance of each capture pattern: log-linear, with a term for each source and for pairs of sources."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from estimation.table import patterns
from estimation.units.cells import Flags, Floats, Ints

LARGEST_BLOCK = 8
IMPOSSIBLE = -1000.0
"""Log odds whose exponential is exactly zero."""


@dataclass(frozen=True, eq=False)
class Block:
    """Sources that may depend on each other. `design` has a row for each of their patterns, a column for each term."""

    sources: Ints
    terms: Ints
    design: Floats


@dataclass(frozen=True, eq=False)
class Dependence:
    """The terms of the model: the sources, then the `pairs`.

    Up to eight sources are one block. More are split by size into blocks that are independent of each other, given
    a case's attributes and unit, so that 15 sources cost 384 patterns and not 32,768.
    """

    pairs: Ints
    blocks: tuple[Block, ...]

    @classmethod
    def among(cls, captures: Floats) -> "Dependence":
        """`captures` is the number of cases that each source captured."""
        count = len(captures)
        pairs: list[tuple[int, int]] = []
        blocks = []
        for sources in np.array_split(np.argsort(-captures, kind="stable"), -(-count // LARGEST_BLOCK)):
            inside = np.array(list(combinations(range(len(sources)), 2)))
            terms = np.concatenate([sources, count + len(pairs) + np.arange(len(inside))])
            blocks.append(Block(sources, terms, _with_pairs(patterns(len(sources)) > 0, inside)))
            pairs += sources[inside].tolist()
        return cls(np.array(pairs), tuple(blocks))

    def design(self, captured: Flags) -> Floats:
        """Which terms each pattern has."""
        return _with_pairs(captured, self.pairs)


def _with_pairs(captured: Flags, pairs: Ints) -> Floats:
    return np.hstack([captured, captured[:, pairs].all(axis=2)]).astype(float)


class Chances:
    """The distribution of patterns in each cell, from each source's log odds there and the pairs' log odds ratios."""

    def __init__(self, dependence: Dependence, log_odds: Floats, possible: Flags, pairs: Floats) -> None:
        self._blocks = dependence.blocks
        self._sources = log_odds.shape[1]
        terms = np.hstack([np.where(possible, log_odds, IMPOSSIBLE), np.tile(pairs, (len(log_odds), 1))])
        self._chances = []
        self._means = np.empty_like(terms)
        log_sum = np.zeros(len(terms))
        for block in self._blocks:
            weights = terms[:, block.terms] @ block.design.T
            top = weights.max(axis=1, keepdims=True)
            weights = np.exp(weights - top)
            total = weights.sum(axis=1, keepdims=True)
            self._chances.append(weights / total)
            self._means[:, block.terms] = self._chances[-1] @ block.design
            log_sum += (top + np.log(total))[:, 0]
        # The floor keeps finite a cell that no source can know.
        self._captured = np.maximum(-np.expm1(-log_sum), 1e-12)
        self.log_odds_missed: Floats = -log_sum - np.log(self._captured)
        """The log odds that no source captures a case."""
        self.given_capture: Floats = self._means / self._captured[:, None]
        """The mean of each term among the captured cases, which is minus the slope of `log_odds_missed` in it."""

    @property
    def rates(self) -> Floats:
        """The chance that each source captures a case, found or not."""
        return self._means[:, : self._sources]

    def information(self, modelled: Floats) -> tuple[Floats, Floats]:
        """The terms' covariance among `modelled` captured cases: cells × sources × terms, and summed for the pairs."""
        sources, means = self._sources, self._means
        weight = modelled / self._captured
        products = means[:, :sources, None] * means[:, None, :]
        summed = (means.T * weight) @ means
        for block, chances in zip(self._blocks, self._chances, strict=True):
            own = block.design[:, : len(block.sources), None] * block.design[:, None, :]
            products[:, block.sources[:, None], block.terms] = np.tensordot(chances, own, axes=1)
            summed[np.ix_(block.terms, block.terms)] = (block.design.T * (weight @ chances)) @ block.design
        given = self.given_capture
        products *= weight[:, None, None]
        products -= (modelled[:, None] * given[:, :sources])[:, :, None] * given[:, None, :]
        summed -= (given.T * modelled) @ given
        return products, summed[sources:, sources:]
