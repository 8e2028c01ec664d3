"""Wrong and missing labels, from the extract to the pages."""

import json

import pandas as pd
import pytest
import yaml

import ascertain
from benchmarks.labels_registers import HABITS, MISLABELLING_UNIT, SOURCES, asking_register
from tests.audits import audited, published, results_of

TRUE_TOTAL = 800


def audit(file):
    return results_of(file, sensitivity=False)


def holds(estimate):
    return estimate.total.lower <= TRUE_TOTAL <= estimate.total.upper


def codes(warnings):
    """Without the warning that every register of one year gets."""
    return [warning.code for warning in warnings if warning.code != "history_too_short"]


def failed(file):
    return {check.name: check for check in ascertain.check(file).checks if not check.passed}


def early_cases(file, days):
    extract = pd.read_csv(file.parent / "extract.csv", parse_dates=["date", "received"])
    return extract.loc[(extract["received"] - extract["date"]).dt.days < days, "case_id"].nunique()


def with_follow_up(extract):
    repeats = extract.drop_duplicates("case_id").sample(150, random_state=0)
    return pd.concat([extract, repeats.assign(source="follow_up", label="spontaneous")])


@pytest.mark.parametrize("fault", ["a fifth", "one source", "all", "no label column"])
def test_wrong_labels_are_noticed_and_the_interval_holds(written, fault):
    results = audit(written(fault))
    assert "labels_fit_delays" in [check.name for check in results.quality.checks if not check.passed]
    assert codes(results.warnings) == ["counted_by_dates"]
    assert 120 <= results.labels.wait <= 155
    assert holds(results.estimates[0])
    assert results.labels.as_labelled.total.estimate < results.estimates[0].total.estimate - 30
    assert results.labels.doubted_units == ()


def test_the_check_names_the_source(written):
    check = failed(written("one source"))["labels_fit_delays"]
    assert check.severity == "warning"
    assert [source for source in SOURCES if source in check.message] == ["laboratory"]
    assert "SIM" not in check.message


@pytest.mark.parametrize("habit", [None, *HABITS])
def test_honest_registers_are_not_doubted(written, habit):
    assert not {"labels_fit_delays", "source_finds_cases"} & failed(written(habit=habit)).keys()


def test_a_clean_registers_figures_are_those_of_its_labels(written):
    results = audit(written(requests={"after_days": 150}))
    assert results.estimates == audit(written(requests={"trust_labels": True})).estimates
    assert (results.labels.as_labelled, codes(results.warnings), results.labels.asked_early) == (None, [], ())


def test_a_first_notification_after_the_wait_is_found_but_no_capture(written):
    file = written("no label column", requests={"after_days": 100})
    whole = audit(file).estimates[0]
    assert whole.modelled == early_cases(file, 100) < whole.found == early_cases(file, 10_000)


def by_case(extract):
    return extract.pivot(index=["case_id", "hospital", "date"], columns="source", values="received").reset_index()


def test_a_date_for_each_source_gives_the_figure_of_a_row_for_each_notification(written):
    long = audit(written("no label column", requests={"after_days": 150})).estimates[0]
    wide = {"change": by_case, "layout": "cases", "requests": {"after_days": 150}}
    columns = {"case": "case_id", "unit": "hospital", "date": "date"}
    unused = audit(written("no label column", columns=columns, **wide))
    assert "wait_without_dates" in codes(unused.estimates[0].warnings)
    used = audit(written("no label column", columns=columns | {"received": "(source dates)"}, **wide))
    assert used.estimates[0] == long


@pytest.mark.parametrize(("layout", "said"), [("cases", "no source's column holds"), ("notifications", "needs a col")])
def test_source_dates_are_refused_where_there_are_none(written, cli, layout, said):
    def ticks(extract):
        return by_case(extract).assign(**{name: lambda cases, name=name: cases[name].notna() for name in SOURCES})

    columns = {"case": "case_id", "source": "source", "received": "(source dates)"}
    outcome = cli("check", written(change=ticks, layout=layout, columns=columns))
    assert (outcome.code, said in " ".join(outcome.err.split())) == (2, True)


def test_a_stated_wait_that_the_register_does_not_keep_is_shortened(written):
    labels = audit(written("no label column", requests={"after_days": 250})).labels
    assert (labels.wait_from, 120 <= labels.wait <= 155) == ("delays", True)


def test_trust_labels_keeps_the_figure_and_says_so(written):
    doubted, trusted = audit(written("half")), audit(written("half", requests={"trust_labels": True}))
    assert trusted.estimates[0].total == doubted.labels.as_labelled.total
    assert codes(trusted.warnings) == ["labels_trusted"]


