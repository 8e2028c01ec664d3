"""By arithmetic: 2 September 2012 is 52 years, 13 leap days and 245 days after 1 January 1960."""

import pandas as pd
import pyreadstat
import pytest

from intake.formats.any_file import read_sheet
from intake.values.dates import read_dates
from register.file_options import FileOptions

DAYS = 52 * 365 + 13 + 245
SECONDS = DAYS * 86_400 + 86_399
SPSS_SECONDS = SECONDS + 137_775 * 86_400
DAY = "2012-09-02"


def stored(folder, kind, display, *numbers, date_format=None, **options):
    formats = {"day": display} if display else None
    frame = pd.DataFrame({"day": [*map(float, numbers), None], "id": "x"})
    getattr(pyreadstat, f"write_{kind}")(frame, folder / "a", variable_format=formats, **options)
    [dates] = read_dates([(read_sheet(folder / "a"), "day")], date_format)
    assert str(dates.days[-1]) == "NaT" and not dates.unreadable[-1]
    return ["unreadable" if bad else str(day)[:10] for day, bad in zip(dates.days, dates.unreadable, strict=True)][:-1]


@pytest.mark.parametrize(
    ("kind", "displays", "number", "day"),
    [
        ("dta", "%td %tdDD/NN/CCYY %-tdMon_dd,_CCYY %d %dD_m_Y", DAYS, DAY),
        ("dta", "%td", -365, "1959-01-01"),
        ("dta", "%tc %tcDDmonCCYY_HH:MM %tcHH:MM", SECONDS * 1000, DAY),
        ("dta", "%tC", (SECONDS + 25) * 1000, DAY),
        ("dta", "%tC", (SECONDS + 26) * 1000, "2012-09-03"),
        ("dta", "%tw", 52 * 52 + 35, DAY),
        ("dta", "%tm %tmCCYY-NN", 52 * 12 + 8, "2012-09-15"),
        ("dta", "%tq", 52 * 4 + 2, "2012-08-15"),
        ("dta", "%th", 52 * 2 + 1, "2012-09-15"),
        ("dta", "%ty", 2012, "2012-07-01"),
        ("dta", "%tbclinic %tcHH:MM", DAYS, "unreadable"),
        (
            "xport",
            "DATE9. DATE11. EURDFDD10. DDMMYYP10. YYMMDDN8. MONYY7. E8601DA. NLDATE20. WORDDATX. YYQ6.",
            DAYS,
            DAY,
        ),
        ("xport", "DATETIME22.3 E8601DT19. B8601DN. DTDATE9. DATEAMPM. NLDATM30. DEUDFDT. TOD8.", SECONDS, DAY),
        ("xport", "TIME8. HHMM5. E8601TM.", 45_000, "unreadable"),
        ("xport", "DATE9.", SECONDS, "unreadable"),
        ("sav", "DATE11 ADATE10 EDATE8 JDATE7 SDATE10 QYR8 MOYR8 WKYR10 DATETIME20 YMDHMS19", SPSS_SECONDS, DAY),
        ("sav", "TIME8 DTIME11", 45_000, "unreadable"),
    ],
)
def test_every_format_counts_from_its_own_epoch(tmp_path, kind, displays, number, day):
    found = {display: stored(tmp_path, kind, display, number) for display in displays.split()}
    assert found == {display: [day] for display in displays.split()}


@pytest.mark.parametrize("kind", ["dta", "xport"])
def test_numbers_without_a_format_count_the_files_days_unless_they_are_excels(tmp_path, kind):
    assert stored(tmp_path, kind, None, DAYS) == [DAY]
    assert stored(tmp_path, kind, None, 43_500) == ["2019-02-04"]
    assert stored(tmp_path, kind, None, DAYS, date_format="excel") == ["1952-09-01"]
    assert stored(tmp_path, kind, None, 2012) == ["2012-07-01"]


def test_a_labelled_code_among_dates_is_no_date(tmp_path):
    labels = {"day": {9: "not known"}}
    assert stored(tmp_path, "dta", "%td", DAYS, 9, variable_value_labels=labels) == [DAY, "unreadable"]


@pytest.mark.parametrize("encoding", ["latin-1", "latin_1", "ISO-8859-15", "windows-1252", "cp1252"])
@pytest.mark.parametrize("release", [114, 117, 118])
def test_stata_takes_pythons_names_of_encodings(tmp_path, encoding, release):
    pd.DataFrame({"unit": ["Zürich"]}).to_stata(tmp_path / "a.dta", version=release)
    sheet = read_sheet(tmp_path / "a.dta", file_options=FileOptions(encoding=encoding))
    assert sheet.column("unit").tolist() == ["Zürich"]
