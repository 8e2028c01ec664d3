"""Shares of the cases, such as the prenatal detection rate, corrected for unequal completeness."""

import numpy as np

from estimation.result import Caveat, Interval
from estimation.units.cells import Ints, ratio
from estimation.units.missing import Missing
from register.settings.units import Share
from register.text import UNKNOWN, spelling_key
from results.units.result import CorrectedShare
from results.units.scope import Scope
from results.units.tabulation import Tabulation


def default_shares(table: Tabulation) -> tuple[Share, ...]:
    """The second value of each attribute that has two."""
    known = {name: [value for value in table.scope.values(name) if value != UNKNOWN] for name in table.attributes}
    return tuple(
        Share(name=f"{name}: {values[1]}", where={name: (values[1],)})
        for name, values in known.items()
        if len(values) == 2
    )


def corrected_share(share: Share, table: Tabulation, missing: Missing, labels: Ints, size: int) -> list[CorrectedShare]:
    """The share among the cases with each label, leaving out those with no value."""
    cases = table.scope.cases
    among = cases.meeting(share.among)
    for name in share.where:
        among = among & ((cases.attributes[name] != UNKNOWN).to_numpy() | cases.meeting({name: share.where[name]}))
    meeting, meeting_parts = table.parts(labels, size, among & cases.meeting(share.where))
    found, parts = table.parts(labels, size, among)
    corrected = missing.intervals(
        ratio(meeting[:, None] + meeting_parts @ missing.cases, found[:, None] + parts @ missing.cases)
    )
    return [
        CorrectedShare(
            share.name, int(some), int(every), some / every if every else None, interval if every else Interval()
        )
        for some, every, interval in zip(meeting.tolist(), found.tolist(), corrected, strict=True)
    ]


def register_share(share: Share, table: Tabulation, missing: Missing) -> CorrectedShare:
    return corrected_share(share, table, missing, np.zeros_like(table.scope.unit), 1)[0]


def unmatched(shares: tuple[Share, ...], scope: Scope) -> list[Caveat]:
    """Warnings of values in the settings that no case has, which are most often misspelt."""
    return [
        Caveat.of("share_value_unknown", share=share.name, attribute=name, value=value)
        for share in shares
        for name, values in (*share.where.items(), *share.among.items())
        for value in values
        if spelling_key(value) not in map(spelling_key, scope.values(name))
    ]
