import json
from datetime import date

import pandas as pd
import pytest

import ascertain

MONDAYS = pd.date_range("2024-01-01", periods=40, freq="W-MON")
FORMS = {
    "Mondays": [day.strftime("%d/%m/%Y") for day in MONDAYS],
    "weeks": [day.strftime("%G-W%V") for day in MONDAYS],
    "days": [str(day.date()) for day in pd.date_range("2024-01-01", periods=40)],
    "months": list(map(str, pd.period_range("2020-01", periods=40, freq="M"))),
    "quarters": list(map(str, pd.period_range("2010Q1", periods=40, freq="Q"))),
}


def steady(steps):
    """Each step has 100 cases: 50 come in it, 30 in the next and 20 in the one after."""
    rows = [
        (at, came, n) for place, at in enumerate(steps) for came, n in zip(steps[place:], (50, 30, 20), strict=False)
    ]
    return pd.DataFrame(rows, columns=["onset", "reported", "count"])


@pytest.fixture
def delays(cli, tmp_path):
    def run(rows, *flags):
        rows.to_csv(tmp_path / "cases.csv", index=False)
        return cli("delays", tmp_path / "cases.csv", "--date", "onset", "--received", "reported", *flags)

    return run


@pytest.mark.parametrize("form", FORMS)
def test_days_weeks_and_quarters_give_the_arithmetic(delays, form):
    answer = json.loads(delays(steady(FORMS[form]), "--json").out)
    assert (answer["found"], answer["warnings"]) == (3930, [])
    due = answer["still_to_come"]
    assert due["lower"] < due["estimate"] == pytest.approx(70, rel=0.02) and due["estimate"] < due["upper"]


@pytest.mark.parametrize(
    ("form", "first", "last"),
    [
        ("days", "2024-02-07", "2024-02-08"),
        ("weeks", "2024-W38", "2024-W39"),
        ("Mondays", "2024-09-16", "2024-09-23"),
        ("quarters", "2019Q2", "2019Q3"),
        ("quarters", "2019-04-01", "2019-09-30"),
        ("quarters", "2019-04-01", "2019-07-01"),
    ],
)
def test_both_ends_are_included(delays, form, first, last):
    answer = json.loads(delays(steady(FORMS[form]), "--from", first, "--to", last, "--json").out)
    assert (answer["found"], answer["still_to_come"]["estimate"]) == (180, pytest.approx(20, rel=0.02))


def test_a_row_for_each_case_is_the_same_as_counts():
    counts = steady(list(MONDAYS))
    cases = counts.loc[counts.index.repeat(counts["count"]), ["onset", "reported"]].sample(frac=1, random_state=0)
    one = ascertain.delays(counts, "onset", "reported", date(2024, 9, 1), MONDAYS[-1])
    assert ascertain.delays(cases, date="onset", received="reported", from_="2024-09-01", to="2024-09-30") == one
    assert (one.found, one.median, one.p90, one.as_of) == (430, 0, 14, date(2024, 9, 30))
    assert "430 cases found by 30 September 2024" in repr(one)


def test_gaps_and_slips_are_named_and_change_little(delays):
    slips = pd.DataFrame([("", "2024-01-05", 1), ("2024-01-05", "", 1), ("2024-01-05", "2042-01-05", 1)])
    answer = json.loads(
        delays(pd.concat([steady(FORMS["days"]), slips.set_axis(steady([]).columns, axis=1)]), "--json").out
    )
    assert [warning["code"] for warning in answer["warnings"]] == ["no_date", "no_receipt", "stray_receipt"]
    assert (answer["found"], answer["as_of"]) == (3932, "2024-02-09")
    assert answer["still_to_come"]["estimate"] == pytest.approx(70, rel=0.02)


def test_a_list_too_short_to_tell_says_so(delays):
    answer = json.loads(delays(steady(FORMS["days"][:2]), "--json").out)
    assert (answer["status"], answer["found"], answer["still_to_come"]["estimate"]) == ("not_estimable", 130, None)
    assert "too few" in answer["reason"]


@pytest.mark.parametrize(
    ("edit", "flags", "words"),
    [
        (lambda rows: rows.rename(columns={"onset": "onsett"}), [], 'no column "onset", which --date names'),
        (lambda rows: rows.replace("2024-01-02", "Jane Doe"), [], 'column "onset" holds no date on lines 5, 6, 7'),
        (lambda rows: rows.assign(count=-1), [], "not a whole number of 0 or more"),
        (lambda rows: rows.assign(reported=""), [], "no case has both"),
        (lambda rows: rows.assign(reported="2020-01-01"), [], "may be swapped"),
        (lambda rows: rows, ["--from", "spring"], "--from is 'spring'"),
        (lambda rows: rows, ["--from", "2024Q2", "--to", "2024Q1"], "is after --to"),
        (lambda rows: rows, ["--level", "95"], "between 0 and 1"),
    ],
)
def test_bad_input_gets_exit_code_2_and_quotes_no_cell(delays, edit, flags, words):
    done = delays(edit(steady(FORMS["days"])), *flags)
    assert done.code == 2 and words in done.err and "Jane" not in done.err
