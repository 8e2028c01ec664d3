"""What one list shows about another's records: the century of a short year, and names in each other's columns.

Only the values that are compared change. Those that decisions are stored under do not.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from intake.linkage.fields import NAME_PARTS, Field
from intake.linkage.profiles import Profiles, text_codes


def corrected(profiles: Profiles) -> Profiles:
    for field in profiles.keys.fields:
        if field.kind == "date" and profiles.century_open[field.name].any():
            profiles = _with_values(profiles, {field.name: _centuries_settled(profiles, field)})
    return _unswapped(profiles)


def beside_the_name(profiles: Profiles) -> Iterator[tuple[list[Field], bool]]:
    """The rest of each set of keys that has a part of the name, and whether few people share that rest."""
    for fields in profiles.keys.sets:
        rest = [field for field in fields if field.name not in NAME_PARTS]
        if len(rest) < len(fields) and any(field.kind != "sex" for field in rest):
            yield rest, any(field.kind in ("date", "number", "case") for field in rest)


def _centuries_settled(profiles: Profiles, field: Field) -> np.ndarray:
    """The century in which a record with its year in full has the other keys too, or else the day, or the year."""
    days, is_open = profiles.values[field.name].copy(), profiles.century_open[field.name]
    whole = ~is_open & (days != "")
    others = [[other for other in fields if other != field] for fields in profiles.keys.sets if field in fields]
    rests = [profiles.blocks(rest) for rest in others if rest]
    people = [set(zip(rest[whole & (rest >= 0)].tolist(), days[whole & (rest >= 0)], strict=True)) for rest in rests]
    seen = Counter(days[whole]) + Counter(day[:4] for day in days[whole])

    def support(number: int, day: str) -> tuple[bool, int, int]:
        known = any((rest[number], day) in those for rest, those in zip(rests, people, strict=True))
        return known, seen[day], seen[day[:4]]

    for number in np.flatnonzero(is_open).tolist():
        read = days[number]
        days[number] = max(read, f"{int(read[:2]) - 1}{read[2:]}", key=lambda day: support(number, day))
    return days


def _unswapped(profiles: Profiles) -> Profiles:
    """Where two records have the same names the other way round, both get the way that the lists favour."""
    names = profiles.names.copy()
    ways = {(name.given, name.family) for name in names if name.given and name.family != name.given}
    twofold = [number for number, name in enumerate(names) if (name.family, name.given) in ways]
    if not twofold:
        return profiles
    given, family = Counter(name.given for name in names), Counter(name.family for name in names)
    turned: set[int] = set()
    for blocks in (profiles.blocks(rest) for rest, telling in beside_the_name(profiles) if telling):
        found = defaultdict(list)
        for number in twofold:
            found[blocks[number], names[number].given, names[number].family].append(number)
        for (block, one, other), numbers in found.items():
            favoured = (given[other] + family[one], other) > (given[one] + family[other], one)
            if block >= 0 and (block, other, one) in found and favoured:
                turned.update(numbers)
    values = {part: profiles.values[part].copy() for part in NAME_PARTS if part in profiles.values and part != "name"}
    for number in turned:
        name = names[number] = names[number]._replace(given=names[number].family, family=names[number].given)
        parts = {"first_name": "".join(name.given), "last_name": "".join(name.family)}
        for part, column in values.items():
            column[number] = parts.get(part, name.given[0][0] + name.family[-1][0])
    return _with_values(replace(profiles, names=names), values)


def _with_values(profiles: Profiles, values: dict[str, np.ndarray]) -> Profiles:
    codes = {name: text_codes(column) for name, column in values.items()}
    return replace(profiles, values=profiles.values | values, codes=profiles.codes | codes)
