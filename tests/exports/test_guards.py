"""What a file does not settle is refused with its cause, and what only looks odd is read as it is."""

import json
import random
from datetime import date, timedelta

import pandas as pd
import pytest

from estimation.errors import InputError
from intake.capture_tables import read_tables
from intake.extract import read_extract
from intake.guess.start import start_register
from intake.summary import summary_of
from register.counting import build_cases
from register.file_options import FileOptions
from register.settings import load_settings
from tests.exports.shapes import Register
from tests.exports.test_files import FILES
from tests.registers import write_register

SOURCES = ["lab", "clinic", "ward"]


def cases(size=120, **more):
    """Each of `more` gives a column's value from the row's number."""
    register = Register.simulate(1, size, 3)
    rows = [register.marks(places, SOURCES) for _, places, _, _ in register.cases]
    return pd.DataFrame([{name: value(n) for name, value in more.items()} | row for n, row in enumerate(rows)])


def table(**counts):
    found = cases().value_counts().reset_index()
    return found[SOURCES].assign(**{name: value(found["count"]) for name, value in counts.items()})


def day(number):
    return date(2023, 1, 1) + timedelta(number * 37 % 365)


@pytest.fixture
def init(tmp_path):
    def start(frame):
        frame.to_csv(tmp_path / "export.csv", index=False)
        return start_register(tmp_path / "export.csv", tmp_path / "started.yaml", FileOptions(), None, date(2025, 1, 1))

    return start


@pytest.fixture
def read(tmp_path):
    def with_settings(frame, **settings):
        frame.to_csv(tmp_path / "export.csv", index=False)
        usual = {"extract": "export.csv", "layout": "cases", "columns": {}, "sources": SOURCES, "strata": []}
        loaded = load_settings(write_register(tmp_path, [], **usual | settings))
        return summary_of(read_extract(loaded), loaded)

    return with_settings


def grave(started):
    return " ".join(doubt.message for doubt in started.guess.doubts if doubt.grave)


