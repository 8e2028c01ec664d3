"""Between the rows of the decisions file and the records of today's lists."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from intake.linkage.clusters import Clusters, Decision
from intake.linkage.decisions import COMPARED, Entry
from intake.linkage.pairs import Pair
from intake.linkage.profiles import Agreement, Profiles
from intake.linkage.secret import Secret

_LAPSED = {"first_line": "", "second_line": "", "counted_as": "not applied: a record has changed or gone"}
_AGREEMENTS = (Agreement.AGREES, Agreement.NEAR, Agreement.DIFFERS, Agreement.MISSING)


@dataclass(frozen=True)
class Located:
    """An entry and the profiles that its keys stand for: several, where a field was added to the settings since."""

    entry: Entry
    first: Sequence[int]
    second: Sequence[int]

    @property
    def lapsed(self) -> bool:
        return not (self.first and self.second)

    @property
    def decisions(self) -> list[Decision]:
        same = self.entry.same
        if same is None or self.lapsed:
            return []
        # Whether the others behind a key are the same person too is for the added field to say.
        pairs = [(self.first[0], self.second[0])] if same else product(self.first, self.second)
        return [Decision(left, right, same, self.entry.line) for left, right in pairs]


def locate(entries: Sequence[Entry], profiles: Profiles, secret: Secret | None) -> list[Located]:
    """The entries in which a person wrote something. The others are made anew by each run."""
    touched = [entry for entry in entries if entry.touched]
    behind: dict[tuple[tuple[str, ...], str], list[int]] = {}
    for fields in {entry.key_fields for entry in touched}:
        if secret and set(fields) <= set(profiles.values):
            for number, key in enumerate(secret.record_keys(profiles, fields, range(len(profiles)))):
                behind.setdefault((fields, key), []).append(number)
            # A decision may date from when unnamed twins still shared one key.
            twins = np.flatnonzero(profiles.siblings != "").tolist()
            as_one = replace(profiles, siblings=np.full(len(profiles), "", dtype=object))
            shared: dict[tuple[tuple[str, ...], str], list[int]] = {}
            for number, key in zip(twins, secret.record_keys(as_one, fields, twins), strict=True):
                shared.setdefault((fields, key), []).append(number)
            behind = shared | behind
    return [
        Located(entry, *(behind.get((entry.key_fields, key), ()) for key in (entry.first_key, entry.second_key)))
        for entry in touched
    ]


def entries_to_write(
    located: Sequence[Located], clusters: Clusters, profiles: Profiles, rows: pd.DataFrame, secret: Secret
) -> list[Entry]:
    """The pairs that wait for a decision, then every row that a person has written in, with today's lines."""
    present = [one for one in located if not one.lapsed]
    known = {frozenset(pair) for one in present for pair in product(one.first, one.second)}
    waiting = [pair for pair in clusters.doubtful if frozenset((pair.left, pair.right)) not in known]
    fields = tuple(sorted(profiles.values))
    first_record = np.unique(profiles.of_record, return_index=True)[1]
    waiting = [_in_order_of_the_lists(pair, first_record) for pair in waiting]
    waiting.sort(key=lambda pair: (pair.grade, -pair.strength, first_record[pair.left], first_record[pair.right]))

    ends = [(pair.left, pair.right) for pair in waiting] + [(one.first[0], one.second[0]) for one in present]
    left, right = np.array(ends, dtype=np.int64).reshape(-1, 2).T
    levels = {field.name: profiles.agreement(field, left, right).tolist() for field in profiles.keys.fields}
    files, lines = rows["file"].to_numpy()[first_record], rows["line"].to_numpy()[first_record]

    def shown(number: int, why: str) -> dict[str, str]:
        one, other = ends[number]
        cells = {"first_file": files[one], "first_line": str(lines[one])}
        cells |= {"second_file": files[other], "second_line": str(lines[other]), "why": why}
        cells["counted_as"] = "same" if clusters.linked[one] == clusters.linked[other] else "different"
        for heading, agreement in zip(COMPARED, _AGREEMENTS, strict=True):
            cells[heading] = " | ".join(name for name, level in levels.items() if level[number] == agreement)
        return cells

    entries = []
    for number, pair in enumerate(waiting):
        first, second = secret.record_keys(profiles, fields, ends[number])
        entries.append(Entry(first, second, fields, {}, shown(number, pair.reason)))
    for number, one in enumerate(present, start=len(waiting)):
        entries.append(replace(one.entry, shown=shown(number, one.entry.shown["why"])))
    return entries + [replace(one.entry, shown={**one.entry.shown, **_LAPSED}) for one in located if one.lapsed]


def _in_order_of_the_lists(pair: Pair, first_record: np.ndarray) -> Pair:
    return (
        pair if first_record[pair.left] < first_record[pair.right] else replace(pair, left=pair.right, right=pair.left)
    )
