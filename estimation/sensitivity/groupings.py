"""The estimate under each way of pooling the sources into fewer groups, as in the EUROCAT report (2006)."""

from collections.abc import Sequence
from functools import cache
from math import exp
from random import Random
from statistics import median

from estimation.coded import Coded
from estimation.loglinear.forward import forward_paths
from estimation.loglinear.scoring import ScoredModel, lowest
from estimation.result import Caveat, Interval
from estimation.sensitivity.figures import figures_of
from estimation.sensitivity.result import Grouping, GroupingRange, PathCriterion
from estimation.table import CaptureTable

MOST_WAYS = {2: 127, 3: 90, 4: 65, 5: 15}
"""How many ways are tried for each number of groups: enough for every way to pool six sources."""


def grouping_ranges(table: CaptureTable, seed: int, effort: int = 1) -> tuple[tuple[GroupingRange, ...], list[Caveat]]:
    """`effort` multiplies the number of ways that are tried."""
    sources = len(table.sources)
    ranges, sampled = [], []
    for groups in range(2, min(sources, max(MOST_WAYS) + 1)):
        chosen = partitions(sources, groups, MOST_WAYS[groups] * effort, seed)
        if len(chosen) < ways(sources, groups):
            sampled.append(Coded.of("ways_drawn", drawn=len(chosen), ways=ways(sources, groups), groups=groups))
        ranges += _ranges(table, [table.grouped(partition) for partition in chosen])
    return tuple(ranges), _left_out(sources, sampled)


def with_one_added(table: CaptureTable) -> CaptureTable:
    """Hook and Regal's correction for saturated models: 1 more in each cell that exactly two sources saw."""
    twice = table.patterns.sum(axis=1) == 2
    return CaptureTable(table.sources, tuple((table.counts + twice).tolist()))


def _ranges(whole: CaptureTable, tables: Sequence[CaptureTable]) -> list[GroupingRange]:
    paths = forward_paths([*tables, *map(with_one_added, tables)])
    criteria: Sequence[PathCriterion | None] = ("bic", "aic") if len(tables[0].sources) > 2 else (None,)
    return [
        _range(whole, tables, own, criterion, plus_one)
        for plus_one, own in ((False, paths[: len(tables)]), (True, paths[len(tables) :]))
        for criterion in criteria
    ]


def _range(
    whole: CaptureTable,
    tables: Sequence[CaptureTable],
    paths: Sequence[Sequence[ScoredModel]],
    criterion: PathCriterion | None,
    plus_one: bool,
) -> GroupingRange:
    groups = len(tables[0].sources)
    tried = []
    for table, path in zip(tables, paths, strict=True):
        if path:
            model = lowest(path, "aic" if criterion == "aic" else "bic-draper")
            tried.append(Grouping(table.sources, exp(model.log_missed), model.df == 0))
        else:
            tried.append(Grouping(table.sources, None, False))
    estimates = [grouping.missed for grouping in tried if grouping.missed is not None]
    missed = Interval(median(estimates), min(estimates), max(estimates)) if estimates else Interval()
    return GroupingRange(
        groups=groups,
        criterion=criterion,
        plus_one=plus_one,
        possible=ways(len(whole.sources), groups),
        estimable=len(estimates),
        saturated=sum(grouping.saturated for grouping in tried),
        missed=missed,
        completeness=figures_of(missed, whole).completeness,
        tried=tuple(tried),
    )


def _left_out(sources: int, sampled: Sequence[Coded]) -> list[Caveat]:
    left_out = []
    if sources < 3:
        left_out.append(Caveat.of("groupings.two_sources", sources=sources))
    if sampled:
        left_out.append(Caveat.of("groupings.sampled", sampled=sampled))
    if sources > max(MOST_WAYS) + 1:
        left_out.append(Caveat.of("groupings.many_groups", most=max(MOST_WAYS)))
    return left_out


Partition = list[list[int]]


@cache
def ways(sources: int, groups: int) -> int:
    """Stirling's number of the second kind."""
    if sources == 0 or groups == 0:
        return int(sources == groups)
    return ways(sources - 1, groups - 1) + groups * ways(sources - 1, groups)


def partitions(sources: int, groups: int, most: int, seed: int) -> list[Partition]:
    """Every way, or `most` of them at random where there are more."""
    every = range(ways(sources, groups))
    numbers = every if len(every) <= most else sorted(Random(seed).sample(every, most))
    return [_numbered(sources, groups, number) for number in numbers]


def _numbered(sources: int, groups: int, number: int) -> Partition:
    """First come the ways in which the last source stands alone, then those in which it joins a group."""
    if sources == 0:
        return []
    alone = ways(sources - 1, groups - 1)
    if number < alone:
        return [*_numbered(sources - 1, groups - 1, number), [sources - 1]]
    rest, joined = divmod(number - alone, groups)
    partition = _numbered(sources - 1, groups, rest)
    partition[joined].append(sources - 1)
    return partition
