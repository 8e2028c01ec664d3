"""What the flow sets beside the headline, on the published anophthalmia register."""

import pytest

from tests.audits import results_of
from tests.registers import anophthalmia_rows, random_rows, write_register


@pytest.fixture(scope="module")
def rows_and_results(tmp_path_factory):
    rows, sources = anophthalmia_rows()
    return rows, results_of(write_register(tmp_path_factory.mktemp("register"), rows, **sources))


def test_the_eurocat_procedure_beside_the_default_matches_the_report(rows_and_results):
    total = rows_and_results[1].eurocat.total
    assert [round(figure) for figure in (total.estimate, total.lower, total.upper)] == [577, 500, 686]


def test_the_figure_with_solicited_counts_every_primary_notification(rows_and_results):
    rows, results = rows_and_results
    told = [case for case, source, *_ in rows if source != "ophthalmologists"]
    assert results.with_solicited.modelled == len(set(told))
    assert results.with_solicited.seen_more_than_once == len({case for case in told if told.count(case) > 1})


def test_the_sensitivity_analysis_sets_the_headline_among_the_other_methods(rows_and_results):
    results = rows_and_results[1]
    rows = {row.method: row for row in results.sensitivity.methods}
    assert [method for method, row in rows.items() if row.headline] == ["average"]
    assert rows["average"].figures.total == results.estimates[0].total
    assert round(rows["eurocat"].figures.total.estimate) == 577


def test_nothing_stands_beside_the_headline_that_would_repeat_it(tmp_path):
    results = results_of(write_register(tmp_path, random_rows(), method="eurocat"), sensitivity=False)
    assert (results.eurocat, results.with_solicited) == (None, None)
