"""From pairs to cases: a person's decisions first, then the matches, and no chain between unlike records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from intake.linkage.pairs import Grade, Pair
from intake.linkage.profiles import Positions, Profiles

CHAIN = "they match, but joining them would also join records that differ"


@dataclass(frozen=True)
class Decision:
    """A person's word on two profiles, and the line of the decisions file that holds it."""

    left: int
    right: int
    same: bool
    line: int


@dataclass(frozen=True, eq=False)
class Clusters:
    """For each profile, the lowest profile of its case: as linked, with no doubtful pair joined, and with all."""

    linked: Positions
    apart: Positions
    joined: Positions
    doubtful: list[Pair]
    contradicted: list[Decision]
    """Decisions of `different` on records that other decisions join."""


class _Groups:
    """Disjoint sets of profiles, some of which must stay apart."""

    def __init__(self, size: int) -> None:
        self.group = list(range(size))
        self._members: dict[int, list[int]] = {}
        self._barred: dict[int, list[int]] = {}

    def members(self, profile: int) -> list[int]:
        return self._members.get(self.group[profile], [profile])

    def bar(self, one: int, other: int) -> None:
        self._barred.setdefault(self.group[one], []).append(other)
        self._barred.setdefault(self.group[other], []).append(one)

    def together(self, one: int, other: int) -> bool:
        return self.group[one] == self.group[other]

    def settled(self, one: int, other: int) -> bool:
        barred = self._barred.get(self.group[one], ())
        return self.together(one, other) or any(self.together(profile, other) for profile in barred)

    def join(self, one: int, other: int) -> None:
        if self.together(one, other):
            return
        small, large = sorted((self.members(one), self.members(other)), key=len)
        gone, kept = self.group[small[0]], self.group[large[0]]
        for profile in small:
            self.group[profile] = kept
        large += small
        self._members[kept] = large
        self._members.pop(gone, None)
        if gone in self._barred:
            self._barred.setdefault(kept, []).extend(self._barred.pop(gone))

    def lowest(self) -> Positions:
        _, first, inverse = np.unique(np.array(self.group, dtype=np.int64), return_index=True, return_inverse=True)
        return first[inverse]


def cluster(profiles: Profiles, pairs: Iterable[Pair], decisions: Sequence[Decision]) -> Clusters:
    """Join in three rounds, each on top of the last: the sure pairs, the likely ones, and the possible ones.

    A pair drops to the next round when the two groups that it would join differ more than the pair itself does.
    """
    groups = _Groups(len(profiles))
    for decision in decisions:
        if decision.same:
            groups.join(decision.left, decision.right)
    different = [decision for decision in decisions if not decision.same]
    contradicted = [decision for decision in different if groups.together(decision.left, decision.right)]
    for decision in different:
        groups.bar(decision.left, decision.right)

    waiting = list(pairs)
    rounds, doubtful = [], []
    for grade in Grade:
        due = sorted((pair for pair in waiting if pair.grade == grade), key=lambda p: (-p.strength, p.left, p.right))
        if grade == Grade.POSSIBLE:
            doubtful += _one_for_each_two_cases(due, groups)
        for pair in due:
            if groups.settled(pair.left, pair.right):
                continue
            if grade != Grade.POSSIBLE and _chain_conflicts(profiles, groups, pair) > max(pair.conflicts, grade):
                waiting.append(replace(pair, grade=Grade(grade + 1), reason=CHAIN))
                continue
            groups.join(pair.left, pair.right)
            if grade == Grade.LIKELY:
                doubtful.append(pair)
        rounds.append(groups.lowest())
    apart, linked, joined = rounds
    return Clusters(linked, apart, joined, doubtful, contradicted)


def _chain_conflicts(profiles: Profiles, groups: _Groups, pair: Pair) -> int:
    ones, others = groups.members(pair.left), groups.members(pair.right)
    if len(ones) == len(others) == 1:
        return pair.conflicts
    return int(profiles.conflicts(np.repeat(ones, len(others)), np.tile(others, len(ones))).max())


def _one_for_each_two_cases(pairs: Sequence[Pair], groups: _Groups) -> list[Pair]:
    """So that nobody is asked the same question twice."""
    best: dict[frozenset[int], Pair] = {}
    for pair in pairs:
        if not groups.settled(pair.left, pair.right):
            best.setdefault(frozenset((groups.group[pair.left], groups.group[pair.right])), pair)
    return list(best.values())
