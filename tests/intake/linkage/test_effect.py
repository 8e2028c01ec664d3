"""The total under errors of linkage, against arithmetic by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.linkage_errors import with_missed_links_restored, without_false_diagnoses
from estimation.table import CaptureTable
from register.period import ALL
from register.settings import load_settings
from results.linkage import linkage_effect, linked_tables


def test_two_lists_get_their_missed_overlap_back():
    # 90 links are 90% of 100, and each of the 10 missed left a record alone in both lists.
    assert with_missed_links_restored(CaptureTable(("a", "b"), (7, 60, 110, 90)), 0.1).counts == (7, 50, 100, 100)


def test_false_diagnoses_come_off_the_cases_with_one_source():
    assert without_false_diagnoses(CaptureTable(("a", "b"), (7, 60, 110, 90)), 0.1).counts == (7, 54, 99, 90)


def test_a_case_in_three_lists_has_two_links():
    # 270 + 2 × 135 links were found, so 60 were missed.
    table = CaptureTable(("a", "b", "c"), (0, 200, 200, 90, 200, 90, 90, 135))
    assert with_missed_links_restored(table, 0.1).counts == (0, 170, 170, 90, 170, 90, 90, 165)


@given(st.lists(st.integers(0, 200), min_size=16, max_size=16), st.floats(0.001, 0.5))
def test_restoring_links_moves_no_capture_and_leaves_no_count_negative(counts, rate):
    table = CaptureTable(tuple("abcd"), tuple(counts))
    restored = with_missed_links_restored(table, rate)
    assert restored.captures.tolist() == table.captures.tolist()
    assert min(restored.counts) >= 0
    assert restored.found <= table.found


def test_each_scenario_matches_petersen_by_hand(register):
    def rows(numbers, sex="F"):
        return [f"{number},{sex}" for number in numbers]

    # 16 match, 4 more match but for the sex, and 20 and 10 are in one list only.
    a, b = rows(range(1, 41)), rows(range(1, 17)) + rows(range(17, 21), "M") + rows(range(41, 51))
    lists = {name: " / ".join(["mrn,sex", *cells]) for name, cells in (("a", a), ("b", b))}
    link = {"compare": "sex", "missed_links": 0.2, "false_diagnoses": [0.5]}
    register.write(lists, "hospital_number", link=link, method="petersen")
    notifications, settings = register.read(), load_settings(register.file)
    effect = linkage_effect(linked_tables(notifications, settings, ALL), settings)
    assert effect.doubtful_pairs == 4
    assert {scenario.kind: scenario.total.estimate for scenario in effect.scenarios} == pytest.approx(
        {
            "as_linked": 40 * 30 / 20,
            "all_joined": 40 * 30 / 20,
            "all_apart": 40 * 30 / 16,
            "missed_links": 40 * 30 / 25,
            "false_diagnoses": 30 * 25 / 20,
        }
    )
