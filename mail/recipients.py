"""Matching the recipients in the settings to the units of a run."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from estimation.result import Caveat
from register.settings.email import Mailbox, mailbox
from register.text import spelling_key

_SPELL_OR_LIST = "Spell it as the extract does. If it has only a case or two, list it under `units` and audit again."


@dataclass(frozen=True)
class Recipients:
    """`of_unit` has every unit, those with no address too."""

    of_unit: dict[str, tuple[Mailbox, ...]]
    warnings: tuple[Caveat, ...]


def match_recipients(
    units: Sequence[str], listed: Mapping[str, Sequence[str]], aliases: Mapping[str, str] | None = None
) -> Recipients:
    """`aliases` has the unit for each of its other names, under which its addresses may still stand."""
    found: dict[str, dict[str, Mailbox]] = {unit: {} for unit in units}
    spelt = {spelling_key(unit): unit for unit in units}
    known = {spelling_key(alias): unit for alias, unit in (aliases or {}).items()} | spelt
    unmatched = []
    for name, addresses in listed.items():
        unit = name if name in found else known.get(spelling_key(name))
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
    # Hospital 3 looks more like Hospital 013 than Hospital 003, and following that hint would misdirect a report.
    candidates = [key for key in without_recipient if _numbers(key) == _numbers(name)]
    nearest = get_close_matches(spelling_key(name), candidates, n=1, cutoff=0.8)
    remedy = f"Did you mean {without_recipient[nearest[0]]!r}?" if nearest else _SPELL_OR_LIST
    return Caveat(
        "recipient_matches_no_unit",
        f"{name!r} under `email.recipients` is no unit of this run, so its addresses get nothing. {remedy}",
    )


def _numbers(name: str) -> list[str]:
    return re.findall(r"0*([0-9]+)", name)
