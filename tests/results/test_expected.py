from dataclasses import replace

import pandas as pd
import pytest

from benchmarks.delays_registers import UNIT, Trouble, troubled
from estimation.errors import InputError
from intake.extract import read_extract
from register.settings import load_settings
from register.simulation import simulate
from reports.house_style import HouseStyle
from reports.pages import register_pages, unit_pages
from runs.manifest import inputs_of
from runs.touched import touched_runs
from tests.audits import published, results_of
from tests.reports.reading import Page

HALF = troubled(0, Trouble(lost=0.5))
FALLEN = troubled(0, Trouble(lost=0.6, lost_from=2025))


def written(made, folder, births=None, population=(), **settings):
    settings = {"strata": [], "true_totals": {}, "method": "eurocat"} | settings
    file = made.register.write(folder, population={"file": "births.csv", **dict(population)}, **settings)
    (made.population if births is None else births).to_csv(folder / "births.csv", index=False)
    return file


def audit(*arguments, **settings):
    return results_of(written(*arguments, **settings), "2025Q4", sensitivity=False)


def alerts(results):
    ours = ("cases_fell", "fewer_than_expected")
    return {(unit.unit, alert.code) for unit in results.units for alert in unit.alerts if alert.code in ours}


def cases_by_year(made, unit):
    rows = made.register.notifications.query("hospital == @unit")
    return rows.groupby(rows["lmp_date"].dt.year)["case_id"].nunique().tolist()


def with_rows(made, rows):
    return replace(made, register=replace(made.register, notifications=rows.reset_index(drop=True)))


def test_a_unit_whose_cases_fell_is_told_the_two_counts_first(tmp_path):
    results = audit(FALLEN, tmp_path)
    assert alerts(results) == {(UNIT, "cases_fell"), (UNIT, "fewer_than_expected")}
    unit, (*earlier, found) = results.units[6], cases_by_year(FALLEN, UNIT)
    assert [year.found for year in unit.expected_cases.earlier] == earlier
    expected = unit.expected_cases.by_history.expected
    assert expected == pytest.approx(sum(earlier) / 3, rel=0.1)
    text = Page(unit_pages(results, HouseStyle(), [6])[unit.report]).text
    assert f"The register has {found} cases from your unit, where we would expect about {expected:.0f}." in text
    assert f"A year earlier {earlier[-1]} " in text and "completeness cannot see such a loss" in text
    assert "in line with" not in text and "Keep notifying" not in text


def test_a_unit_that_always_lost_half_shows_only_against_its_population(tmp_path):
    results = audit(HALF, tmp_path, population={"per": 10_000, "reference_rate": 250})
    assert alerts(results) == {(UNIT, "fewer_than_expected")}
    births, whole = HALF.population.query("year == 2025")["population"].sum(), results.expected_cases
    assert results.indices.prevalence[0].population == whole.population == births
    assert whole.by_population.expected == pytest.approx(births / 40)
    assert whole.by_population.ratio.estimate == pytest.approx(whole.found / (births / 40), rel=0.005)
    assert [warning.code for warning in results.warnings] == ["register_fewer_than_expected"]


def test_a_fall_in_the_whole_register_blames_no_unit(tmp_path):
    rows = HALF.register.notifications
    halved = with_rows(HALF, rows[(rows["lmp_date"] < "2025") | (rows["case_id"].str[-1] < "5")])
    results = audit(halved, tmp_path)
    assert [warning.code for warning in results.warnings] == ["register_cases_fell"]
    assert results.expected_cases.by_history.ratio.lower < 0.5 < results.expected_cases.by_history.ratio.upper
    assert not any(code == "cases_fell" for _, code in alerts(results))


def test_a_short_extract_says_what_could_not_be_looked_for(tmp_path):
    results = results_of(simulate(years=2).write(tmp_path, strata=[]), "2025Q4", sensitivity=False)
    [warning] = results.warnings
    assert warning.code == "history_too_short" and "cases_fell" in warning.message


