"""Pairs of profiles that may be one case, and the blocking that finds them without comparing all with all."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from estimation.result import Caveat
from intake.linkage.profiles import Positions, Profiles

LARGEST_BLOCK = 300
"""Values that more profiles share than this tell nobody apart, and the pairs among them grow with the square."""


class Grade(IntEnum):
    """A likely pair is doubtful and counts as one case until a person decides; a possible pair counts as two."""

    SURE = 0
    LIKELY = 1
    POSSIBLE = 2


@dataclass(frozen=True, slots=True)
class Pair:
    left: int
    right: int
    grade: Grade
    conflicts: int
    strength: float
    """Orders the pairs of one grade, the best first."""
    reason: str


@dataclass(frozen=True)
class Matches:
    pairs: list[Pair]
    notes: tuple[Caveat, ...] = ()


def block_sizes(blocks: Positions) -> Positions:
    """How many profiles share each profile's block; 0 for one in no block."""
    return np.where(blocks < 0, 0, np.bincount(blocks + 1)[blocks + 1])


def pairs_within(blocks: Positions) -> Iterator[tuple[Positions, Positions]]:
    """Every pair that shares a block, the lower number first, in batches no longer than the profiles."""
    sizes = block_sizes(blocks)
    members = np.flatnonzero((sizes > 1) & (sizes <= LARGEST_BLOCK))
    members = members[np.argsort(blocks[members], kind="stable")]
    ordered = np.append(blocks[members], -1)
    starts = np.arange(len(members))
    for gap in range(1, LARGEST_BLOCK):
        starts = starts[ordered[starts] == ordered[starts + gap]]
        if not len(starts):
            return
        yield members[starts], members[starts + gap]


def distinct_pairs(batches: Iterable[tuple[Positions, Positions]]) -> tuple[Positions, Positions]:
    stacked = np.hstack([np.empty((2, 0), dtype=np.int64), *(np.stack(batch) for batch in batches)])
    packed = np.unique(stacked[0] << 32 | stacked[1])
    return packed >> 32, packed & 0xFFFFFFFF


def unsearched_notes(profiles: Profiles, searched: Iterable[Positions]) -> list[Caveat]:
    """Of the records that the search for near misses passed over, in any of the blockings that it `searched`."""
    crowded = np.zeros(len(profiles), dtype=bool)
    for blocks in searched:
        crowded |= block_sizes(blocks) > LARGEST_BLOCK
    message = (
        f"{crowded[profiles.of_record].sum():,} records were not fully searched for near misses, because over "
        f"{LARGEST_BLOCK} unlike records share the values that narrow the search. Links with a slip in a key may be "
        "missed, which inflates the total. Empty a value that is a filler, or use keys that tell more people apart."
    )
    return [Caveat("near_misses_unsearched", message)] if crowded.any() else []
