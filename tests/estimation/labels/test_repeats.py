import numpy as np
import pytest

import ascertain
from estimation.labels.repeats import repeating_sources, with_repeats_solicited
from estimation.table import CaptureTable, patterns


def independent(rates, total=1000):
    rows = patterns(len(rates))
    counts = np.round(total * np.where(rows, rates, 1 - np.array(rates)).prod(axis=1)).astype(int)
    return [0, *counts[1:].tolist()]


def test_a_source_that_finds_nobody_is_named_with_the_cases_that_it_should_find():
    counts = independent([0.5, 0.5, 0.5, 0.2])
    assert repeating_sources(CaptureTable(tuple("abcd"), tuple(counts))) == []
    counts[0b0001] = 0
    [found] = repeating_sources(CaptureTable(tuple("abcd"), tuple(counts)))
    # A fifth of the 125 that the others miss.
    assert (found.source, found.alone, found.expected) == ("d", 0, pytest.approx(25, abs=0.1))


def test_two_sources_that_repeat_do_not_hide_each_other():
    counts = independent([0.3, 0.3, 0.3, 0.3, 0.3], 3000)
    counts[1:4] = 0, 0, 0
    assert {found.source for found in repeating_sources(CaptureTable(tuple("abcde"), tuple(counts)))} == {"d", "e"}


@pytest.mark.parametrize("rates", [(0.5, 0.5, 0.005), (0.98, 0.98, 0.5), (0.5, 0.5)])
def test_finding_nobody_is_no_fault_in_a_small_source_or_beside_complete_ones(rates):
    counts = independent(rates)
    counts[1] = 0
    assert repeating_sources(CaptureTable(tuple("abc")[: len(rates)], tuple(counts))) == []


def test_estimate_warns_of_it(tmp_path, cli):
    counts = independent([0.5, 0.5, 0.5, 0.2])
    counts[1] = 0
    lines = [",".join(map(str, [*row, count])) for row, count in zip(patterns(4)[1:], counts[1:], strict=True)]
    (tmp_path / "table.csv").write_text("\n".join(["a,b,c,follow_up,count", *lines]))
    assert "source_repeats" in [one.code for one in ascertain.estimate(tmp_path / "table.csv").estimates[0].warnings]
    assert "follow_up seems only to repeat" in " ".join(cli("estimate", tmp_path / "table.csv").err.split())


def test_taking_repeats_for_solicited_matches_arithmetic():
    # Of 120 cases in all three, each first keeps both others in a quarter, one in a half, and neither in a quarter.
    table = with_repeats_solicited(CaptureTable(tuple("abc"), (7, 0, 0, 0, 5, 0, 0, 120)), 0.5)
    assert table.counts == (7, 10, 10, 20, 15, 20, 20, 30)
