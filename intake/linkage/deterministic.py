"""Matching on sets of keys, as in Ramos et al. (2020), with the near misses kept as doubtful."""

from collections.abc import Iterator, Sequence

import numpy as np

from estimation.result import Caveat
from intake.linkage.fields import Field
from intake.linkage.pairs import (
    LARGEST_BLOCK,
    Grade,
    Matches,
    Pair,
    block_sizes,
    distinct_pairs,
    pairs_within,
    unsearched_notes,
)
from intake.linkage.profiles import Agreement, Positions, Profiles, joint_codes, speaks_against, text_codes

MOST_CANDIDATES = 3
"""A record with an empty key is paired with the records that fit the rest, unless there are more than this."""

_KEYS_AGREE = {
    Grade.SURE: "the keys agree",
    Grade.LIKELY: "the keys agree, but another field differs",
    Grade.POSSIBLE: "the keys agree, but several other fields differ",
}
_Batches = Iterator[tuple[Positions, Positions]]


def match_on_keys(profiles: Profiles) -> Matches:
    sets = profiles.keys.sets
    pairs = []
    left, right = distinct_pairs(batch for fields in sets for batch in pairs_within(profiles.blocks(fields)))
    for one, other, conflicts, strength in _weighed(profiles, left, right):
        grade = Grade(min(conflicts, Grade.POSSIBLE))
        pairs.append(Pair(one, other, grade, conflicts, strength, _KEYS_AGREE[grade]))
    for search, reason in ((_one_key_mistyped, "one key may be mistyped"), (_one_key_empty, "one key is empty")):
        left, right = distinct_pairs(
            batch for loose, rest in _loosened(sets) for batch in search(profiles, loose, rest)
        )
        pairs += [
            Pair(one, other, Grade.POSSIBLE, conflicts, strength, reason)
            for one, other, conflicts, strength in _weighed(profiles, left, right)
        ]
    notes = [note for fields in sets for note in _weak_keys(profiles, fields)]
    searched = (blocks for loose, rest in _loosened(sets) for blocks in _blocks_despite_a_slip(profiles, loose, rest))
    return Matches(pairs, (*notes, *unsearched_notes(profiles, searched)))


def _loosened(sets: Sequence[Sequence[Field]]) -> Iterator[tuple[Field, list[Field]]]:
    """Each key with the rest of its set, where the rest says more about a person than the sex."""
    for fields in sets:
        for loose in fields:
            rest = [field for field in fields if field != loose]
            if any(field.kind != "sex" for field in rest):
                yield loose, rest


def _one_key_mistyped(profiles: Profiles, loose: Field, rest: Sequence[Field]) -> _Batches:
    # Any other sex is one slip away.
    mistyped = Agreement.DIFFERS if loose.kind == "sex" else Agreement.NEAR
    others = [field for field in profiles.keys.fields if field not in (loose, *rest) and field.kind != "sex"]
    for blocks in _blocks_despite_a_slip(profiles, loose, rest):
        for left, right in pairs_within(blocks):
            levels = profiles.agreement(loose, left, right)
            left, right, levels = (column[levels == mistyped] for column in (left, right, levels))
            against = profiles.conflicts(left, right) - speaks_against(loose, levels)
            backing = sum(profiles.agreement(field, left, right) == Agreement.AGREES for field in others)
            # Two further fields that agree outweigh one that differs, such as a name changed by marriage.
            plausible = (against == 0) | ((against == 1) & (backing >= 2))
            yield left[plausible], right[plausible]


def _blocks_despite_a_slip(profiles: Profiles, loose: Field, rest: Sequence[Field]) -> list[Positions]:
    blocks = profiles.blocks(rest)
    return [joint_codes([blocks, part]) for part in unspoilt_parts(profiles, loose)]


def unspoilt_parts(profiles: Profiles, field: Field) -> list[Positions]:
    """Codes for the two ends of a value. One slip spoils one end at most, so the other can narrow the search."""
    length = {"date": 4, "name": 1}.get(field.kind)
    if length is None:
        return [np.minimum(profiles.codes[field.name], 0)]
    values = profiles.values[field.name]
    ends = (slice(length), slice(-length, None))
    return [text_codes(np.array([value[end] for value in values], dtype=object)) for end in ends]


def _one_key_empty(profiles: Profiles, loose: Field, rest: Sequence[Field]) -> _Batches:
    empty = profiles.codes[loose.name] < 0
    blocks = profiles.blocks(rest)
    batches = []
    for left, right in pairs_within(np.where(np.isin(blocks, blocks[empty]), blocks, -1)):
        lacking = empty[left] | empty[right]
        batches.append((left[lacking], right[lacking]))
    left, right = distinct_pairs(batches)
    unopposed = profiles.conflicts(left, right) == 0
    left, right = left[unopposed], right[unopposed]
    candidates = np.bincount(np.concatenate([left, right]), minlength=len(profiles))
    few = empty & (candidates <= MOST_CANDIDATES)
    yield left[few[left] | few[right]], right[few[left] | few[right]]


def _weighed(profiles: Profiles, left: Positions, right: Positions) -> Iterator[tuple[int, int, int, float]]:
    levels = np.array([profiles.agreement(field, left, right) for field in profiles.keys.fields])
    strength = (levels == Agreement.AGREES).sum(axis=0) + (levels == Agreement.NEAR).sum(axis=0) / 2
    return zip(left.tolist(), right.tolist(), profiles.conflicts(left, right).tolist(), strength.tolist(), strict=True)


def _weak_keys(profiles: Profiles, fields: Sequence[Field]) -> Iterator[Caveat]:
    names = " + ".join(field.name for field in fields)
    blocks = profiles.blocks(fields)
    crowded = int((block_sizes(blocks) > LARGEST_BLOCK)[profiles.of_record].sum())
    if crowded:
        yield Caveat(
            "keys_too_common",
            f"{crowded:,} records were not matched on {names}, because over {LARGEST_BLOCK} unlike records share one "
            "value. That may inflate the total. Empty the value if it is a filler, or add a key to the set.",
        )
    people = len(np.unique(blocks[blocks >= 0]))
    # The share of people who have a double: the others, times the chance that two agree on every key.
    doubled = (people - 1) * np.prod([_chance_of_agreeing(profiles, field, blocks) for field in fields])
    if doubled > 0.02 and not any(field.kind in ("case", "number") for field in fields):
        yield Caveat(
            "keys_too_weak",
            f"Among this many people, about {-np.expm1(-doubled):.0%} or more share {names} with someone else by "
            "chance. False links shrink the total. Add a key, or name a further field under `link.compare`.",
        )


def _chance_of_agreeing(profiles: Profiles, field: Field, blocks: Positions) -> float:
    one_of_each = np.unique(blocks, return_index=True)[1]
    counts = np.bincount(profiles.codes[field.name][one_of_each[blocks[one_of_each] >= 0]])
    people = counts.sum()
    seen = float(counts @ (counts - 1) / (people * (people - 1))) if people > 1 else 0.0
    # Those who agree on everything were taken for one, so the lists understate it. These hold in any population.
    return max(seen, {"initials": 1 / 26**2, "date": 1 / 36_525}.get(field.kind, 0))