def test_two_columns_that_could_be_the_counts_are_named(init):
    frame = table(men=lambda count: count // 2, women=lambda count: count - count // 2)
    with pytest.raises(InputError, match=r'"men" or "women" may hold counts.*--count-column'):
        read_tables(frame)
    started = init(frame)
    assert started.read is None and "columns.count" in grave(started)


@pytest.mark.parametrize("heading", ["", "weight"])
def test_counts_under_no_heading_or_as_weights(init, tmp_path, heading):
    assert init(table(**{heading: lambda count: count})).read.cases == 120
    assert read_tables(tmp_path / "export.csv").tables[0][1].found == 120


def test_an_identifier_that_repeats_for_no_visible_reason_is_named(init, read):
    frame = cases(patient_id=lambda n: 500 + n % 100)
    with pytest.raises(InputError, match=r'"patient_id" looks like an identifier.*--case-column'):
        read_tables(frame)
    with pytest.raises(InputError, match=r'"patient_id" looks like an identifier.*columns.case'):
        read(frame)
    assert init(frame).read is None
    assert read_tables(frame, case_column=["patient_id"]).tables[0][1].found == 100
    assert read_tables(frame, ignore_columns=["patient_id"]).tables[0][1].found == 120
    assert read(frame, ignore_columns=["patient_id"]).cases == 120


def test_rows_to_be_joined_need_their_identifiers():
    with pytest.raises(InputError, match=r'no usable identifier in "id" on line 1\b'):
        read_tables(cases(id=lambda n: n or ""), case_column=["id"])


@pytest.mark.parametrize("second", ["Sequence number", "kasvain", "registration_id"])
def test_a_patient_whose_rows_are_whole_cases_is_several(init, second):
    patient = {"patient_id": lambda n: 500 + n - (n % 8 == 7)}
    number = {second: lambda n: f"R{n}" if second.endswith("id") else 1 + (n % 8 == 7)}
    frame = cases(**patient, **number, incidence=day)
    assert init(frame).read.cases == read_tables(frame).tables[0][1].found == 120


def test_cases_that_all_differ_in_their_dates_are_no_table(read):
    frame = cases(25, onset=day, stay=lambda n: n * 7 % 11 + 2)
    assert read(frame, columns={"date": "onset"}).cases == 25


def test_ticks_beside_a_column_of_sources_describe_the_case():
    frame = cases(case_id=lambda n: n // 2, source=lambda n: "ab"[n % 2])
    with pytest.raises(InputError, match='"source" seems to name the source of each row'):
        read_tables(frame)


@pytest.mark.parametrize(
    ("sources", "others"),
    [
        (["source/lab", "source/gp", "source/ward"], ["signs/a", "signs/b"]),
        (["Found by [Lab]", "Found by [GP]", "Found by [Ward]"], ["Signs [a]", "Signs [b]"]),
        (["in_lab", "in_gp", "in_ward"], ["sepsis"]),
        (SOURCES, ["diabetes", "fever"]),
    ],
)
def test_one_field_of_ticks_among_others(init, sources, others):
    chance = random.Random(1)
    frame = cases(**dict.fromkeys(others, lambda _: chance.randrange(2))).rename(
        columns=dict(zip(SOURCES, sources, strict=True))
    )
    started = init(frame)
    assert list(started.guess.sources) == list(read_tables(frame).sources) == sources
    assert f"not taken for sources: {', '.join(others)}" in " ".join(doubt.message for doubt in started.guess.doubts)


@pytest.mark.parametrize("dated", [["lab"], ["lab", "clinic"]])
def test_sources_that_are_marked_in_different_ways(init, dated):
    frame = cases()
    expected = frame.sum().to_dict()
    for name in dated:
        frame[name] = [day(n) if tick else "" for n, tick in enumerate(frame[name])]
    assert init(frame).read.sources == expected and read_tables(frame).sources == tuple(SOURCES)


def test_two_codes_that_could_each_be_yes_are_not_guessed(init):
    frame = table(count=lambda count: count).replace({name: {1: "A", 0: "B"} for name in SOURCES})
    with pytest.raises(InputError, match="--ticked"):
        read_tables(frame)
    assert "marks: {ticked:" in grave(init(frame))
    assert read_tables(frame, ticked=["A"], unticked=["B"]).tables[0][1] == read_tables(cases()).tables[0][1]


def test_two_fields_that_are_as_likely_are_not_chosen_between():
    frame = cases()
    both = pd.concat([frame.add_prefix("q1___"), frame[::-1].reset_index(drop=True).add_prefix("q2___")], axis=1)
    with pytest.raises(InputError, match=r"the sources could be q1___lab.*or else q2___lab"):
        read_tables(both)


def test_a_list_that_names_an_unknown_source_is_refused_with_its_line(read):
    frame = pd.DataFrame({"case": [1, 2, 3], "by": ["lab; ward", "clinic", "lab; fax"]})
    with pytest.raises(InputError, match="a source that the settings do not list, on line 4"):
        read(frame, columns={"source": "by"})


def test_a_lookup_that_failed_on_every_row_stays_a_source(init):
    started = init(cases(case_id=lambda n: n).assign(ward="#N/A"))
    assert started.guess.sources == tuple(SOURCES) and "#N/A" in grave(started) and " check " in started.command


def test_cases_that_end_decades_ago_are_a_doubt_about_the_dates(init):
    started = init(cases(case_id=lambda n: n, onset=lambda n: day(n).replace(year=1963)))
    assert started.guess.lag_quarters is None and "the cases end in 1963" in grave(started)
    assert any(doubt.setting == "name" for doubt in started.guess.doubts)


def test_dates_in_digits_need_no_known_heading(init):
    started = init(cases(case_id=lambda n: n, pvm=lambda n: f"{day(n):%Y%m%d}"[: 8 if n % 3 else 6]))
    assert (started.read.start.year, started.read.end.year) == (2023, 2023)


def weekly_delays():
    weeks = [date(2023, 1, 2) + timedelta(7 * week) for week in range(30)]
    pairs = [(weeks[week], weeks[week + late]) for week in range(30) for late in range(4) if week + late < 30]
    return pd.DataFrame(pairs, columns=["date", "received"])


@pytest.fixture
def delays(cli, tmp_path):
    def run(frame, *flags):
        frame.to_csv(tmp_path / "list.csv", index=False)
        return cli("delays", tmp_path / "list.csv", "--date", "date", "--received", "received", "--json", *flags)

    return run


@pytest.mark.parametrize("heading", ["total", "kpl"])
def test_delays_finds_counts_under_any_heading(delays, heading):
    frame = weekly_delays().assign(**{heading: lambda rows: 2 + rows.index % 2})
    read = json.loads(delays(frame).out)["read"]
    assert read == {"rows": 114, "cases": 285, "sources": {}, "from": "2023-01-02", "to": "2023-07-24"}
    assert delays(frame.assign(**{f"{heading}s": frame[heading]})).code == 2


def test_delays_counts_a_case_once_by_its_first_receipt(delays):
    first = weekly_delays().rename_axis("case_id").reset_index()
    both = pd.concat([first.assign(received=first["received"].max()), first])
    once, twice = (json.loads(delays(frame).out) for frame in (first, both))
    assert (twice["found"], twice["median"], twice["still_to_come"]) == (114, once["median"], once["still_to_come"])
    assert json.loads(delays(both, "--ignore-columns", "case_id").out)["found"] == 228


def test_redcaps_columns_may_have_been_moved(init):
    frame = pd.read_csv(FILES / "redcap-repeating-follow-up" / "export.csv", dtype=str)
    assert init(frame[frame.columns[::-1]]).read.cases == 73


def test_counts_in_full_width_digits():
    wide = table(count=lambda count: count.astype(str).str.translate({48 + n: 0xFF10 + n for n in range(10)}))
    assert read_tables(wide).tables[0][1].found == 120


def test_a_second_code_among_ticks_and_gaps_is_no_capture(init, tmp_path):
    frame = cases()
    started = init(frame.where(frame == 1, pd.DataFrame({name: [2, 2, ""] * 40 for name in SOURCES})))
    written = load_settings(tmp_path / "started.yaml")
    assert build_cases(read_extract(written), written).table() == read_tables(frame).tables[0][1]
    assert "marks: {unticked: 2}" in grave(started)


def test_a_list_of_names_outweighs_ticks_that_describe_the_case(init):
    chance, frame = random.Random(1), cases()
    lists = [" + ".join(row.index[row == 1]) + " only" * int(row.sum() == 1) for _, row in frame.iterrows()]
    ticks = {name: [chance.randrange(2) for _ in lists] for name in ("died", "icu", "vaccinated")}
    assert init(pd.DataFrame({"vem": lists} | ticks)).read.sources == frame.sum().to_dict()


def test_a_file_of_populations_without_rows_is_refused(read, tmp_path):
    (tmp_path / "people.csv").write_text("year,population\n")
    with pytest.raises(InputError, match="headings but no rows"):
        read(cases(onset=day), columns={"date": "onset"}, population={"file": "people.csv"})
