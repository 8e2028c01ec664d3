"""Lines, ragged rows, quotes, headings and encodings."""

import csv
import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.errors import InputError
from intake.formats import splitting
from intake.formats.any_file import read_sheet
from intake.formats.batches import Block, texts
from intake.sheets import limits
from tests.intake.extract.registers import note_codes, read_text, refusal

LONG = "".join(f"{number},a,x\n" for number in range(5000))


def test_lines_count_as_an_editor_counts_them(tmp_path):
    text = 'sep=,\nTitle\n\nid,source,remark\n1,a,"two\nlines"\n\n2,b,\r\n3,a,"x\r\n\r\ny"\n4,b,z\n'
    assert read_text(tmp_path, text).rows["line"].tolist() == [5, 8, 9, 12]


def test_lines_stay_exact_far_down_a_file(tmp_path):
    rows = read_text(tmp_path, f'id,source,remark\n{LONG}\n,,\n{LONG}p,a,"two\nlines"\n{LONG}q,zz,\n').rows
    assert rows["line"][[4999, 5000, 10000, 10001, 15001]].tolist() == [5001, 5004, 10004, 10006, 15006]


@given(
    rows=st.lists(st.lists(st.text('ab1 ,;"\n\r', max_size=3), min_size=3, max_size=3), max_size=30),
    repeats=st.integers(1, 70),
    ending=st.sampled_from(["\n", "\r\n"]),
)
def test_cells_and_lines_match_what_python_csv_wrote(tmp_path_factory, rows, repeats, ending):
    rows = [[f"k{number}", *row] for number, row in enumerate(row for row in rows for _ in range(repeats))]
    text, lines, line = f"id,p,q,r{ending}", [], 2
    for row in rows:
        buffer = io.StringIO(newline="")
        csv.writer(buffer).writerow(row)
        written = buffer.getvalue()[:-2] + ending
        lines.append(line)
        text, line = text + written, line + len(written.splitlines())
    file = tmp_path_factory.mktemp("csv") / "a.csv"
    file.write_bytes(text.encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(splitting, "BATCH_ROWS", 64)
        sheet = read_sheet(file, ["id", "p", "q", "r"])
    assert sheet.lines.tolist() == lines
    assert [sheet.column(heading).tolist() for heading in "pqr"] == [
        [row[n].strip() for row in rows] for n in (1, 2, 3)
    ]


ODD_CELLS = [
    "a",
    "",
    " ",
    '"x\ny"',
    '"x\r\ny"',
    '"p,q"',
    '"x\n\ny"',
    '"a""b"',
    '5"',
    '"o',
    '"x"y',
    ' "k"',
    '"\n"',
    '" "',
]


def test_arrow_and_python_csv_agree_on_odd_lines():
    def split(text):
        """The first stretch always goes to Python's csv, so `text` is read by it or, after 64 lines, by Arrow."""
        try:
            batches = list(splitting.split_lines(iter(text.splitlines(keepends=True)), ",", "a.csv"))
        except InputError:
            return None, False
        rows = [(line, texts(row)) for batch in batches for line, row in zip(batch.lines, batch.rows, strict=True)]
        return [(line % 64, row) for line, row in rows if any(row)], isinstance(batches[-1], Block)

    chance, by_arrow = random.Random(1), 0
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(splitting, "BATCH_ROWS", 64)
        for _ in range(300):
            text = "".join(",".join(chance.choices(ODD_CELLS, [20, 8, *[1] * 12], k=3)) + "\n" for _ in range(3))
            rows, fast = split("\n" * 64 + text)
            assert rows == split(text)[0]
            by_arrow += fast
    assert by_arrow > 100


@pytest.mark.parametrize("before", ["", LONG], ids=["at the top", "far down"])
@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("7,a,Smith, John\n8,b,x\n", "more cells"),
        ("7,Smith, John,\n8,b,\n", "more cells"),
        ("7,Smith\n8,b,\n", "fewer cells"),
        ('7,a,"Smith\n8,b,x\n', "quotation mark"),
        ('7,a,"Smith\n8,b,x\n9,b,y"\n', "quotation mark"),
        ('7,a,"Smith\n8,b,"x"\n9,b,y\n', "quotation mark"),
    ],
)
def test_a_row_that_could_be_misread_is_refused_by_its_line(tmp_path, before, rows, cause):
    message = refusal(read_text, tmp_path, f"id,source,name\n6,a,x\n{before}{rows}")
    assert cause in message and f"line {before.count(chr(10)) + 3}" in message and "Smith" not in message


