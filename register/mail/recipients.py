"""Matching the recipients in the settings to the units of a run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from estimation.result import Caveat
from register.settings.email import Mailbox, mailbox
from register.text import spelling_key


@dataclass(frozen=True)
class Recipients:
    """`of_unit` has every unit, those with no address too."""

    of_unit: dict[str, tuple[Mailbox, ...]]
    warnings: tuple[Caveat, ...]


def match_recipients(units: Sequence[str], listed: Mapping[str, Sequence[str]]) -> Recipients:
    found: dict[str, dict[str, Mailbox]] = {unit: {} for unit in units}
    spelt = {spelling_key(unit): unit for unit in units}
    unmatched = []
    for name, addresses in listed.items():
        unit = name if name in found else spelt.get(spelling_key(name))
        if unit is None:
            unmatched.append(name)
            continue
        for box in map(mailbox, addresses):
            found[unit].setdefault(box.address.lower(), box)
    without = {key: unit for key, unit in spelt.items() if not found[unit]}
    return Recipients(
        {unit: tuple(boxes.values()) for unit, boxes in found.items()},
        tuple(_unmatched(name, without) for name in unmatched),
    )


def _unmatched(name: str, without_recipient: Mapping[str, str]) -> Caveat:
    # A near match is only ever suggested: Hospital 001 and Hospital 010 are near.
    nearest = get_close_matches(spelling_key(name), without_recipient, n=1)
    remedy = f"Did you mean {without_recipient[nearest[0]]!r}?" if nearest else "Spell it as the extract does."
    return Caveat(
        "recipient_matches_no_unit",
        f"{name!r} under `email.recipients` is no unit of this run, so its addresses get nothing. {remedy}",
    )
