from collections import defaultdict

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ascertain
from register.rare_values import nearest_name, shared
from tests.audits import results_of
from tests.registers import COLUMNS, random_rows, row, write_register


@given(st.lists(st.tuples(st.sampled_from([None, "a", "b", "c"]), st.integers(-1, 6)), min_size=1), st.booleans())
def test_a_value_is_shared_when_three_different_cases_have_it(rows, counted):
    count_of = (lambda case: case % 3) if counted else (lambda case: 1)
    cases = defaultdict(set)
    for value, case in rows:
        cases[value] |= {case} - {-1}
    column, case = pd.Categorical([value for value, _ in rows], list("abc")), np.array([case for _, case in rows])
    found = shared(column, case, case % 3 if counted else None)
    assert found.tolist() == [sum(map(count_of, cases[value])) >= 3 for value in "abc"]


@pytest.mark.parametrize(
    ("text", "nearest"),
    [
        ("cytogentics", "cytogenetics"),
        ("Cyto.", "cytogenetics"),
        ("Hospital 3", "Hospital 003"),
        ("Jane Smith", None),
        ("", None),
    ],
)
def test_the_nearest_name(text, nearest):
    assert nearest_name(text, ["cytogenetics", "Hospital 013", "Hospital 003"]) == nearest


def test_a_real_small_unit_gets_its_report_once_it_is_listed(tmp_path):
    rows = [*random_rows(), *(row(case, source, unit="Cottage") for case in "ab" for source in ("lab", "ward"))]
    rows.append(row("c", "lab", unit="Nroth"))
    before, after = (
        results_of(write_register(tmp_path, rows, units=units), sensitivity=False) for units in ([], ["Cottage"])
    )
    assert [unit.unit for unit in before.units] == ["North", "South"] and before.unit_model.no_unit == 3
    [check] = [check for check in before.quality.checks if check.name == "unit_listed"]
    assert check.lines == tuple(range(len(rows) - 3, len(rows) + 2))
    assert f'"North" for line {len(rows) + 1} ' in check.message and "`units:`" in check.remedy
    assert {unit.unit: unit.found for unit in after.units}["Cottage"] == 2
    assert after.estimates[0] == before.estimates[0]


@pytest.mark.parametrize(
    "listing",
    [
        {"attributes": {"outcome": {"values": {"lost": "lost"}}}},
        {"supplementary": [{"name": "coroner", "only": {"outcome": "lost"}}]},
    ],
)
def test_a_rare_value_that_a_setting_names_is_a_stratum(tmp_path, listing):
    file = write_register(tmp_path, [*random_rows(), row("a", "lab", outcome="lost")], **listing)
    assert {"outcome": "lost"} in [estimate.stratum for estimate in results_of(file, sensitivity=False).estimates]


def test_a_date_of_birth_in_the_date_column_is_not_given_as_the_first_date(tmp_path):
    rows = [*random_rows(), *(row("a", source, born="1987-04-12") for source in ("lab", "ward", "scan"))]
    file = write_register(tmp_path, rows, columns=COLUMNS | {"date": "seen"})
    extract = file.with_name("extract.csv")
    extract.write_text(extract.read_text().replace("born", "seen"))
    read = ascertain.check(file).to_dict()["read"]
    assert (read["from"], read["to"]) == ("1987-01-01", "2025-12-13")
