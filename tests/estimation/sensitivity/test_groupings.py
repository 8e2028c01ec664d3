from dataclasses import astuple

import pytest

from estimation.sensitivity.groupings import grouping_ranges, partitions, ways, with_one_added
from reports.sentences import worded
from tests.estimation.reference_tables import cases, expected_table, published, rounded


@pytest.fixture(scope="module")
def ranges():
    found, left_out = worded(grouping_ranges(published("anophthalmia"), seed=0))
    assert not left_out
    return {(row.groups, row.criterion, row.plus_one): row for row in found}


# The report prints 159 for the first median, and gives the four groups' figures by AIC as BIC's.
@pytest.mark.parametrize(
    ("key", "possible", "median_and_range"),
    [
        ((2, None, False), 15, (155, 131, 203)),
        ((3, "bic", False), 25, (168, 132, 1171)),
        ((3, "aic", False), 25, (585,)),
        ((3, "bic", True), 25, (155, 130, 997)),
        ((3, "aic", True), 25, (248, 130, 997)),
        ((4, "bic", False), 10, (188, 153, 267)),
        ((4, "aic", False), 10, (216, 168, 360)),
    ],
)
def test_groupings_match_eurocat(ranges, key, possible, median_and_range):
    row = ranges[key]
    assert row.possible == row.estimable == len(row.tried) == possible
    assert rounded(astuple(row.missed))[: len(median_and_range)] == median_and_range


def test_saturated_models_match_eurocat(ranges):
    counts = [ranges[3, criterion, plus_one].saturated for plus_one in (False, True) for criterion in ("bic", "aic")]
    assert counts == [5, 16, 3, 12]


def test_one_is_added_to_the_cells_seen_exactly_twice():
    assert with_one_added(cases("abc", 9, a=5, ab=2, abc=1)) == cases("abc", 9, a=5, ab=3, ac=1, bc=1, abc=1)


@pytest.mark.parametrize(("sources", "groups", "stirling"), [(3, 2, 3), (6, 3, 90), (7, 4, 350)])
def test_each_way_to_pool_the_sources_comes_once(sources, groups, stirling):
    found = partitions(sources, groups, most=1000, seed=0)
    assert len({frozenset(map(frozenset, partition)) for partition in found}) == len(found) == stirling
    assert all(
        len(each) == groups and sorted(s for group in each for s in group) == [*range(sources)] for each in found
    )


def test_a_sample_of_the_ways_follows_the_seed():
    assert ways(15, 5) == 210_766_920
    assert partitions(15, 5, 10, seed=1) == partitions(15, 5, 10, seed=1) != partitions(15, 5, 10, seed=2)


def test_a_sample_is_said_to_be_one_and_independent_sources_agree_in_every_grouping():
    found, left_out = worded(grouping_ranges(expected_table(128_000, [0.5] * 7), seed=0))
    assert "90 of the 301 ways to form 3 groups" in left_out[0].message
    assert "more than 5 groups" in left_out[1].message
    assert all(astuple(row.missed) == pytest.approx((1000,) * 3, rel=1e-4) for row in found if not row.plus_one)


def test_a_grouping_without_overlap_is_counted_as_not_estimable():
    [plain, _], _ = worded(grouping_ranges(cases("abc", a=40, b=30, c=20, ab=6), seed=0))
    assert (plain.possible, plain.estimable) == (3, 2)
    assert [each.groups for each in plain.tried if each.missed is None] == [("a+b", "c")]
