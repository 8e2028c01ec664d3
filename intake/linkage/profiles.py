"""Records reduced to their distinct combinations of key values, and how far two of those agree."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from rapidfuzz.distance import OSA
from rapidfuzz.process import cpdist

from intake.linkage.fields import Field, Keys
from intake.linkage.written_names import WrittenName

Positions = NDArray[np.int64]


class Agreement(IntEnum):
    MISSING = 0
    DIFFERS = 1
    NEAR = 2
    AGREES = 3


@dataclass(frozen=True, eq=False, repr=False)
class Profiles:
    """Records that are alike in every field share a profile, provided that they complete a set of keys.

    Profiles are numbered in the order of their values, so that nothing depends on the order of the lists.
    """

    keys: Keys
    values: dict[str, NDArray[np.object_]]
    """By field, each profile's normalised value, or "" for none."""
    codes: dict[str, Positions]
    """The same as numbers, with -1 for none."""
    loners: NDArray[np.object_]
    """What tells a record that completes no set of keys from others like it; "" for all other profiles."""
    of_record: Positions
    as_read: dict[str, NDArray[np.object_]]
    """`values` before any correction. Decisions are stored under these."""
    siblings: NDArray[np.object_]
    """What tells unnamed twins apart, whose values are alike; "" for nearly all profiles."""
    turns: Positions
    """For an unnamed baby, how many rows just like it stand before it in its list."""
    names: NDArray[np.object_]
    lists: NDArray[np.object_]
    """The lists that have the profile, each as one bit."""
    century_open: dict[str, NDArray[np.bool_]]

    def __len__(self) -> int:
        return len(self.loners)

    def blocks(self, fields: Sequence[Field]) -> Positions:
        return joint_codes([self.codes[field.name] for field in fields])

    def agreement(self, field: Field, left: Positions, right: Positions) -> NDArray[np.int8]:
        """For pairs of profiles. NEAR is one slip of the keyboard apart."""
        codes, values = self.codes[field.name], self.values[field.name]
        levels = np.where(codes[left] == codes[right], Agreement.AGREES, Agreement.DIFFERS).astype(np.int8)
        levels[(codes[left] < 0) | (codes[right] < 0)] = Agreement.MISSING
        unequal = np.flatnonzero(levels == Agreement.DIFFERS)
        if len(unequal) and field.kind not in ("sex", "code"):
            levels[unequal[_near(field, values[left[unequal]], values[right[unequal]])]] = Agreement.NEAR
        return levels

    def conflicts(self, left: Positions, right: Positions) -> Positions:
        """How many fields speak against each pair."""
        against = np.zeros(len(left), dtype=np.int64)
        for field in self.keys.fields:
            against += speaks_against(field, self.agreement(field, left, right))
        return against


def speaks_against(field: Field, levels: NDArray[np.int8]) -> NDArray[np.bool_]:
    """Another postcode does not, since people move. A number that is one digit off does, since twins have those."""
    if field.kind in ("number", "case"):
        return (levels == Agreement.DIFFERS) | (levels == Agreement.NEAR)
    return (levels == Agreement.DIFFERS) & (field.kind != "postcode")


