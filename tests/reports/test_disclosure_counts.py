"""A reader who knows the rules and the total can list every set of counts that would have been shown the same."""

from collections import defaultdict
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.result import Interval
from reports.disclosure.counts import show_parts
from reports.disclosure.unit import control
from results.units.result import CorrectedShare
from tests.reports.made_up import source, unit


def assert_no_small_count_is_narrowed(shown_of, size, largest, threshold=5):
    """`shown_of` gives what a reader sees of some parts, and the reader knows their total."""
    alike = defaultdict(list)
    for parts in product(range(largest + 1), repeat=size):
        if threshold <= sum(parts) <= largest:
            alike[sum(parts), shown_of(*parts)].append(parts)
    small = set(range(1, threshold))
    for candidates in alike.values():
        for values in map(set, zip(*candidates, strict=True)):
            assert not values & small or values >= small, candidates


@pytest.mark.parametrize(
    ("size", "largest", "threshold"), [(2, 30, 5), (3, 24, 5), (4, 19, 5), (3, 14, 3), (3, 32, 10)]
)
def test_every_small_value_stays_possible_for_each_hidden_part(size, largest, threshold):
    def texts(*parts):
        return tuple(shown.text for shown in show_parts(parts, threshold))

    assert_no_small_count_is_narrowed(texts, size, largest, threshold)


def test_all_that_is_shown_of_a_source_narrows_none_of_its_counts():
    def shown(spontaneous, solicited, untold, impossible):
        possible = spontaneous + solicited + untold
        found = possible + impossible
        sources = source("lab", spontaneous, solicited, possible, (0, 0)), source("ward", found, 0, found)
        return control(unit(found=found, sources=sources), 5).sources

    assert_no_small_count_is_narrowed(shown, 4, 21)


def test_all_that_is_shown_of_a_share_narrows_none_of_its_counts():
    def shown(meeting, others, no_value):
        share = CorrectedShare("Prenatal", meeting, meeting + others, None, Interval(0.5))
        return control(unit(found=meeting + others + no_value, shares=(share,)), 5).shares

    assert_no_small_count_is_narrowed(shown, 3, 21)


@given(st.lists(st.integers(0, 60), min_size=1, max_size=12), st.integers(1, 12))
def test_what_is_shown_is_true(parts, threshold):
    for part, shown in zip(parts, show_parts(parts, threshold), strict=True):
        assert shown.low <= part <= shown.high


@pytest.mark.parametrize(
    ("parts", "texts"),
    [
        ([12, 0, 5, 20], ["12", "0", "5", "20"]),
        ([12, 3, 10, 15], ["11 to 14", "fewer than 5", "10", "15"]),
        ([5, 1, 40], ["5 to 8", "fewer than 5", "37 to 40"]),
        ([4, 4], ["not shown", "not shown"]),
        ([1, 0, 2], ["fewer than 5"] * 3),
    ],
)
def test_no_more_is_hidden_than_the_total_requires(parts, texts):
    assert [shown.text for shown in show_parts(parts, 5)] == texts
