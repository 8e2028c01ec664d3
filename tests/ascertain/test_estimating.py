import json
from inspect import signature

import numpy as np
import pandas as pd
import pytest

import ascertain
from ascertain.cli import build_parser
from tests.registers import PUBLISHED

ANOPHTHALMIA = PUBLISHED / "anophthalmia.csv"


def two_sources(**columns):
    return pd.DataFrame({"a": [1, 1, 0, 1], "b": [1, 0, 1, 0], "count": [10, 25, 20, 5], **columns})


def test_a_path_a_table_and_a_frame_of_cases_all_match_eurocat():
    table = pd.read_csv(ANOPHTHALMIA)
    each_case = table.loc[table.index.repeat(table.pop("count"))].astype(bool)
    for data in (ANOPHTHALMIA, str(ANOPHTHALMIA), pd.read_csv(ANOPHTHALMIA), each_case):
        assert round(ascertain.estimate(data, method="eurocat").estimates[0].total.estimate, 1) == 577.4


def test_to_dict_is_what_the_command_prints(cli):
    printed = json.loads(cli("estimate", ANOPHTHALMIA, "--seed", 3, "--population", 4538790, "--json").out)
    assert ascertain.estimate(ANOPHTHALMIA, seed=3, population=4538790).to_dict() == printed


def test_each_keyword_is_a_flag():
    for keyword in signature(ascertain.estimate).parameters.keys() - {"data", "sensitivity"}:
        value = "a=1" if keyword == "assume" else "1"
        assert keyword in build_parser(["estimate"]).parse_args(["estimate", f"--{keyword.replace('_', '-')}", value])


def test_numpy_values_serve_as_keywords():
    result = ascertain.estimate(
        counts=np.array([10, 30, 20]), method="petersen", level=np.float64(0.9), population=np.int64(1000), per=1000
    )
    assert json.loads(json.dumps(result.to_dict()))["indices"]["prevalence"][0]["corrected"]["estimate"] == 120


def test_the_frame_has_a_row_for_each_stratum_and_an_attribute_never_hides_a_figure():
    data = two_sources(status=["alive", "alive", "alive", "dead"])
    frame = ascertain.estimate(data, "petersen", by="status").to_frame()
    assert frame["stratum_status"].fillna("").tolist() == ["", "alive", "dead"]
    assert frame["status"].tolist() == ["ok", "ok", "not_estimable"]
    assert frame["total"].tolist() == pytest.approx([120, 105, np.nan], nan_ok=True)


def test_a_result_prints_its_answer_and_warnings_and_escapes_them_in_a_notebook():
    result = ascertain.estimate(
        two_sources(kind=["<i>"] * 4).rename(columns={"a": "<script>"}), "petersen", by=["kind"]
    )
    assert repr(result).split("\n\n")[1].startswith("We estimate that 50.0% of all cases were found")
    assert "taken to be independent" in " ".join(repr(result).split())
    html = result._repr_html_()
    assert "&lt;script&gt;" in html and "&lt;i&gt;" in html
    assert "<script>" not in html and "<i>" not in html


def test_the_callers_frame_is_left_as_it_was():
    data = two_sources(kind=list("xxxy"))
    ascertain.estimate(data, by="kind")
    pd.testing.assert_frame_equal(data, two_sources(kind=list("xxxy")))


@pytest.mark.parametrize(
    "keywords",
    [{"data": [10, 30, 20]}, {"counts": 5}, {"counts": ("1", 2, 3)}]
    + [
        {"data": ANOPHTHALMIA, name: value} for name, value in [("target", "high"), ("method", ["best"]), ("assume", 3)]
    ],
)
def test_a_value_of_the_wrong_kind_is_an_input_error(keywords):
    with pytest.raises(ascertain.InputError):
        ascertain.estimate(**keywords)
