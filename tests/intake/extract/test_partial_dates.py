import pytest

from tests.intake.extract.registers import refusal
from tests.intake.extract.test_dates import days

MARCH, YEAR = "2012-03-15", "2012-07-01"


@pytest.mark.parametrize(
    ("whole", "month", "year"),
    [
        ("20120925", "201203", "2012"),
        ("20120925", "20120399", "20129999"),
        ("20120925", "20120300", "20120000"),
        ("20120925", "201203XX", "2012XXXX"),
        ("20120925", "201203--", "201299"),
        ("2012-09-25", "201203", "2012----"),
        ("2012-09-25", "2012-03-00", "2012-00-00"),
        ("2012-09-25", "2012-03-UN", "2012---05"),
        ("25092012", "032012", "99992012"),
        ("25092012", "32012", "00002012"),
        ("09252012", "03992012", "99992012"),
        ("25/09/2012", "??/03/2012", "--/--/2012"),
        ("09/25/2012", "03/00/2012", "00/00/2012"),
        ("25SEP2012", "UNMAR2012", "UNUNK2012"),
    ],
)
def test_partial_dates_among_whole_ones(whole, month, year):
    assert days(whole, month, year) == ["2012-09-25", MARCH, YEAR]


@pytest.mark.parametrize("date_format", [None, "year-first", "YYYYMMDD"])
def test_months_are_not_days_of_2020_even_when_the_register_reaches_it(date_format):
    assert days("20120925", "20201225", "201203", "201301", date_format=date_format)[2:] == [MARCH, "2013-01-15"]


def test_a_column_of_months_alone():
    assert days("201203", "201204", "201207", "201211")[0] == days("201203", "201301")[0] == MARCH


def test_too_few_months_to_tell_are_asked_about():
    assert "date_format: YYYYMM" in refusal(days, "201203", "201204")
    assert days("201203", "201204", date_format="YYYYMM")[0] == MARCH


def test_six_digits_that_are_days_stay_days():
    assert days("201203", "251203", "310104", "150204", "010699")[0] == "2003-12-20"
    assert days("201203", "201204", "201207", "201211", date_format="YYMMDD")[0] == "2020-12-03"
    assert days("2003-11-02", "201203", date_format="eurocat")[1] == "2003-12-20"
