from hypothesis import given
from hypothesis import strategies as st

from register.json_form import to_plain
from results.tally import Counts
from runs.history.shifts import shifts_by_cell, total_shift

CELLS = st.dictionaries(st.sampled_from("abc"), st.integers(1, 9))
COUNTS = st.builds(Counts, CELLS, CELLS)


def test_a_source_is_counted_by_time_and_by_unit(register):
    register.add(3, ["lab"], label="solicited", unit="")
    lab = register.tally().sources[0]
    quarters = {"2025Q1 2025-02": 20, "2025Q2 2025-05": 20, "2025Q3 2025-08": 20, "2025Q4 2025-11": 20}
    assert lab.by_time == Counts(quarters, {"2025Q2 2026-03": 3})
    assert lab.by_unit == Counts({"North": 40, "South": 40}, {"": 3})


def test_a_notification_goes_with_its_case_into_a_period(register):
    register.rows.append(register.first(1, source="lab")[0] | {"source": "ward", "date": "", "unit": ""})
    assert register.tally().sources[1].by_unit.spontaneous == {"North": 41, "South": 40}
    assert register.tally("2024Q4").sources[1].by_unit.total == 80


def test_other_identifiers_in_another_order_give_the_same_tally(register):
    before = to_plain(register.tally())
    register.rows = [row | {"case": "other-" + row["case"][::-1]} for row in reversed(register.rows)]
    assert to_plain(register.tally()) == before


def test_more_cases_of_the_same_kinds_add_no_cell(register):
    before = register.tally().sources[0]
    register.rows += [row | {"case": f"{copy}-{row['case']}"} for copy in range(20) for row in register.rows]
    after = register.tally().sources[0]
    assert (after.by_time.cells, after.by_unit.cells) == (before.by_time.cells, before.by_unit.cells)
    assert after.by_time.total == 21 * 80


@given(COUNTS, COUNTS)
def test_shifts_account_for_the_whole_change_and_reverse(before, after):
    there, back = (total_shift(shifts_by_cell(*pair).values()) for pair in ((before, after), (after, before)))
    assert there.late - there.removed == after.total - before.total
    assert (there.late, there.now_spontaneous) == (back.removed, back.now_solicited)
