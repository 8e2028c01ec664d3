"""What lists lack: columns without which they cannot be linked or counted, and keys that records leave empty."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from estimation.result import Caveat
from intake.linkage.fields import Field, Keys
from intake.linkage.headings import ROLES, List, role_column, status_column
from intake.linkage.values import fields_at_hand
from intake.sheets.stack import Stack
from register.settings import Settings


def column_problems(lists: Sequence[List], keys: Keys, settings: Settings) -> Iterator[str]:
    anywhere = {field for one in lists for field in fields_at_hand(one, keys)}
    for one in lists:
        at_hand = fields_at_hand(one, keys)
        needed = [field for field in keys.fields if field not in anywhere]
        if not _usable_sets(one, keys):
            needed += min(keys.sets, key=lambda fields: len(set(fields) - set(at_hand)))
        lacking = [field.headings[0] for field in needed if field not in at_hand]
        for name, column in _other_columns(settings).items():
            if column in one.found or (column == role_column("label") and one.file.format.label):
                continue
            # Cases that only this list knows would have no period or no label, and the total would leave them out.
            vital = column in (role_column("label"), role_column("date"))
            if vital or not any(column in other.found for other in lists):
                lacking.append(name)
        if lacking:
            yield _no_column(one, list(dict.fromkeys(lacking)), settings)
    for one, other in combinations(lists, 2):
        sets, others = _usable_sets(one, keys), _usable_sets(other, keys)
        if sets and others and not sets & others:
            yield (
                f"{one.file.name} and {other.file.name} have the columns of no one set of keys, so no case could be "
                "found in both. Add a set of keys that both have."
            )


def column_notes(lists: Sequence[List], keys: Keys, settings: Settings) -> Iterator[Caveat]:
    for one in lists:
        if not len(one.sheet):
            yield Caveat(
                "list_empty", f"{one.file.name} has headings but no rows. If that is a fault, export it again."
            )
        if unmatched := [field.name for field in keys.fields if field not in fields_at_hand(one, keys)]:
            message = f"{one.file.name} has no column for {', '.join(unmatched)}, and was matched on the other keys."
            yield Caveat("list_lacks_key", message)
        columns = _other_columns(settings).items()
        excused = (role_column("label"), role_column("received"))
        if lacking := [name for name, column in columns if column not in one.found and column not in excused]:
            yield Caveat(
                "list_lacks_column",
                f"{one.file.name} has no column {', '.join(lacking)}, so that is unknown for the cases that only this "
                "list has. The other strata or units then look more complete than they are. Add it to the list.",
            )


def incomplete_records(stack: Stack, values: pd.DataFrame, keys: Keys) -> Iterator[Caveat]:
    filled = [np.all([values[field.name] != "" for field in fields], axis=0) for fields in keys.sets]
    incomplete = ~np.any(filled, axis=0)
    if incomplete.any() and [field.kind for field in keys.fields] == ["case"]:
        yield Caveat("key_empty", f"The identifier is empty or unusable on {stack.place(incomplete)}. Fill it in.")
    elif incomplete.any():
        yield Caveat(
            "key_empty",
            f"A key is empty, a filler or unreadable on {stack.place(incomplete)}. An empty key never matches, so "
            "those records may count as cases of their own and inflate the total. Fill it in, or add a set of keys.",
        )


def _usable_sets(one: List, keys: Keys) -> set[tuple[Field, ...]]:
    return {fields for fields in keys.sets if set(fields) <= set(fields_at_hand(one, keys))}


def _other_columns(settings: Settings) -> dict[str, str]:
    """By the name that the settings give it, each column that is read and is no key."""
    roles = {heading: role_column(role) for role in ROLES if (heading := getattr(settings.columns, role))}
    statuses = {heading: status_column(heading) for heading in settings.status_columns}
    return statuses | {name: name for name in settings.attribute_names} | roles


def _no_column(one: List, names: Sequence[str], settings: Settings) -> str:
    label = f", or `link: lists: {one.file.source}: label: spontaneous`" if settings.columns.label in names else ""
    return (
        f"{one.file.name}: there is no column for {', '.join(names)}. {one.sheet.describe_headings()}\n"
        f"  If it has another heading, set `link: columns: {{{names[0]}: HEADING}}` "
        f"(without a settings file, --heading {names[0]}=HEADING){label}."
    )