def profiles_of(
    values: pd.DataFrame,
    sources: NDArray[np.object_],
    keys: Keys,
    names: Sequence[WrittenName],
    century_open: pd.DataFrame,
) -> Profiles:
    """`values` has a row for each record, and a column of normalised text for each field."""
    columns = {field.name: values[field.name].to_numpy(dtype=object) for field in keys.fields}
    complete = np.any([np.all([columns[field.name] != "" for field in fields], axis=0) for fields in keys.sets], axis=0)
    loners = np.full(len(values), "", dtype=object)
    if not complete.all():
        alike = joint_codes([pd.factorize(column[~complete])[0] for column in (*columns.values(), sources)])
        occurrence = pd.Series(alike).groupby(alike).cumcount()
        loners[~complete] = [f"{source} {n}" for source, n in zip(sources[~complete], occurrence, strict=True)]
    record_codes = {name: text_codes(column) for name, column in columns.items()}
    siblings, turns = _siblings(columns, sources, keys, names, complete)
    of_record = joint_codes([codes + 1 for codes in (*record_codes.values(), text_codes(loners + siblings))])
    first = np.unique(of_record, return_index=True)[1]
    as_read = {name: column[first] for name, column in columns.items()}
    # Where only initials are a field, records of one profile may have different names.
    least = np.fromiter((names[record] for record in first.tolist()), object, len(first))
    lists = np.zeros(len(first), dtype=object)
    for number, name, source in zip(of_record.tolist(), names, pd.factorize(sources)[0].tolist(), strict=True):
        if name.family or name.unnamed:
            least[number] = min(least[number], name, key=lambda one: (not one.family, one.unnamed, not one.sex, one))
        lists[number] |= 1 << source
    return Profiles(
        keys,
        as_read,
        {name: codes[first] for name, codes in record_codes.items()},
        loners[first],
        of_record,
        as_read,
        siblings[first],
        turns[first],
        least,
        lists,
        {str(name): np.bincount(of_record, ~is_open.to_numpy(bool)) == 0 for name, is_open in century_open.items()},
    )


def _siblings(
    columns: dict[str, NDArray[np.object_]],
    sources: NDArray[np.object_],
    keys: Keys,
    names: Sequence[WrittenName],
    complete: NDArray[np.bool_],
) -> tuple[NDArray[np.object_], Positions]:
    """Twin 1 is not Twin 2, and two rows of Baby Boy in one list may be twins, unless they have one number."""
    siblings, turns = np.full(len(sources), "", dtype=object), np.zeros(len(sources), np.int64)
    if not {"first_name", "name", "initials"} & set(columns):
        return siblings, turns
    numbers = [columns[field.name] for field in keys.fields if field.kind in ("number", "case")]
    seen: Counter[tuple[object, ...]] = Counter()
    for record in (record for record, name in enumerate(names) if name.unnamed and complete[record]):
        name, order = names[record], names[record].order.strip("?")
        if not (order or any(column[record] for column in numbers)):
            row = (sources[record], name.family, *(column[record] for column in columns.values()))
            turns[record] = seen[row]
            seen[row] += 1
        siblings[record] = f"twin {order}" if order else f"again {turns[record]}" if turns[record] else ""
    return siblings, turns


def text_codes(texts: NDArray[np.object_]) -> Positions:
    """A number for each text, in alphabetical order; -1 for ""."""
    codes = pd.factorize(pd.Index(texts, dtype="str"), sort=True)[0].astype(np.int64)
    return np.where(texts == "", -1, codes)


def joint_codes(columns: Sequence[Positions]) -> Positions:
    """A number for each combination of codes; -1 where any of them is."""
    joint = np.zeros(len(columns[0]), dtype=np.int64)
    for codes in columns:
        joint = np.unique(joint * (codes.max(initial=0) + 2) + codes + 1, return_inverse=True)[1]
    return np.where(np.min(columns, axis=0) < 0, -1, joint)


def _near(field: Field, left: NDArray[np.object_], right: NDArray[np.object_]) -> NDArray[np.bool_]:
    slips = cpdist(left, right, scorer=OSA.distance, score_cutoff=2)
    near = slips <= 1
    if field.kind == "date":
        # Dates read YYYYMMDD. Day and month may have changed places, or a year of two digits its century.
        near |= np.array([a == b[:4] + b[6:] + b[4:6] or a[2:] == b[2:] for a, b in zip(left, right, strict=True)])
    if field.kind == "name":
        # A long name has room for two slips, and one list may leave out a second given or family name.
        near |= np.array(
            [_shortened(a, b) or (n == 2 and len(a) > 8 < len(b)) for a, b, n in zip(left, right, slips, strict=True)]
        )
    return near


def _shortened(one: str, other: str) -> bool:
    short, long = (one, other) if len(one) < len(other) else (other, one)
    return long.startswith(short) or (len(short) > 2 and long.endswith(short))
