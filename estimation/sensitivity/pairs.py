"""The sources two at a time: each pair, and each source against the rest (Hook and Regal 1992)."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import combinations

import numpy as np

from estimation.coded import Coded
from estimation.errors import NotEstimable
from estimation.intervals import wald_interval
from estimation.options import MethodName, Options
from estimation.result import Interval
from estimation.sensitivity.figures import figures_of
from estimation.sensitivity.result import FEW_CASES, Figures, PairOdds, TwoSources, UnderOddsRatio
from estimation.table import CaptureTable
from estimation.two_sources.estimator import estimate, given_odds_ratio


@dataclass(frozen=True)
class _Split:
    """A table as two sources see it. `second` is None for all the others pooled."""

    first: str
    second: str | None
    table: CaptureTable


def two_source_rows(table: CaptureTable, options: Options) -> tuple[tuple[TwoSources, ...], tuple[TwoSources, ...]]:
    """Every pair, and each source against the rest."""
    against_rest = _each_against_rest(table) if len(table.sources) > 2 else []
    return tuple(_row(split, options) for split in _each_pair(table)), tuple(
        _row(split, options) for split in against_rest
    )


def under_odds_ratios(table: CaptureTable, options: Options, ratios: Iterable[float]) -> tuple[UnderOddsRatio, ...]:
    """Hook and Regal's d = r·bc/a. It builds on Chapman's estimate under that method, so that r = 1 agrees."""
    ratios = sorted(set(map(float, ratios)))
    rows = []
    for split in _each_against_rest(table):
        independent = _alone(split.table, options, "chapman" if options.method == "chapman" else "petersen")
        for ratio in ratios:
            missed = given_odds_ratio(independent.missed, ratio)
            figures = independent if independent.coded_reason else figures_of(missed, split.table)
            rows.append(
                UnderOddsRatio(
                    split.first,
                    split.second,
                    ratio,
                    figures,
                    "too high" if ratio > 1 else "too low" if ratio < 1 else "none",
                )
            )
    return tuple(rows)


def pair_odds(table: CaptureTable, level: float) -> tuple[PairOdds, ...]:
    """Wittes's odds ratios. Among the cases that a third source captured, all four cells of a pair are known."""
    places = range(len(table.sources))
    rows = []
    for one, other in combinations(places, 2) if len(places) > 2 else ():
        rest = [place for place in places if place not in (one, other)]
        cells = table.grouped([rest, [one], [other]]).within(0)
        rows.append(_odds(table.sources[one], table.sources[other], cells.counts, level))
    return tuple(rows)


def _each_pair(table: CaptureTable) -> list[_Split]:
    places = combinations(range(len(table.sources)), 2)
    return [_Split(table.sources[one], table.sources[other], table.grouped([[one], [other]])) for one, other in places]


def _each_against_rest(table: CaptureTable) -> list[_Split]:
    """With two sources, the one pair."""
    places = range(len(table.sources))
    if len(places) <= 2:
        return _each_pair(table)
    return [
        _Split(table.sources[one], None, table.grouped([[one], [*places[:one], *places[one + 1 :]]])) for one in places
    ]


def _row(split: _Split, options: Options) -> TwoSources:
    table = split.table
    _, second_only, first_only, both = table.counts
    petersen, chapman = (_alone(table, options, method) for method in ("petersen", "chapman"))
    return TwoSources(
        first=split.first,
        second=split.second,
        both=both,
        first_only=first_only,
        second_only=second_only,
        petersen=petersen,
        chapman=chapman,
        few=bool(table.captures.min() < FEW_CASES),
        below_found=petersen.total.estimate is not None and petersen.total.estimate < table.found,
    )


def _odds(first: str, second: str, counts: Sequence[int], level: float) -> PairOdds:
    """Woolf's interval, with Haldane's half added where a cell is empty."""
    square = np.reshape(counts, (2, 2))
    if not (square.sum(axis=0).all() and square.sum(axis=1).all()):
        return PairOdds(first, second, sum(counts), Interval(), None, corrected=False)
    corrected = 0 in counts
    neither, second_only, first_only, both = cells = [count + 0.5 * corrected for count in counts]
    ratio = wald_interval(both * neither / (first_only * second_only), sum(1 / cell for cell in cells), level)
    _, lower, upper = astuple(ratio)
    return PairOdds(
        first, second, sum(counts), ratio, "positive" if lower > 1 else "negative" if upper < 1 else None, corrected
    )


def _alone(table: CaptureTable, options: Options, method: MethodName) -> Figures:
    """If the two are independent. The total may lie below the cases found, which is worth seeing here."""
    try:
        table.require_overlap()
        missed = estimate(table, replace(options.for_method(method), odds_ratio=None)).missed
    except NotEstimable:
        return Figures(coded_reason=Coded.of("none_in_common"))
    total = Interval(*(None if count is None else table.modelled + count for count in astuple(missed)))
    return replace(figures_of(missed, table), total=total)