def test_a_mislabelling_hospital_is_told_and_no_other_hears_of_it(written):
    run = audited(written("one hospital"), assess_sensitivity=lambda *_: None)
    results = run.results()
    [unit] = [unit for unit in results.units if "labels_doubtful" in codes(unit.alerts)]
    assert (unit.unit, results.labels.by_dates) == (MISLABELLING_UNIT, "doubted units")
    assert unit.completeness.estimate < 0.92
    pages = {one.unit: (run.folder / one.report).read_text(encoding="utf-8") for one in results.units}
    assert [name for name, page in pages.items() if "could have asked" in page] == [MISLABELLING_UNIT]
    front = (run.folder / "index.html").read_text(encoding="utf-8")
    assert "before the register could have asked" in front
    assert "As labelled" in front


def test_where_many_hospitals_mislabel_they_are_still_named(written):
    many = {f"Hospital {number:02d}" for number in range(1, 9)}

    def mislabel(extract):
        return extract.assign(label=extract["label"].mask(extract["hospital"].isin(many), "spontaneous"))

    results = audit(written(change=mislabel))
    assert len(many) / 2 < len(results.labels.doubted_units)
    assert set(results.labels.doubted_units) <= many
    assert holds(results.estimates[0])


def test_a_doubted_unit_is_not_called_higher_even_when_its_labels_are_trusted(written):
    units = audit(written("one hospital", requests={"trust_labels": True})).units
    [unit] = [unit for unit in units if unit.unit == MISLABELLING_UNIT]
    assert unit.difference.lower > 0
    assert unit.comparison is None


def test_a_source_that_only_repeats_is_modelled_as_supplementary(written):
    plain, sources = audit(written()).estimates[0], [*SOURCES, "follow_up"]
    results = audit(written(change=with_follow_up, sources=sources))
    assert results.estimates[0].total == plain.total
    assert results.labels.as_labelled.total.estimate < plain.total.estimate
    assert [source.source for source in results.sources if not source.primary] == ["follow_up"]
    assert "follow_up only repeats" in results.warnings[0].message
    assert "source_finds_cases" in [check.name for check in results.quality.checks if not check.passed]
    trusted = audit(written(change=with_follow_up, sources=sources, requests={"trust_labels": True}))
    assert trusted.estimates[0].total == results.labels.as_labelled.total


@pytest.mark.parametrize(
    "dates",
    [{"without": ["received"]}, {"change": lambda extract: extract.assign(received="2026-06-01")}],
    ids=["no dates", "one date for all"],
)
def test_with_neither_labels_nor_dates_no_target_is_met_unless_vouched(written, dates):
    results = audit(written("no label column", target=0.5, **dates))
    assert results.target.verdict == "cannot tell"
    assert "unlabelled" in codes(results.warnings)
    assert [one.share for one in results.labels.supposed] == [0.1, 0.25, 0.5]
    shares = [one.completeness.estimate for one in (results.estimates[0], *results.labels.supposed)]
    assert shares == sorted(set(shares), reverse=True)
    vouched = audit(written("no label column", target=0.5, requests={"trust_labels": True}, **dates))
    assert vouched.target.verdict == "met"


def test_cases_without_dates_keep_their_labels_and_the_run_says_so(written):
    def blank(extract):
        return extract.assign(received=extract["received"].mask(extract["case_id"].str.endswith(("0", "1", "2"))))

    results = audit(written("no label column", change=blank, target=0.5))
    assert codes(results.warnings) == ["counted_by_dates", "labels_incomplete"]
    assert results.target.verdict == "cannot tell"


def test_the_report_says_when_the_register_asks_too_early(written):
    run = audited(written(requests={"after_days": 20}), assess_sensitivity=lambda *_: None)
    assert [early.source for early in run.results().labels.asked_early] == list(SOURCES)
    assert "asks too early" in (run.folder / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("fault", [None, "no label column"])
def test_init_proposes_the_wait(tmp_path, cli, fault):
    asking_register(500, fault).extract.to_csv(tmp_path / "extract.csv", index=False)
    assert cli("init", tmp_path / "extract.csv", "--out", tmp_path / "register.yaml").code == 0
    assert 130 <= yaml.safe_load((tmp_path / "register.yaml").read_text())["requests"]["after_days"] <= 155


def test_init_asks_whether_the_sources_dates_are_those_of_receipt(tmp_path, cli):
    by_case(asking_register(500, "no label column").extract).to_csv(tmp_path / "extract.csv", index=False)
    started = json.loads(cli("init", tmp_path / "extract.csv", "--out", tmp_path / "register.yaml", "--json").out)
    offered = [choice["settings"] for doubt in started["guess"]["doubts"] for choice in doubt["alternatives"]]
    assert {"columns.received": "(source dates)"} in offered


def test_a_slow_unit_is_not_taken_for_complete_when_late_notifications_are_not_captures(written):
    slow, *others = audit(written("half", "a slow hospital", seed=2)).units
    assert (slow.status, slow.coded_reason.code, codes(slow.alerts)) == (
        "not_estimable",
        "unit_past_the_wait",
        ["slow"],
    )
    assert {unit.status for unit in others} == {"ok"}


def test_a_change_in_the_way_of_counting_is_a_cause_of_a_difference(written, cli):
    published(written())
    published(file := written("half"))
    assert "counting_changed" in [cause["code"] for cause in json.loads(cli("diff", file, "--json").out)["causes"]]