def test_what_the_population_file_lacks_is_named_to_the_register_alone(tmp_path):
    births = HALF.population.replace({UNIT: "Seaview"})
    results = audit(HALF, tmp_path, births)
    assert not alerts(results) and results.units[6].expected_cases.by_population is None
    text = Page(register_pages(results, HouseStyle())["index.html"]).text
    assert f"lacks the population of {UNIT} for 2025" in text and "a population for Seaview" in text
    assert not any(
        b"Seaview" in page or UNIT.encode() in page for page in unit_pages(results, HouseStyle(), [0]).values()
    )

    results = audit(HALF, tmp_path, HALF.population.query("year < 2025"))
    assert [note.message for note in results.expected_cases.left_out] == [
        "births.csv has no population for 2025, so no unit is compared with its population."
    ]


def test_the_population_file_follows_a_units_aliases(tmp_path):
    births = HALF.population.replace({UNIT: "seaview "})
    results = audit(HALF, tmp_path, births, units=[{"name": UNIT, "aliases": ["Seaview"]}])
    assert alerts(results) == {(UNIT, "fewer_than_expected")}


def test_a_unit_that_closed_has_not_lost_cases(tmp_path):
    rows = HALF.register.notifications
    closed = with_rows(HALF, rows[(rows["hospital"] != UNIT) | (rows["lmp_date"] < "2025-04")])
    assert (UNIT, "cases_fell") in alerts(audit(closed, tmp_path))
    assert not alerts(audit(closed, tmp_path, units=[{"name": UNIT, "until": "2025-03-31"}]))


def test_a_population_at_low_risk_explains_few_cases(tmp_path):
    # Elsewhere a fifth of the mothers are older, and have three fifths of the cases. Here none are: half the rate.
    rows = HALF.register.notifications
    older = (rows["hospital"] != UNIT) & (rows["case_id"].str[-1] < "6")
    aged = with_rows(HALF, rows.assign(age=older.map({True: "Older", False: "younger"})))
    share = (HALF.population["hospital"] != UNIT) / 5
    births = pd.concat(
        HALF.population.assign(age=age, population=(HALF.population["population"] * part).round(1))
        for age, part in (("older", share), ("younger", 1 - share))
    )
    crude = audit(HALF, tmp_path, births)
    assert alerts(crude) == {(UNIT, "fewer_than_expected")}
    assert "column age could not be read from the extract" in crude.expected_cases.left_out[0].message
    standardised = audit(aged, tmp_path, births.assign(source="census"))
    assert not alerts(standardised) and standardised.expected_cases.standardised_by == ("age",)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda rows: rows.rename(columns={"population": "births"}), 'no column "population"'),
        (lambda rows: rows.replace({2022: "22/23"}), "the year on 16 lines"),
        (lambda rows: pd.concat([rows, rows[:1]]), "lines 2, 66 give the same unit's population"),
        (lambda rows: rows.assign(population="many"), "not a whole number"),
    ],
)
def test_an_unreadable_population_file_is_refused_by_line(tmp_path, edit, words):
    with pytest.raises(InputError, match=words):
        read_extract(load_settings(written(HALF, tmp_path, edit(HALF.population))))


def test_totals_and_empty_figures_in_the_population_file_are_left_out(tmp_path):
    more = pd.DataFrame([("Total", 2025, 99_999), ("Seaview", 2025, None)], columns=HALF.population.columns)
    table = read_extract(load_settings(written(HALF, tmp_path, pd.concat([HALF.population, more])))).population
    assert table.rows["population"].tolist() == HALF.population["population"].tolist()


def test_a_new_population_file_touches_a_published_period(tmp_path):
    def touched():
        settings = load_settings(file)
        notifications = read_extract(settings)
        return touched_runs(notifications, settings, inputs_of(notifications.files, settings, HouseStyle().digest))

    file = written(HALF, tmp_path)
    run = published(file, "2025Q4")
    assert touched() == []
    HALF.population.assign(population=4000).to_csv(tmp_path / "births.csv", index=False)
    assert touched() == [run]
