from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from intake.extract import read_extract
from register.counting import build_cases
from register.settings import load_settings
from runs.manifest import cases_digest
from tests.audits import results_of
from tests.registers import LISTED, anophthalmia_rows, random_rows, row, write_register


def cases_of(folder, rows, **settings):
    loaded = load_settings(write_register(folder, rows, **settings))
    return build_cases(read_extract(loaded), loaded)


def test_the_anophthalmia_register_as_notifications_matches_eurocat(tmp_path):
    rows, sources = anophthalmia_rows()
    assert sum("solicited" in notification for notification in rows) > 500
    results = results_of(write_register(tmp_path, rows, method="eurocat", **sources), sensitivity=False)
    whole = results.estimates[0]
    assert (whole.found, whole.modelled) == (382, 315)
    assert [round(value) for value in vars(whole.total).values()] == [577, 500, 686]
    assert whole.completeness.estimate == pytest.approx(0.662, abs=5e-4)
    assert results.with_solicited.completeness.estimate != whole.completeness.estimate
    # Table A1: the sources' totals, and the cases that each alone found.
    assert [source.spontaneous for source in results.sources] == [96, 119, 43, 98, 118, 67]
    assert [source.only for source in results.sources] == [39, 55, 14, 42, 55, 67]


@given(
    st.lists(
        st.tuples(
            st.sampled_from("abcdefgh"),
            st.sampled_from(["lab", "ward", "scan", "eye"]),
            st.sampled_from(["spontaneous", "solicited"]),
        ),
        min_size=1,
        max_size=30,
    )
)
def test_the_table_matches_counting_with_sets(tmp_path_factory, notifications):
    cases = cases_of(tmp_path_factory.mktemp("sets"), [row(*fields) for fields in notifications], supplementary=["eye"])
    unasked = {(case, source) for case, source, label in notifications if label == "spontaneous"}
    patterns = Counter(
        4 * ((case, "lab") in unasked) + 2 * ((case, "ward") in unasked) + ((case, "scan") in unasked)
        for case in {case for case, _, _ in notifications}
    )
    assert cases.table().counts == tuple(patterns[number] for number in range(8))


def test_the_latest_received_wins_and_an_empty_cell_does_not(tmp_path):
    rows = [
        row("a", "lab", unit="", outcome="", received="2025-09-13"),
        row("a", "ward", unit="South", outcome="dead", received="2025-06-13"),
        row("a", "scan", unit="North", outcome="live", received="2025-03-13"),
    ]
    cases = cases_of(tmp_path, rows, **LISTED)
    assert (list(cases.groups["unit"]), list(cases.attributes["outcome"])) == (["South"], ["dead"])


def test_a_faulty_row_is_never_guessed(tmp_path):
    cases = cases_of(tmp_path, [row("a", "lab"), row("a", "ward", "?"), row("b", "fax"), row("", "scan")])
    assert cases.table().counts == (0, 0, 0, 0, 1, 0, 0, 0)


def test_a_listed_unit_is_kept_without_cases_and_not_doubled(tmp_path):
    cases = cases_of(tmp_path, [row("a", "lab")], units=["North", "West"])
    assert sorted(cases.groups["unit"].cat.categories) == ["North", "West"]


def test_the_order_of_rows_changes_nothing(tmp_path):
    rows = random_rows()
    assert cases_digest(cases_of(tmp_path, rows)) == cases_digest(cases_of(tmp_path, rows[::-1]))
    assert cases_digest(cases_of(tmp_path, rows)) != cases_digest(cases_of(tmp_path, rows[1:]))
