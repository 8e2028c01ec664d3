"""Units whose cases end, or begin, inside the extract: the mark of a new name or a merger."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import bdtrc, chdtrc

from estimation.units.cells import Floats, Ints

FALSE_END = 0.005
"""The chance that any of a steady register's units seems to end or to begin."""
STRAYS = 0.02
"""This share of a unit's cases may have a wrong date, or come late under the old name."""
GAP_DAYS = 92
"""Between one unit's last case and the other's first, beside the usual wait for a few cases."""
OVERLAP_DAYS = 366
"""A notification bears the name of the day when it was sent, which may be long after its case's date."""
MOST_PAIRINGS = 20_000
CLEARLY_BETTER = 10
"""In chi-squared: the best pairing is then about 150 times as likely as the next."""


@dataclass(frozen=True)
class Succession:
    """The units that end about `day`, and those that begin then."""

    ending: tuple[int, ...]
    beginning: tuple[int, ...]
    day: int


def find_successions(unit: Ints, day: Ints, count: Ints) -> list[Succession]:
    """Each row is `count` cases of one unit on one day."""
    order = np.lexsort((day, unit))
    unit, day, count = unit[order], day[order], count[order]
    units, starts = np.unique(unit, return_index=True)
    if len(units) < 2:
        return []
    cases, passed = np.add.reduceat(count, starts), np.cumsum(count)
    strays, before = (cases * STRAYS).astype(np.int64), passed[starts] - count[starts]
    first, last = (day[np.searchsorted(passed, before + rank)] for rank in (strays + 1, cases - strays))

    # Were a unit steady, each of its cases would lie before a day with the chance that any case of the register does.
    days, on_day = np.unique(day, return_inverse=True)
    up_to = np.append(0, np.cumsum(np.bincount(on_day, count))) / count.sum()
    limit = FALSE_END / (2 * len(units))
    ends = _chance_of_so_many(cases - strays, cases, up_to[np.searchsorted(days, last, "right")]) < limit
    begins = _chance_of_so_many(cases - strays, cases, 1 - up_to[np.searchsorted(days, first)]) < limit

    old, new = np.flatnonzero(ends), np.flatnonzero(begins)
    wait = (last - first) / cases * (strays + 3)
    gap = first[new] - last[old, None]
    follows = (gap <= GAP_DAYS + wait[new] + wait[old, None]) & (gap >= -OVERLAP_DAYS)
    follows &= (first[new] > first[old, None]) & (last[new] > last[old, None])
    if not follows.any():
        return []
    graph = np.zeros((len(old) + len(new),) * 2, dtype=bool)
    graph[: len(old), len(old) :] = follows
    group = connected_components(graph, directed=False)[1]
    groups = [(old[group[: len(old)] == number], new[group[len(old) :] == number]) for number in np.unique(group)]
    # A unit's share of the register's cases while it ran, and the variance that chance gives that share.
    meanwhile = (up_to[np.searchsorted(days, last, "right")] - up_to[np.searchsorted(days, first)]) * count.sum()
    share, variance = cases / meanwhile, cases / meanwhile**2
    groups = [part for ending, beginning in groups for part in _paired(ending, beginning, share, variance)]
    return [
        Succession(
            tuple(units[ending].tolist()),
            tuple(units[beginning].tolist()),
            int(last[ending].max() + first[beginning].min()) // 2,
        )
        for ending, beginning in groups
        if len(ending) and len(beginning)
    ]


def _paired(ending: Ints, beginning: Ints, share: Floats, variance: Floats) -> list[tuple[Ints, Ints]]:
    """Where several begin at once, each with those whose workload it took over, if only one way to pair them fits."""
    if not 1 < len(beginning) <= len(ending) or len(beginning) ** len(ending) > MOST_PAIRINGS:
        return [(ending, beginning)]
    goes_to = np.array(list(product(beginning, repeat=len(ending))))[:, None, :] == beginning[:, None]
    goes_to = goes_to[goes_to.any(axis=2).all(axis=1)]
    misfit = (
        (goes_to @ share[ending] - share[beginning]) ** 2 / (goes_to @ variance[ending] + variance[beginning])
    ).sum(1)
    best, second = np.argsort(misfit)[:2]
    if chdtrc(len(beginning), misfit[best]) < FALSE_END or misfit[second] - misfit[best] < CLEARLY_BETTER:
        return [(ending, beginning)]
    return [(ending[own], beginning[[place]]) for place, own in enumerate(goes_to[best])]


def _chance_of_so_many(at_least: Ints, cases: Ints, chance: Floats) -> Floats:
    return np.asarray(bdtrc(at_least - 1, cases, np.clip(chance, 0, 1)))
