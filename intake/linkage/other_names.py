"""Pairs that agree but for the name, where one has a second surname or is a baby who had no name yet."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pandas as pd
from rapidfuzz.distance import OSA

from intake.linkage.corrections import beside_the_name
from intake.linkage.fields import NAME_PARTS
from intake.linkage.pairs import Grade, Pair, block_sizes, distinct_pairs, pairs_within
from intake.linkage.profiles import Agreement, Positions, Profiles, joint_codes, speaks_against
from intake.linkage.written_names import WrittenName

_PARTICLES = {
    "de",
    "da",
    "do",
    "dos",
    "das",
    "del",
    "della",
    "di",
    "du",
    "la",
    "le",
    "van",
    "von",
    "der",
    "den",
    "y",
    "e",
}
_PARTICLES |= {"al", "el", "bin", "ben", "binti", "mc", "mac", "o", "st"}

_Ends = tuple[int, int]
_Verdict = tuple[Grade | None, str]
"""None for two who are known to be different people."""


def with_other_names(profiles: Profiles, pairs: list[Pair]) -> list[Pair]:
    """The pairs of either way of matching, with those added that it misses, and unnamed twins kept apart."""
    candidates = _candidates(profiles)
    names = profiles.names
    babies = {ends for ends in candidates if names[ends[0]].unnamed or names[ends[1]].unnamed}
    verdicts = dict(_of_named(profiles, sorted(candidates.keys() - babies))) | dict(_of_babies(profiles, babies))
    if not verdicts:
        return pairs
    left, right = np.array(list(verdicts), dtype=np.int64).T
    against, numbered = np.zeros(len(left), np.int64), np.zeros(len(left), bool)
    for field in profiles.keys.fields:
        levels = profiles.agreement(field, left, right)
        against += speaks_against(field, levels) & (field.name not in NAME_PARTS)
        numbered |= (levels == Agreement.AGREES) & (field.kind in ("number", "case"))
    conflicts = profiles.conflicts(left, right).tolist()
    found = {(min(pair.left, pair.right), max(pair.left, pair.right)) for pair in pairs if pair.grade != Grade.POSSIBLE}
    overruled, added = set(), []
    for place, (ends, (grade, reason)) in enumerate(verdicts.items()):
        if grade is None:
            overruled.add(ends)
            continue
        if against[place] or not candidates[ends]:
            grade = Grade.POSSIBLE
        if ends in found and (ends not in babies or numbered[place] or grade != Grade.POSSIBLE):
            continue
        overruled.add(ends)
        added.append(Pair(*ends, grade, conflicts[place], 0, reason))
    return [pair for pair in pairs if (min(pair.left, pair.right), max(pair.left, pair.right)) not in overruled] + added


def _candidates(profiles: Profiles) -> dict[_Ends, bool]:
    """The pairs that share a word of the name and the rest of a set of keys, and whether few people share that."""
    found: dict[_Ends, bool] = {}
    for rest, telling in beside_the_name(profiles):
        blocks = profiles.blocks(rest)
        words = [
            (number, word)
            for number in np.flatnonzero(block_sizes(blocks) > 1).tolist()
            for word in _words(profiles.names[number])
        ]
        if not words:
            continue
        numbers: Positions = np.array([number for number, _ in words])
        shared = joint_codes([blocks[numbers], pd.factorize(pd.Index([word for _, word in words]))[0]])
        left, right = distinct_pairs((numbers[one], numbers[other]) for one, other in pairs_within(shared))
        for ends in zip(left.tolist(), right.tolist(), strict=True):
            found[ends] = telling or found.get(ends, False)
    return found


def _words(name: WrittenName) -> set[str]:
    return {*name.given, *name.family} - _PARTICLES or set(name.family) or ({""} if name.unnamed else set())


def _within(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    words = set(one) - _PARTICLES or set(one)
    return bool(words) and words <= set(other)


def _same_family(one: WrittenName, other: WrittenName) -> bool:
    return one.family == other.family or _within(one.family, other.family) or _within(other.family, one.family)


def _of_named(profiles: Profiles, pairs: list[_Ends]) -> Iterator[tuple[_Ends, _Verdict]]:
    names: list[WrittenName] = profiles.names.tolist()
    longer = defaultdict(list)
    for ends in pairs:
        short, long = sorted(ends, key=lambda number: len(names[number].given + names[number].family))
        one, other = names[short], names[long]
        words, more = one.given + one.family, other.given + other.family
        if (one.given, one.family) == (other.given, other.family) or not (one.given and one.family and other.given):
            continue
        if (one.given == other.given and _same_family(one, other)) or words == more[: len(words)]:
            longer[short].append((ends, other))
        elif set(words) <= set(more) or (one.given == other.given and set(one.family) & set(other.family) - _PARTICLES):
            yield ends, (Grade.POSSIBLE, "the names agree in part")
        elif OSA.distance("".join(one.family + one.given), "".join(more)) <= 1:
            yield ends, (Grade.POSSIBLE, "first and last name may be swapped")
    for fitting in longer.values():
        # Garcia fits both Garcia Lopez and Garcia Perez, and must not join them.
        alone = len({frozenset(name.given + name.family) - _PARTICLES for _, name in fitting}) == 1
        for ends, _ in fitting:
            yield ends, (Grade.LIKELY if alone else Grade.POSSIBLE, "the keys agree but for a second surname")


def _of_babies(profiles: Profiles, pairs: set[_Ends]) -> Iterator[tuple[_Ends, _Verdict]]:
    names = profiles.names
    fitting: dict[int, set[int]] = defaultdict(set)
    for ends in sorted(pairs):
        one, other = names[ends[0]], names[ends[1]]
        sexes_differ = len({one.sex, other.sex} - {""}) > 1
        if one.unnamed and other.unnamed and (sexes_differ or len({one.order, other.order} - {"", "?"}) > 1):
            yield ends, (None, "")
        elif sexes_differ and _same_family(one, other):
            yield ends, (Grade.POSSIBLE, "a baby has no name yet, and the sex differs")
        elif _same_family(one, other) or _within(one.family, other.given) or _within(other.family, one.given):
            fitting[ends[0]].add(ends[1])
            fitting[ends[1]].add(ends[0])
    while fitting:
        family, waiting = {}, [min(fitting)]
        while waiting:
            if (number := waiting.pop()) in fitting:
                family[number] = fitting.pop(number)
                waiting += family[number]
        yield from _of_one_family(profiles, family)


def _of_one_family(profiles: Profiles, family: dict[int, set[int]]) -> Iterator[tuple[_Ends, _Verdict]]:
    """Records of one family name and birth. They are joined only where no choice between twins is made."""
    names, turns = profiles.names, profiles.turns
    given = sorted({names[number].given for number in family if not names[number].unnamed})
    # Rows that are alike in one list can each stand for any of the children.
    children = 1 + max(turns[number] for number in family)
    place = {number: turns[number] if names[number].unnamed else given.index(names[number].given) for number in family}
    clear = len(given) <= children and not any(names[number].order for number in family)
    for one, other in combinations(family, 2):
        if place[one] == place[other] and (names[one].unnamed or names[other].unnamed):
            clear &= other in family[one] and not profiles.lists[one] & profiles.lists[other]
    for one, other in (ends for ends in combinations(sorted(family), 2) if ends[1] in family[ends[0]]):
        alike = names[one].unnamed and names[one] == names[other] and turns[one] == turns[other]
        if alike and not profiles.lists[one] & profiles.lists[other] and names[one].order != "?":
            yield (one, other), (Grade.LIKELY, "a baby has no name yet")
        elif alike and all(
            values[one] == values[other] for part, values in profiles.values.items() if part in NAME_PARTS
        ):
            continue
        elif clear and place[one] == place[other]:
            yield (one, other), (Grade.LIKELY, "a baby has no name yet")
        else:
            known_twins = clear and len(given) == children
            yield (one, other), (None if known_twins else Grade.POSSIBLE, "a baby has no name yet, and may be a twin")