def test_a_quote_inside_a_cell_is_text(tmp_path):
    assert len(read_text(tmp_path, 'id,source,size\n1,a,5" long\n2,b,"Big" one\n3,a,2" wide\n').rows) == 3


def test_empty_last_cells_may_be_left_out_by_the_whole_file(tmp_path):
    read = read_text(tmp_path, "id,source,unit\n1,a,X\n2,b\n3,a,X\n", columns={"unit": "unit"})
    assert read.rows["unit"].isna().tolist() == [False, True, False] and note_codes(read) == ["short_rows"]


def test_a_heading_twice_matters_only_if_it_is_needed(tmp_path):
    assert "more than one column" in refusal(read_text, tmp_path, "id,source,Source \n1,a,b\n")
    assert len(read_text(tmp_path, "id,source,note,note\n1,a,b,c\n").rows) == 1


def test_every_missing_column_is_named_with_the_nearest(tmp_path):
    text = "id,sourse,hospital_name\n1,a,X\n2,a,X\n"
    message = refusal(read_text, tmp_path, text, columns={"unit": "hospital"}, strata=["sex"])
    assert all(part in message for part in ('Did you mean "sourse"', 'Did you mean "hospital_name"', '"sex"'))


@pytest.mark.parametrize(
    "text",
    ["P17,Ann Smith,1980-02-03,a\n", "P1701,Ann,Smith,a\nP1702,Bo,Lee,a\n", "P1701,Ann,Smith,b\nP1702,Bo,Lee,a\n"],
)
def test_a_first_row_of_patient_data_is_never_shown_as_headings(tmp_path, text):
    message = refusal(read_text, tmp_path, text)
    assert "no row of headings" in message and "Smith" not in message and "P17" not in message


def test_the_line_of_the_headings_can_be_given(tmp_path):
    assert read_text(tmp_path, "id,source\nold,a\nid,source\n1,b\n", header_line=3).rows["line"].tolist() == [4]


@pytest.mark.parametrize("first", ["Total anomalous venous return", "TOTAL1", "ALL"])
def test_a_last_row_that_only_resembles_totals_is_kept(tmp_path, first):
    assert len(read_text(tmp_path, f"diagnosis,id,source\nx,1,a\n{first},2,b\n").rows) == 2


@pytest.mark.parametrize(
    ("unit", "encoding"), [("Szpital Miejski w Białymstoku", "cp1250"), ("Городская больница", "cp1251")]
)
def test_other_code_pages_are_told_by_the_settings_names_or_given(tmp_path, unit, encoding):
    content = f"id,source,unit\n1,a,{unit}\n".encode(encoding)
    for keys in ({"units": [unit]}, {"encoding": encoding}):
        assert read_text(tmp_path, content, columns={"unit": "unit"}, **keys).rows["unit"].tolist() == [unit]


def test_a_guessed_code_page_is_noted(tmp_path):
    read = read_text(tmp_path, "id,source,unit\n1,a,Zürich\n".encode("cp1252"), columns={"unit": "unit"})
    assert read.rows["unit"].tolist() == ["Zürich"] and note_codes(read) == ["encoding_guessed"]


def test_two_encodings_in_one_file_are_refused(tmp_path):
    content = "id,source,unit\n1,a,Zürich\n".encode() + "2,b,Zürich\n".encode("cp1252")
    assert "line 3" in refusal(read_text, tmp_path, content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\n,,\n", "empty"),
        (b"id,source\n", "no rows"),
        (b"<html><table>", "not a table"),
        (b"\x1f\x8b\x08", "Unpack"),
    ],
)
def test_what_is_no_extract_is_refused(tmp_path, content, cause):
    assert cause in refusal(read_text, tmp_path, content)


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MAX_ROWS", "rows"), ("MAX_COLUMNS", "columns"), ("MAX_FILE_BYTES", "GB"), ("MAX_LINE_CHARACTERS", "characters")],
)
def test_each_limit_is_held(tmp_path, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 2)
    assert cause in refusal(read_text, tmp_path, "id,source,c\n1,a,\n2,a,\n3,a,\n")
