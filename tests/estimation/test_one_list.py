"""Reference figures are those of singleRcapture on van der Heijden and others' (2003) list, and arithmetic."""

import json
from math import exp, factorial, log

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ascertain
from ascertain import InputError

METHODS = ("chao", "zelterman", "truncated-poisson")


def frequencies(counts, **columns):
    return pd.DataFrame({"times": list(counts), "count": list(counts.values()), **columns})


def whole(data, method=None, **keywords):
    return ascertain.estimate(data, method, times="times", **keywords).estimates[0]


def test_truncated_poisson_with_attributes_matches_singlercapture(peers, cli):
    flags = ("--times", "times", "--method", "truncated-poisson", "--adjust", "gender,age,nation", "--json")
    [estimate] = json.loads(cli("estimate", peers / "netherlands_one_list.csv", *flags).out)["estimates"]
    assert estimate["total"] == pytest.approx({"estimate": 12690.35, "lower": 8431.3, "upper": 19718.3}, rel=1e-5)
    assert estimate["model"]["details"]["standard_error"] == pytest.approx(2808.2, rel=1e-4)


@pytest.mark.parametrize(
    ("method", "total"), [("chao", 1880 + 1645**2 / 366), ("zelterman", 1880 / (1 - exp(-366 / 1645)))]
)
def test_the_closed_forms_on_the_netherlands_list(peers, method, total):
    assert whole(peers / "netherlands_one_list.csv", method).total.estimate == pytest.approx(total)


def test_chao_is_the_default_and_says_that_it_is_a_lower_bound(cli, tmp_path):
    (tmp_path / "visits.csv").write_text("patient,visits\n" + "".join(f"P{n},{1 + n // 40}\n" for n in range(60)))
    done = cli("estimate", tmp_path / "visits.csv", "--times", "visits")
    text = " ".join((done.out + done.err).split())
    # 40² ÷ 40 are missed. The variance is 20 × (2 + 8 + 4), so the limits are 40 divided and multiplied by 2.198.
    assert "100 (78 to 148)" in text and "lower bound" in text and "second source" in text


def test_truncated_poisson_finds_the_rate_at_which_the_mean_is_as_seen():
    # A rate of log 2 leaves half unseen, and a mean of 2·log 2 among the others.
    twice = round((2 * log(2) - 1) * 10**6)
    estimate = whole(frequencies({1: 10**6 - twice, 2: twice}), "truncated-poisson")
    assert estimate.total.estimate == pytest.approx(2 * 10**6, rel=1e-5)


def test_each_stratum_has_its_own_estimate_and_a_case_never_seen_is_only_found():
    data = pd.concat([frequencies({1: 40, 2: 20, 0: 3}, sex="f"), frequencies({1: 30, 2: 5}, sex="m")])
    _, women, men = ascertain.estimate(data, times="times", by="sex").estimates
    assert (women.found, women.total.estimate, men.total.estimate) == (63, 100, 125)


def poisson(rate, cases=2000):
    return {times: round(cases * exp(-rate) * rate**times / factorial(times)) for times in range(1, 15)}


@pytest.mark.parametrize(
    ("counts", "codes"),
    [
        (poisson(2), set()),
        (poisson(2) | {9: 15}, {"overdispersed"}),
        (poisson(2) | {1: 900}, {"overdispersed", "one_inflated"}),
    ],
)
def test_counts_unlike_poissons_are_warned_of(counts, codes):
    assert {warning.code for warning in whole(frequencies(counts)).warnings} == {"one_list", "lower_bound", *codes}


@pytest.mark.parametrize("method", METHODS)
def test_with_nobody_seen_twice_there_is_no_estimate(method):
    estimate = whole(frequencies({1: 50}), method)
    assert estimate.status == "not_estimable" and "twice" in estimate.reason


def test_an_attribute_with_a_value_that_is_never_seen_twice_is_named():
    data = pd.concat([frequencies({1: 40, 2: 20}, sex="f"), frequencies({1: 30}, sex="m")])
    assert "sex" in whole(data, "truncated-poisson", adjust="sex").reason


@pytest.mark.parametrize("times", [-1, 1.5, "Jane", None])
def test_a_wrong_number_of_times_is_refused_by_its_line(times):
    with pytest.raises(InputError, match=r'"times" is not a whole number of 0 or more on line 3') as refusal:
        whole(frequencies({1: 40, 2: 20, times: 2}))
    assert "Jane" not in str(refusal.value)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"method": "average", "times": "times"}, "chao, zelterman"),
        ({"method": "zelterman"}, "--times"),
        ({"method": "zeltermann", "times": "times"}, "Did you mean zelterman"),
        ({"times": "times", "adjust": "sex"}, "truncated-poisson"),
        ({"adjust": "sex"}, "truncated-poisson"),
        ({"times": "times", "sources": "a,b"}, "sources"),
        ({"times": "visits"}, "visits"),
        ({"times": "count", "count_column": "count"}, "twice"),
    ],
)
def test_a_call_that_does_not_suit_one_list_is_refused(keywords, words):
    with pytest.raises(InputError, match=words):
        ascertain.estimate(frequencies({1: 40, 2: 20}, sex="f"), **keywords)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"times": [1, 2, 3, 4], "total": [400, 120, 30, 4]}, "--count-column"),
        ({"patient_id": ["a", "b", "b", "c", "c", "d"] * 5, "times": [1, 2, 2, 2, 2, 1] * 5}, "one row for each case"),
        ({"times": [1, 2], "count": [0, 0]}, "empty"),
    ],
)
def test_rows_that_may_not_be_cases_are_refused(columns, words):
    with pytest.raises(InputError, match=words):
        whole(pd.DataFrame(columns))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
@given(st.dictionaries(st.sampled_from([0, 1, 2, 3, 9, 5000]), st.sampled_from([1, 7, 10**6]), min_size=1))
def test_any_list_gives_ordered_finite_figures_or_a_reason(method, counts):
    estimate = whole(frequencies(counts), method)
    if estimate.reason:
        # Cases that were found in some other way can outnumber the model's total.
        assert 2 not in counts or 0 in counts
    else:
        assert estimate.found <= estimate.total.lower <= estimate.total.estimate <= estimate.total.upper
