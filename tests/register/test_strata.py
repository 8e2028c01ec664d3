from datetime import date

import pytest

from estimation.errors import InputError
from intake.extract import read_extract
from register.counting import build_cases
from register.period import resolve_period
from register.settings import load_settings
from register.strata import build_strata
from tests.audits import results_of
from tests.registers import LISTED, random_rows, row, write_register


def strata_of(folder, rows, **settings):
    loaded = load_settings(write_register(folder, rows, **settings))
    return build_strata(build_cases(read_extract(loaded), loaded), loaded)


def test_a_case_with_no_value_is_in_the_whole_and_in_unknown(tmp_path):
    rows = [row("a", "lab"), row("b", "lab", outcome=""), row("c", "lab", outcome="Unknown")]
    found = [(stratum.values, stratum.table.found) for stratum in strata_of(tmp_path, rows, **LISTED)]
    assert found == [({}, 3), ({"outcome": "live"}, 1), ({"outcome": "unknown"}, 2)]


def test_crossed_strata_and_strata_within_a_subset(tmp_path):
    rows = [row("a", "lab"), row("b", "lab", unit="South"), row("c", "lab", unit="South", outcome="dead")]
    strata = strata_of(
        tmp_path, rows, strata=[["outcome", "hospital"], {"by": "hospital", "within": {"outcome": "dead"}}], **LISTED
    )
    assert [(*stratum.values.values(), stratum.stratification) for stratum in strata[1:]] == [
        ("dead", "South", 0),
        ("live", "North", 0),
        ("live", "South", 0),
        ("dead", "South", 1),
    ]


def test_a_retired_source_and_its_successor_are_modelled_as_one(tmp_path):
    sources = [{"name": "lab", "until": "2024-12-31"}, "ward", {"name": "scan", "from": "2025-01-01"}]
    rows = [row("a", "lab", born="2024-02-13"), row("b", "scan"), row("b", "ward")]
    table = strata_of(tmp_path, rows, sources=sources)[0].table
    assert (table.sources, table.counts) == (("lab+scan", "ward"), (0, 0, 1, 1))


def test_a_stratum_that_cannot_be_estimated_does_not_stop_the_others(tmp_path):
    results = results_of(write_register(tmp_path, [*random_rows(), row("x", "lab", outcome="rare")]), sensitivity=False)
    assert [estimate.status for estimate in results.estimates] == ["ok", "ok", "ok", "not_estimable"]
    assert (results.strata[0].found, results.strata[0].total) == (results.estimates[0].found, None)


@pytest.mark.parametrize(
    ("name", "today", "expected"),
    [
        ("2026Q3", date(2030, 1, 1), ("2026Q3", date(2025, 10, 1), date(2026, 9, 30))),
        (None, date(2026, 12, 21), ("2026Q1", date(2025, 4, 1), date(2026, 3, 31))),
        (None, date(2027, 1, 1), ("2026Q2", date(2025, 7, 1), date(2026, 6, 30))),
        ("all", date(2027, 1, 1), ("all", None, None)),
    ],
)
def test_a_period_is_four_quarters_that_ended_two_quarters_ago_or_more(tmp_path, name, today, expected):
    period = resolve_period(name, load_settings(write_register(tmp_path, [])), today)
    assert (period.name, period.start, period.end) == expected


def test_a_period_holds_its_first_and_last_day_and_no_more(tmp_path):
    days = ["2024-12-31", "2025-01-01", "2025-12-31", "2026-01-01"]
    file = write_register(tmp_path, [row(day, "lab", born=day) for day in days])
    assert results_of(file, "2025Q4", sensitivity=False).estimates[0].found == 2


def test_a_period_that_the_extract_covers_in_part_is_warned_of(tmp_path):
    file = write_register(tmp_path, random_rows())
    whole, part = (
        {warning.code for warning in results_of(file, period, sensitivity=False).warnings}
        for period in ("2025Q4", "2026Q2")
    )
    assert whole == {"history_too_short"}
    assert part - whole == {"period_partly_covered", "extract_immature"}


def test_a_period_with_no_cases_names_one_that_has(tmp_path):
    with pytest.raises(InputError, match="from 2025Q1 to 2025Q4: try --period 2025Q4"):
        results_of(write_register(tmp_path, random_rows()), "2019Q1")
