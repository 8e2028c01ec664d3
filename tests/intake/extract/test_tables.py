"""What `estimate` reads."""

import subprocess
import sys

import pandas as pd
import pytest

from intake.capture_tables import read_tables
from tests.intake.extract.registers import note_codes, refusal


@pytest.fixture
def read(tmp_path):
    def tables(text, **keys):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        return read_tables(tmp_path / "a.csv", **keys)

    return tables


def counts(tables):
    return tables.tables[0][1].counts


@pytest.mark.parametrize(
    "count",
    ["1296", "1,296", "1.296", "1 296", "1\u202f296", "1'296", "1296.0", "1296,00", "1,296.0", "1.296,00", "1.296e+03"],
)
def test_spellings_of_a_count(read, count):
    assert counts(read(f"a;b;count\n1;1;222\n1;0;{count}\n0;1;310\n")) == (0, 310, 1296, 222)


def test_three_zeros_are_thousands_or_decimals_by_the_whole_column(read):
    assert counts(read("a,b,count\n1,1,12.000\n1,0,7\n")) == (0, 0, 7, 12000)
    assert counts(read("a,b,count\n1,1,12.000\n1,0,1296.000\n")) == (0, 0, 1296, 12)
    assert "thousands or decimals" in refusal(read, "a,b,count\n1,1,12.000\n1,0,7.000\n")


@pytest.mark.parametrize("count", ["-3", "2.5", "", "<5", "1,29", "0.125", "1.23E+05", "inf", "9" * 30])
def test_what_is_no_count_is_refused_by_its_line(read, count):
    assert "line 3" in refusal(read, f"a;b;count\n1;1;222\n1;0;{count}\n0;1;310\n")


def test_the_count_of_the_empty_pattern_may_be_left_open(read):
    assert counts(read("a,b,count\n0,0,?\n1,0,5\n")) == (0, 0, 5, 0)


@pytest.mark.parametrize("foot", ["Total,,15", ",,15", "9,10,15", "Summe:,,15", "Total of all hospitals,,15"])
def test_a_row_of_totals_is_left_out(read, foot):
    tables = read(f"a,b,count\n1,1,4\n1,0,5\n0,1,6\n{foot}\n")
    assert counts(tables) == (0, 6, 5, 4) and note_codes(tables) == ["totals_row"]


def test_a_stratum_that_sums_the_others_is_left_out(read):
    text = "sex,a,b,count\nm,1,1,4\nm,1,0,1\nf,1,1,2\nAll,1,1,6\nAll,1,0,"
    assert counts(read(text + "1")) == (0, 0, 1, 6)
    assert counts(read(text + "2")) == (0, 0, 3, 12)


def test_sums_under_rows_of_cases_are_left_out(read):
    assert counts(read("a,b\n1,1\n1,0\n1,1\n3,2\n")) == (0, 0, 1, 2)


def test_identifiers_and_strata_are_not_taken_for_sources(read):
    tables = read("id,A,B,male,sex, COUNT \n1,1,0,1,M,3\n2,x,1,0,F,4\n3,0,1,,F,5\n", by=["Male"])
    assert (tables.sources, tables.count) == (("A", "B"), "COUNT")
    assert [(stratum, table.found) for stratum, table in tables.tables] == [
        ({}, 12),
        ({"male": "0"}, 4),
        ({"male": "1"}, 3),
        ({"male": "unknown"}, 5),
    ]
    assert "id, sex" in tables.notes[0].message


def test_an_attribute_of_yes_and_no_is_left_out_and_one_of_digits_pointed_out(read):
    tables = read("a,b,severe,male,count\n1,0,yes,1,3\n1,1,no,0,4\n")
    assert tables.sources == ("a", "b", "male") and note_codes(tables) == ["columns_left_out", "doubtful_source"]


def test_a_remark_that_is_the_same_on_every_row_is_no_source(read):
    assert read("a,b,remark\nyes,no,checked\nno,yes,checked\n").sources == ("a", "b")


def test_row_numbers_from_zero_are_no_source(read):
    assert read("row,a,b,count\n0,1,0,5\n1,0,1,9\n2,1,1,4\n").sources == ("a", "b")


