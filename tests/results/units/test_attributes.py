import pytest

from register.simulation import ATTRIBUTES, simulate
from results.units import tabulation
from tests.results.units.registers import edited, feedback

REGISTER = simulate(7, cases_per_year=5000, years=1)
TRUTH = REGISTER.cases


def holds(interval, value):
    return interval.lower <= value <= interval.upper


@pytest.fixture(scope="module")
def results():
    return feedback(REGISTER)


def test_effects_hold_the_true_difference_with_the_other_attributes_fixed(results):
    for effect in results[1].effects:
        others = [name for name in ATTRIBUTES if name != effect.attribute]
        chance = TRUTH.pivot_table("chance", others, effect.attribute)
        true = (chance[effect.value] - chance[effect.reference]) @ TRUTH.groupby(others).size() / len(TRUTH)
        assert holds(effect.difference, true) and not holds(effect.odds_ratio, 1)
        assert holds(effect.completeness, TRUTH.loc[TRUTH[effect.attribute] == effect.value, "found"].mean())


def test_combinations_hold_the_truth_rare_or_not(results):
    true, listed = TRUTH.groupby(list(ATTRIBUTES))["found"].mean(), results[1].combinations
    held = [holds(kind.completeness, true[tuple(kind.values[name] for name in ATTRIBUTES)]) for kind in listed]
    assert len(held) == 16 and sum(held) >= 15
    assert any(kind.rare for kind in listed)
    assert listed[0].values == {"chromosomal": "no", "diagnosis": "postnatal", "outcome": "live", "visible": "no"}


def test_the_corrected_prenatal_rate_holds_the_truth_that_the_plain_one_misses(results):
    units, model, _ = results
    prenatal, (share,) = TRUTH["diagnosis"] == "prenatal", model.shares
    assert share.as_found == pytest.approx(prenatal[TRUTH["found"]].mean())
    assert holds(share.corrected, prenatal.mean()) and not holds(share.corrected, share.as_found)
    by_unit = prenatal.groupby(TRUTH["unit"]).mean()
    assert sum(holds(unit.shares[0].corrected, by_unit[name]) for name, unit in units.items()) >= 14


def test_a_share_is_among_the_cases_asked_for_that_have_a_value():
    register = edited(
        REGISTER, lambda rows: rows.assign(diagnosis=rows["diagnosis"].mask(rows["case_id"].str.endswith("7")))
    )
    shares = [
        {"name": "Visible, prenatal", "where": {"diagnosis": "Prenatal"}, "among": {"visible": "yes"}},
        {"name": "Misspelt", "where": {"diagnosis": "prenatl"}},
    ]
    _, model, _ = feedback(register, feedback={"shares": shares})
    cases = register.notifications.drop_duplicates("case_id").query("visible == 'yes'")["diagnosis"]
    assert (model.shares[0].meeting, model.shares[0].cases) == ((cases == "prenatal").sum(), cases.count())
    assert [warning.code for warning in model.warnings] == ["share_value_unknown"]


def test_without_settings_each_attribute_of_two_values_has_a_share():
    _, model, _ = feedback(simulate(years=1), feedback={})
    assert {share.name.split(":")[0] for share in model.shares} == set(ATTRIBUTES)


def test_an_attribute_with_too_many_values_is_left_out_with_a_warning():
    values = tabulation.MOST_COEFFICIENTS // 4
    register = edited(
        simulate(years=1), lambda rows: rows.assign(code=(rows["case_id"].factorize()[0] % values).astype(str))
    )
    _, model, _ = feedback(register, strata=["code", *ATTRIBUTES])
    assert {effect.attribute for effect in model.effects} == set(ATTRIBUTES)
    assert [warning.code for warning in model.warnings] == ["attribute_left_out"]


def test_values_that_are_empty_where_one_source_reported_are_pointed_out():
    def edit(rows):
        alone = ~rows["case_id"].duplicated(keep=False)
        return rows.assign(visible=rows["visible"].mask(alone))

    _, model, _ = feedback(edited(simulate(years=1), edit))
    assert "unknown_values_matter" in [warning.code for warning in model.warnings]


def test_cases_that_one_source_alone_can_know_are_pointed_out():
    sources = ["delivery_download", "death_report"]
    _, model, _ = feedback(edited(simulate(years=1), lambda rows: rows[rows["source"].isin(sources)]), sources=sources)
    assert "one_source_only" in [warning.code for warning in model.warnings]
