"""Reference figures are those of Rcapture's `openp` on Coulson's eider ducks, and of Jolly's closed formulas."""

import json
from itertools import product

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ascertain
from ascertain import InputError


def table(counts):
    """From capture histories, such as {"101": 4}."""
    rows = [[*map(int, history), count] for history, count in counts.items()]
    return pd.DataFrame(rows, columns=[*(f"t{n}" for n in range(1, len(rows[0]))), "count"])


def near(figures):
    return tuple(figure and pytest.approx(figure, rel=3e-4) for figure in figures)


def open_estimates(data, **keywords):
    return ascertain.estimate(data, "jolly-seber", **keywords).estimates


@pytest.fixture(scope="module")
def ducks(peers):
    return open_estimates(peers / "eider_ducks.csv")


def test_everyone_ever_present_and_the_fit_match_rcapture(ducks):
    assert ducks[0].total.estimate == pytest.approx(961.96, rel=1e-4)
    assert (ducks[0].model.deviance, ducks[0].model.df) == (pytest.approx(83.36, abs=0.005), 49)
    assert [warning.code for warning in ducks[0].warnings] == ["poor_fit"]


@pytest.mark.parametrize(
    ("occasion", "total", "error", "rates"),
    [
        (1, None, None, (None, 0.4469, None)),
        (2, 378.61, 18.89, (0.4649, 0.9578, 92.58)),
        (3, 455.21, 26.11, (0.4635, 0.7135, 31.94)),
        (4, 356.72, 16.99, (0.4457, 1, 98.95)),
        (5, 455.67, 21.93, (0.4170, None, None)),
        (6, None, None, (None, None, None)),
    ],
)
def test_each_occasion_matches_rcapture(ducks, occasion, total, error, rates):
    estimate, details = ducks[occasion], ducks[occasion].model.details
    assert estimate.stratum == {"occasion": f"p{occasion}"}
    assert (estimate.total.estimate, details.get("standard_error")) == near((total, error))
    figures = [details[name] for name in ("capture", "survival", "entries")]
    assert [figure and figure["estimate"] for figure in figures] == list(near(rates))
    assert all(figure["lower"] < figure["upper"] for figure in figures if figure)


THREE = {"111": 20, "110": 30, "101": 15, "100": 135, "011": 40, "010": 60, "001": 70}


def test_away_from_the_bounds_the_total_is_jollys():
    whole, first, second, last = open_estimates(table(THREE))
    # Of 150 seen, 50 were marked and 60 seen again; 15 were seen before and after only. So 50 + 150 × 15 ÷ 60 marked.
    assert second.total.estimate == pytest.approx(150 * 87.5 / 50)
    assert first.model.details["survival"]["estimate"] == pytest.approx(87.5 / 200)
    assert (whole.found, second.found) == (370, 150)
    assert (first.status, last.status) == ("not_estimable",) * 2
    assert "first occasion" in first.reason and "last occasion" in last.reason


def test_survival_is_held_to_one():
    # Jolly's formulas give 50 + 150 × 60 ÷ 60 = 200 survivors of the 120 that were marked.
    first = open_estimates(table(THREE | {"101": 60, "100": 10}))[1]
    assert first.model.details["survival"]["estimate"] == pytest.approx(1)


def test_an_occasion_with_nobody_changes_nothing_for_the_others():
    _, _, empty, middle, _ = open_estimates(table({f"{h[0]}0{h[1:]}": count for h, count in THREE.items()}))
    assert "Nobody" in empty.reason and middle.total.estimate == pytest.approx(262.5)


def test_each_stratum_has_its_own_occasions():
    both = pd.concat([table(THREE).assign(sex=sex) for sex in ("female", "male")])
    totals = {tuple(each.stratum.values()): each.total.estimate for each in open_estimates(both, by="sex")}
    assert (totals[("t2",)], totals[("male", "t2")]) == pytest.approx((525, 262.5))


@pytest.mark.parametrize(
    ("counts", "words"),
    [({"11": 5, "10": 7, "01": 9}, "three occasions"), ({"100": 5, "010": 7, "001": 9}, "more than one")],
)
def test_counts_that_cannot_support_the_model_say_why(counts, words):
    assert all(each.status == "not_estimable" and words in each.reason for each in open_estimates(table(counts)))


@pytest.mark.parametrize("keywords", [{"sensitivity": True}, {"terms": "t1:t2"}, {"min_source": 5}, {"times": "t1"}])
def test_what_does_not_suit_the_method_is_refused(keywords):
    with pytest.raises(InputError, match="jolly-seber"):
        open_estimates(table(THREE), **keywords)


def test_the_command_prints_each_occasion(cli, tmp_path):
    table(THREE).to_csv(tmp_path / "t.csv", index=False)
    text = " ".join(cli("estimate", tmp_path / "t.csv", "--method", "jolly-seber").out.split())
    # 150 of 262.5 were captured, and 43.75% survived, which may round either way.
    assert "ever present" in text and "57.1%" in text and ("43.7%" in text or "43.8%" in text)


@pytest.mark.filterwarnings("error")
@given(st.lists(st.sampled_from([0, 0, 0, 1, 2, 40]), min_size=15, max_size=15).filter(any))
def test_any_table_gives_ordered_finite_figures_or_a_reason(counts):
    histories = ["".join(history) for history in product("01", repeat=4)][1:]
    result = ascertain.estimate(table(dict(zip(histories, counts, strict=True))), "jolly-seber")
    json.dumps(result.to_dict(), allow_nan=False)
    for each in result.estimates:
        assert each.reason or each.found <= each.total.lower <= each.total.estimate <= each.total.upper < 1e7
