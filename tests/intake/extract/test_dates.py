import pandas as pd
import pytest

from intake.formats.typed import sheet_of_frame
from intake.values.dates import read_dates
from tests.intake.extract.registers import refusal


def column(*cells):
    return sheet_of_frame(pd.DataFrame({"day": cells}), "a.csv"), "day"


def days(*cells, date_format=None):
    [dates] = read_dates([column(*cells)], date_format, latest_year=2027)
    return ["unreadable" if bad else str(day)[:10] for day, bad in zip(dates.days, dates.unreadable, strict=True)]


@pytest.mark.parametrize(
    "text",
    [
        "3 März 2024",
        "3. Mrz. 2024",
        "3 de marzo de 2024",
        "3 mars 2024",
        "March 3rd, 2024",
        "2024-Mar-03",
        "03MAR24",
        "45354",
        "3.3.2024 10.15.00",
        "Sun, 03 Mar 2024 10:00:00 GMT",
        "20240303101500",
    ],
)
def test_spellings_of_one_day(text):
    assert days(text) == ["2024-03-03"]


def test_one_date_settles_the_order_of_its_column():
    assert days("01/02/2024", "13/02/2024") == ["2024-02-01", "2024-02-13"]
    assert days("01/02/2024", "02/13/2024") == ["2024-01-02", "2024-02-13"]


@pytest.mark.parametrize(
    "cells",
    [
        ("01/02/2024", "03/04/2024"),
        ("010224", "030424"),
        ("15/03/24",),
        ("24-03-15", "23-04-28", "24-01-02"),
        ("2024-01-20", "1.2.2024"),
    ],
)
def test_an_order_that_cannot_be_told_is_asked_for(cells):
    message = refusal(days, *cells)
    assert "date_format: day-first" in message and cells[-1] not in message


@pytest.mark.parametrize(
    ("date_format", "day"),
    [
        ("%d/%m/%y", "2003-02-01"),
        ("MM/DD/YY", "2003-01-02"),
        ("year-first", "2001-02-03"),
        ("eurocat", "2003-02-01"),
        ("dd.mm.yy hh:mm", "2003-02-01"),
    ],
)
def test_date_format_settles_it(date_format, day):
    assert days("01/02/03", "2024-05-06", date_format=date_format) == [day, "2024-05-06"]


def test_a_column_that_does_not_show_its_order_takes_that_of_the_others():
    shows, silent, other = column("13/02/2024"), column("01/02/2024"), column("02/13/2024")
    assert str(read_dates([shows, silent])[1].days[0])[:10] == "2024-02-01"
    assert "date_format" in refusal(read_dates, [shows, silent, other])


def test_a_slip_is_unreadable_but_two_orders_are_refused():
    usual = [f"{day}/02/2024" for day in range(13, 23)]
    assert days(*usual, "02/25/2024")[-1] == "unreadable"
    assert "month first on lines 11, 12, 13" in refusal(days, *usual, "02/25/2024", "02/26/2024", "02/27/2024")


@pytest.mark.parametrize(
    "text",
    [
        "2024-02-30",
        "31/31/2024",
        "soon",
        "0001-01-01",
        "9999-12-31",
        "12",
        "-45354",
        "10:30",
        "2024-03-99x",
        "۲۰۲۴-01-01",
    ],
)
def test_what_is_no_date_is_marked(text):
    assert days("2024-01-01", text, "") == ["2024-01-01", "unreadable", "NaT"]


def test_a_number_among_plain_dates_is_a_serial_only_near_them():
    assert days("2024-01-01", "2024-01-02", "45354", "12345")[2:] == ["2024-03-03", "unreadable"]


def test_dates_that_a_spreadsheet_has_half_converted_are_refused():
    assert "swapped" in refusal(days, *(f"2024-{month:02}-{month % 5 + 1:02}" for month in range(1, 13)), "25/03/2024")


def test_eurocat_unknown_parts():
    [dates] = read_dates([column("250399", "990324", "999924", "999999")])
    assert [str(day)[:10] for day in dates.days] == ["1999-03-25", "2024-03-15", "2024-07-01", "NaT"]
    assert dates.partial.tolist() == [False, True, True, False] and not dates.unreadable.any()
    assert "line 3" in dates.notes[0].message


def test_months_quarters_and_years_fall_in_their_middle():
    assert days("2024-03", "Mar 2024", "2024Q3", "2024") == ["2024-03-15", "2024-03-15", "2024-08-15", "2024-07-01"]


def test_serial_numbers_do_not_outvote_the_written_dates():
    assert days("45376", "45377", "45378", "13/02/2024") == ["2024-03-25", "2024-03-26", "2024-03-27", "2024-02-13"]


def test_a_half_converted_column_is_refused_also_when_it_shows_serial_numbers():
    # 45292 is 1 January 2024.
    converted = [str(45292 + day) for day in range(12)]
    assert "swapped day and month" in refusal(days, *converted, *(f"{day}/01/2024" for day in range(13, 32)))


def test_serial_numbers_that_could_all_be_the_fourth_of_a_month():
    # 41153 is 1 September 2012.
    assert days(*(str(41153 + 4 * step) for step in range(12)))[:2] == ["2012-09-01", "2012-09-05"]


def test_serial_numbers_of_the_very_old_have_four_digits():
    # 10959 is 1 January 1930, which is 3,653 days after 1 January 1920.
    assert days("7306", "10959", "45376") == ["1920-01-01", "1930-01-01", "2024-03-25"]
