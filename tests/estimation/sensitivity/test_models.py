from dataclasses import astuple

import pytest

from estimation.sensitivity.models import cautious_interval, model_rows
from reports.sentences import worded
from tests.estimation.loglinear.test_eurocat import PATH, SINGLE_TERMS
from tests.estimation.reference_tables import cases, expected_table, published, rounded, run

TABLE = published("anophthalmia")


@pytest.fixture(scope="module")
def rows():
    return worded(model_rows(TABLE, 0.95))[0]


def printed(row):
    figures = (round(row.deviance, 1), row.df, round(row.aic, 1), round(row.bic, 1))
    return (*figures, *rounded(astuple(row.figures.missed)))


def numbered(row):
    return ("".join(str(TABLE.sources.index(source) + 1) for source in row.terms[-1].split(":")), *printed(row))


def test_every_row_matches_eurocat_table_a3(rows):
    assert [numbered(row) for row in rows if row.kind == "path"] == PATH
    assert sorted(numbered(row) for row in rows if row.kind == "single") == sorted(SINGLE_TERMS)
    assert {row.kind: printed(row) for row in rows if row.kind not in ("path", "single")} == {
        "independence": (55.6, 25, 5.6, -42.3, 138, 106, 180),
        "all-pairs": (19.2, 15, -10.8, -39.5, 483, 276, 846),
        "all-triples": (3.1, 5, -6.9, -16.5, 290, 39, 2146),
    }


def test_the_chosen_row_is_eurocats(rows):
    [chosen] = [row for row in rows if row.chosen]
    assert rounded(astuple(chosen.figures.total)) == (577, 500, 686)


def test_models_within_five_match_eurocat(rows):
    # The report's text gives 190 to 315, and rounds Table A3's limits to 140 and 480.
    cautious = cautious_interval(rows, TABLE)
    assert rounded((cautious.lowest, cautious.highest)) == (190, 315)
    assert rounded(astuple(cautious.figures.missed)) == (262, 142, 483)
    assert astuple(cautious.figures.completeness) == pytest.approx((382 / 577, 382 / 798, 382 / 457), abs=1e-3)


def test_a_model_that_stands_twice_counts_once():
    table = expected_table(1000, [0.3, 0.4, 0.5], ab=4)
    rows, _ = worded(model_rows(table, 0.95))
    # a:b is exact, so adding one or both of the other pairs costs 2 or 4 in AIC.
    assert sum(row.near_best for row in rows) == 5
    assert cautious_interval(rows, table).models == 3


def test_a_model_without_an_estimate_gives_its_reason_and_no_figures():
    rows, _ = worded(model_rows(cases("abc", a=40, b=30, c=20, ab=6), 0.95))
    [row] = [row for row in rows if row.label == "a:b"]
    assert "does not exist" in row.figures.reason
    assert (row.figures.total.estimate, row.bic, row.near_best) == (None, None, False)


def test_a_path_that_is_cut_short_says_so_and_still_holds_the_procedures_choice():
    table = expected_table(3000, [0.3] * 7, ab=3, cd=0.4)
    rows, [left_out] = worded(model_rows(table, 0.95))
    [chosen] = [row for row in rows if row.chosen]
    assert set(chosen.terms) == {"a:b", "c:d"}
    assert chosen.figures.total.estimate == pytest.approx(run(table, "eurocat").total.estimate)
    assert "stops" in left_out.message


@pytest.mark.parametrize("sources", [2, 11])
def test_too_few_or_too_many_sources_are_said_to_be_left_out(sources):
    rows, [left_out] = worded(model_rows(expected_table(9000, [0.3] * sources), 0.95))
    assert rows == ()
    assert f"with {sources} sources" in left_out.message
