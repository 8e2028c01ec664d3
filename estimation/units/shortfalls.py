"""Tests for a source that has fallen away over time, or reports far less at one unit than at the others."""

from dataclasses import dataclass

import numpy as np

from estimation.units.cells import Flags, Floats, Ints, ratio

SHARP = 0.5
"""A rate must be at most this share of the one that it is compared with."""
SILENT = 0.1
"""The same for counts alone, which also move with a unit's workload."""
LOWER = 0.75
"""What a second view of the same shortfall must at least show."""
SPANS = (1, 2, 3, 4, 5, 6, 8, 10, 12)
"""How many of the newest quarters are tried against those before."""
TRIES = 3
"""Spans overlap, so they count as about this many tests. The benchmark holds the rate of false alerts that results."""
WEIGHT_OF_A_STOP, WEIGHT_OF_A_FALL = 3, 0.6
"""A full stop is the likelier fault, and chance seldom makes one, so it gets more of the allowance for false alerts."""
FALSE_DROP_AT_A_UNIT, FALSE_SILENCE, FALSE_DROP_EVERYWHERE, FALSE_LOW = 0.06, 0.005, 0.01, 0.05
"""Each test's share of audits with a false alert."""


@dataclass(frozen=True, eq=False)
class Reporting:
    """Units × sources × quarters: the captured `cases` that a source could know, and its `captures` among them.

    A quarter is `settled` when most of its notifications have had time to arrive. It is `ignored` where the source
    covers only part of it, or the unit is known to send later than the others.
    """

    captures: Floats
    cases: Floats
    settled: Flags
    ignored: Flags


@dataclass(frozen=True, eq=False)
class Drops:
    """Units × sources: for how many of the newest quarters a source is down, or 0. And which fell `everywhere`."""

    quarters: Ints
    everywhere: Flags


def find_drops(reporting: Reporting) -> Drops:
    heeded, settled = ~reporting.ignored, reporting.settled
    captures, cases = reporting.captures * heeded, reporting.cases * heeded
    elsewhere, cases_elsewhere = captures.sum(axis=0) - captures, cases.sum(axis=0) - cases
    usual = ratio((elsewhere * settled).sum(axis=2), (cases_elsewhere * settled).sum(axis=2))
    # Cases of an unsettled quarter count only as far as the source has caught up with them at the other units.
    arrived = np.where(settled, 1, np.minimum(ratio(ratio(elsewhere, cases_elsewhere), usual[:, :, None]), 1))
    due = np.maximum(cases * arrived, captures)
    tests = max(int(np.count_nonzero(captures.sum(axis=2))), 1) * TRIES
    at_unit = _newest_fall(captures, due, SHARP, FALSE_DROP_AT_A_UNIT / tests)
    # Where all of a unit's sources stop, no cases are left to take a share of. Its part of the source's work shows it.
    silent = _newest_fall(captures, (captures + elsewhere) * heeded, SILENT, FALSE_SILENCE / tests)
    quarters = np.where(at_unit > 0, at_unit, silent)

    limit = FALSE_DROP_EVERYWHERE / (captures.shape[1] * TRIES)
    in_register = _newest_fall((captures * settled).sum(axis=0), (cases * settled).sum(axis=0), SHARP, limit)
    for source in np.flatnonzero(in_register):
        span = in_register[source]
        (before, after), (due_before, due_after) = _split(captures[:, source], span), _split(due[:, source], span)
        shares_it = (before > 0) & (after * due_before <= LOWER * before * due_after)
        quarters[shares_it, source] = span
    return Drops(quarters, in_register > 0)


def _split(counts: Floats, span: int) -> tuple[Floats, Floats]:
    return counts[..., :-span].sum(axis=-1), counts[..., -span:].sum(axis=-1)


def _newest_fall(captures: Floats, cases: Floats, fall: float, limit: float) -> Ints:
    """The span of newest quarters in which the share captured is most clearly down; 0 where none passes the limit."""
    best, spans = np.full(captures.shape[:-1], limit), np.zeros(captures.shape[:-1], dtype=np.int64)
    for span in (span for span in SPANS if span < captures.shape[-1]):
        (before, after), (cases_before, cases_after) = _split(captures, span), _split(cases, span)
        open_before, open_after = _split(np.sign(cases), span)
        # A share also falls when another source starts to find more cases, so the count must be down too.
        fewer = after * open_before <= LOWER * before * open_after
        chance = _chance_of_so_few(after, cases_after, before, cases_before, fall * fewer)
        chance /= np.where(after == 0, WEIGHT_OF_A_STOP, WEIGHT_OF_A_FALL)
        spans = np.where(chance < best, span, spans)
        best = np.minimum(best, chance)
    return spans


@dataclass(frozen=True, eq=False)
class Standardised:
    """Units × sources: the `cases` that a source could know, its `captures`, and those `expected` for their kinds."""

    captures: Floats
    cases: Floats
    expected: Floats

    @property
    def elsewhere(self) -> tuple[Floats, Floats]:
        """The other units' captures, had they this unit's mix, and their cases."""
        everyone = self.cases.sum(axis=0)
        others = everyone - self.cases
        return np.clip(everyone * ratio(self.expected, self.cases) - self.captures, 0, others), others

    def at_most(self, share: float) -> Flags:
        captures, cases = self.elsewhere
        return self.captures * cases <= share * captures * self.cases


def find_low(period: Standardised, longer: Standardised, known_to_others: Standardised) -> Flags:
    """Units × sources: where a source reports far less in the period than it does at the other units.

    A year's cases seldom prove that of a small source, so the evidence may come from a `longer` run of quarters. A
    share of the cases found is also low where the other sources are good, so it must be low among theirs too.
    """
    chances = [_chance_of_so_few(view.captures, view.cases, *view.elsewhere, SHARP) for view in (period, longer)]
    clear = np.minimum(*chances) < FALSE_LOW / (2 * max(int(np.count_nonzero(period.cases)), 1))
    return clear & (period.expected > 0) & period.at_most(SHARP) & known_to_others.at_most(LOWER)


def _chance_of_so_few(
    captures: Floats, cases: Floats, others: Floats, other_cases: Floats, fall: Floats | float
) -> Floats:
    """Fisher's one-sided mid-p, where the share captured is at most `fall` times the other share; else 1."""
    from scipy.stats import hypergeom

    tested = (cases > 0) & (others > 0) & (captures * other_cases <= fall * others * cases)
    few, drawn, rest, undrawn = (np.rint(counts[tested]) for counts in (captures, cases, others, other_cases))
    table = (drawn + undrawn, few + rest, drawn)
    chance = np.ones(captures.shape)
    chance[tested] = np.nan_to_num(hypergeom.cdf(few, *table) - hypergeom.pmf(few, *table) / 2, nan=1)
    return chance
