"""Whatever the file holds, the reader gives a result or an InputError."""

from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.errors import InputError
from intake.capture_tables import read_tables
from intake.extract import read_extract
from intake.formats.any_file import read_sheet
from intake.guess.start import start_register
from intake.values.dates import read_dates
from register.counting import build_cases
from register.file_options import FileOptions
from tests.intake.extract.registers import NOTIFICATIONS, settings_for
from tests.intake.extract.test_dates import column
from tests.intake.extract.writers import WRITERS

HEADINGS = ["id", "source", "a", "b", "count", "label", "unit", "day", "sex"]
CELLS = (
    "|||0|0|1|1|1|x|a|a|b|b|2|12.0|1.000|1,296|-1|1E+20|NA|Total|spontaneous|solicited|S|R|01/02/2024|13/02/2024|2024-01-01"
    '|999924|45000|"|""| |\t|é|²|٣|\x1b|\ufeff|id|source|count|unknown|(3 rows)'
)
cells = st.sampled_from(CELLS.split("|")) | st.text(max_size=4)


@st.composite
def tables(draw):
    """Rows near enough to an extract to get past the first checks, with a few cells and rows spoilt."""
    sound = [["1", "a", "1", "0", "3", "S", "U", "13/02/2024", "m"], ["2", "b", "1", "1", "5", "R", "V", "", "2"]]
    rows = [list(HEADINGS), *(list(sound[number % 2]) for number in range(draw(st.integers(0, 5))))]
    for row, place, cell in draw(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 8), cells), max_size=8)):
        rows[-1 - row % len(rows)][place] = cell
    for place, row in draw(st.lists(st.tuples(st.integers(0, 6), st.lists(cells, max_size=10)), max_size=1)):
        rows.insert(place, row)
    delimiter, encoding = draw(st.sampled_from(",;\t")), draw(st.sampled_from(["utf-8", "utf-16", "cp1252"]))
    return "\n".join(map(delimiter.join, rows)).encode(encoding, "replace")


@settings(max_examples=60)
@given(content=tables() | st.binary(max_size=60), layout=st.sampled_from(["notifications", "cases", "table"]))
def test_no_text_file_ends_in_a_traceback(tmp_path_factory, content, layout):
    folder = tmp_path_factory.mktemp("any")
    (folder / "extract.csv").write_bytes(content)
    columns = {"case": "id", "source": "source", "label": "label", "unit": "unit", "date": "day"}
    labels = {"spontaneous": "S", "solicited": "R"}
    register = settings_for(folder, layout=layout, columns=columns, sources=["a", "b"], labels=labels, strata="sex")
    with suppress(InputError):
        read = read_extract(register)
        assert len(read.rows) == len(read.attributes) and read.rows["line"].is_monotonic_increasing
        build_cases(read, register)
    with suppress(InputError):
        whole, *strata = (table.found for _, table in read_tables(folder / "extract.csv", by=["sex"]).tables)
        assert whole == sum(strata)
    with suppress(InputError):
        start_register(folder / "extract.csv", folder / "new.yaml", FileOptions(), None, date(2025, 1, 1))
        assert (folder / "new.yaml").exists()


@pytest.fixture(
    scope="module", params=["extract.xlsx", "extract.xls", "extract.parquet", "stata-14.dta", "extract.sav"]
)
def saved(request, tmp_path_factory):
    file = tmp_path_factory.mktemp("saved") / request.param
    WRITERS[request.param](NOTIFICATIONS[:20], file)
    return file, file.read_bytes()


@settings(max_examples=15)
@given(changes=st.lists(st.tuples(st.integers(0, 10**6), st.integers(0, 255)), min_size=1, max_size=4))
def test_no_damaged_file_ends_in_a_traceback(saved, changes):
    file, content = saved[0], bytearray(saved[1])
    for place, byte in changes:
        content[place % len(content)] = byte
    file.write_bytes(content)
    with suppress(InputError):
        sheet = read_sheet(file)
        assert all(len(cells) == len(sheet) for cells in sheet.cells.values())


@given(
    st.lists(st.from_regex(r"[0-9]{0,8}([-/. T:qQ]|mar|,)?[0-9]{0,3}[-/. :]?[0-9]{0,5}", fullmatch=True), min_size=1)
)
def test_no_date_ends_in_a_traceback(texts):
    with suppress(InputError):
        [dates] = read_dates([column(*texts)])
        assert len(dates.days) == len(texts)
