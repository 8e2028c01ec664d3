"""What `estimate` adds to the overlaps: a checked sample, pooled strata and Brenner's test."""

import json

import numpy as np
import pandas as pd
import pytest

import ascertain
from benchmarks.coverage_populations import classes
from estimation.table import patterns
from tests.processes import ROOT

ANOPHTHALMIA = ROOT / "examples/published/anophthalmia.csv"


def frame(counts, **columns):
    return pd.DataFrame(patterns(4), columns=list("abcd")).assign(count=np.round(counts).astype(int), **columns)[1:]


def codes(estimate):
    return [warning.code for warning in estimate.warnings]


def test_the_advised_sample_settles_the_target(cli):
    open_verdict = cli("estimate", ANOPHTHALMIA, "--target", 0.7, "--json")
    size = json.loads(open_verdict.out)["target"]["cases_to_check"]
    settled = cli("estimate", ANOPHTHALMIA, "--target", 0.7, "--checked", f"{round(0.586 * size)}/{size}")
    text = " ".join(settled.out.split())
    assert "The target of 70% is not met" in text
    assert "without regard to the sources" in text


def test_more_on_the_register_than_were_checked_is_a_wrong_call(cli):
    outcome = cli("estimate", ANOPHTHALMIA, "--checked", "101/100")
    assert (outcome.code, outcome.out) == (2, "")
    assert "101/100" in outcome.err


def test_prevalence_follows_a_sample_that_wins():
    result = ascertain.estimate(ANOPHTHALMIA, checked=(95, 100), population=100_000)
    assert result.indices.prevalence[0].corrected.estimate == pytest.approx(382 / 0.95)


def test_a_stratum_without_overlap_borrows_from_the_others():
    common = frame(1000 * classes(np.full((1, 4), 0.3)), code="common")
    rare = frame([0, 2, 1, 0, 1, *[0] * 11], code="rare")
    result = ascertain.estimate(pd.concat([common, rare]), by="code")
    whole, large, small = result.estimates
    assert (small.status, whole.pooled) == ("not_estimable", None)
    assert small.pooled.lower < small.pooled.estimate < large.pooled.estimate == pytest.approx(1 - 0.7**4, abs=0.03)
    assert "code: rare (borrowed)" in repr(result)
    assert result.to_frame()["pooled"].iloc[2] == small.pooled.estimate


def test_cases_that_only_one_source_can_know_fail_brenners_test():
    counts = 5000 * classes(np.full((1, 4), 0.5))
    assert codes(ascertain.estimate(frame(counts)).estimates[0]) == []
    counts[1] += 2500
    whole = ascertain.estimate(frame(counts)).estimates[0]
    [finding] = next(one for one in whole.warnings if one.code == "inside_check_failed").values["findings"]
    assert (finding["values"]["source"], finding["values"]["known"]) == ("d", pytest.approx(0.875 / 2, abs=0.001))


def test_warnings_that_differ_only_in_their_numbers_are_not_all_printed():
    strata = [frame([0, 20, 20, overlap, *[0] * 12], code=f"Q{overlap}") for overlap in range(1, 9)]
    result = ascertain.estimate(pd.concat(strata), by="code")
    text = " ".join(repr(result).split())
    assert all("few_overlaps" in codes(stratum) for stratum in result.estimates[1:])
    assert text.count("captured by more than one source") == 1
    assert "code: Q2; code: Q3; code: Q4; code: Q5; and 3 more): The same" in text
