"""The ways to pool sources into groups, numbered so that a sample can be drawn without listing them all."""

from functools import cache
from random import Random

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