def test_sources_come_in_the_order_given(read):
    tables = read("a,b,c,count\n1,0,1,3\n0,0,1,2\n", sources=["B", "a"])
    assert tables.sources == ("b", "a") and counts(tables) == (2, 3, 0, 0)


def test_counts_under_another_heading_are_never_taken_for_cases(read):
    assert counts(read("a,b,Freq\n1,1,4\n1,0,9\n0,1,6\n")) == (0, 6, 9, 4)
    text = "a,b,babies\n1,1,4\n1,0,9\n0,1,6\n"
    assert counts(read(text)) == counts(read(text, count="babies")) == (0, 6, 9, 4)
    assert "--count-column" in refusal(
        read, "a,b,c,boys,girls\n1,1,0,4,2\n1,0,0,9,7\n0,1,0,6,8\n0,0,1,5,5\n1,0,1,3,2\n"
    )


@pytest.mark.parametrize("cell", ["2", "maybe", ""])
def test_a_slip_in_a_source_is_refused_and_does_not_drop_the_source(read, cell):
    assert "line 3" in refusal(read, f"a,b,c,count\n1,1,1,4\n1,0,{cell},5\n0,1,0,6\n")


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        ("a,count\n1,4\n", {}, "only one source"),
        ("1,0,45\n0,1,30\n1,1,9\n", {}, "no row of headings"),
        ("a,a,b,count\n1,0,1,4\n", {}, "more than one column"),
        ("a,b,count\n1,0,0\n", {}, "every count is 0"),
        ("a,b\n1,0\n", {"sources": ["a", "A"]}, "named twice"),
        ("a,b,sex\n1,0,m\n", {"by": ["sx"]}, 'Did you mean "sex"'),
        (",".join("abcdefghijklmnop") + "\n" + ",".join("1" * 16), {}, "at most 15"),
    ],
)
def test_tables_that_cannot_be_used(read, text, keys, cause):
    assert cause in refusal(read, text, **keys)


def test_a_data_frame_with_any_types():
    frame = pd.DataFrame(
        {0: [True, False], "b": pd.array([1, 1], "Int64"), "c": [0.0, 1.0], "count": [2.0, 3.0], "d": [[1], {}]}
    )
    tables = read_tables(frame)
    assert tables.sources == ("0", "b", "c") and counts(tables) == (0, 0, 0, 3, 0, 0, 2, 0)


def test_a_fraction_in_a_data_frame_is_not_read_as_thousands():
    assert "whole number" in refusal(read_tables, pd.DataFrame({"a": [1, 0], "b": [1, 1], "count": [2.125, 3]}))


def test_reading_a_csv_imports_nothing_heavy(tmp_path):
    (tmp_path / "a.csv").write_text("a,b\n1,1\n")
    script = "import sys, intake.capture_tables as t; t.read_tables(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", script, tmp_path / "a.csv"], capture_output=True, text=True, check=True
    )
    assert not {"pydantic", "yaml", "python_calamine", "pyreadstat", "sqlalchemy", "scipy"} & set(
        modules.stdout.split()
    )


@pytest.mark.parametrize(("yes", "no"), [("x", ""), ("1", "0")])
@pytest.mark.parametrize(
    "table",
    [
        "{m}m total,,,62\n{f}f total,,,6\nGrand total,,,68\n",
        "Total,,,68\n{m}{f}",
        "Total,,,68\n{m}Subtotal,,,62\n{f}Subtotal,,,6\n",
    ],
)
def test_subtotals_and_a_total_on_top_are_not_cases_found_otherwise(read, table, yes, no):
    rows = "{0},{yes},{no},{1}\n{0},{no},{yes},{2}\n{0},{yes},{yes},{3}\n"
    men, women = rows.format("m", 30, 20, 12, yes=yes, no=no), rows.format("f", 3, 2, 1, yes=yes, no=no)
    tables = read("sex,a,b,count\n" + table.format(m=men, f=women))
    assert counts(tables) == (0, 22, 33, 13) and "totals_row" in note_codes(tables)


def test_a_diagnosis_with_the_word_total_is_kept(read):
    assert counts(read("kind,a,b,count\ntotal loss,1,0,3\ntotal loss,0,0,2\npartial,1,1,5\n")) == (2, 0, 3, 5)
