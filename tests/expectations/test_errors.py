import json

import pytest

from tests.registers import random_rows, row, write_register


def test_a_clean_extract_fails_no_check(failures):
    assert failures(*random_rows()) == {}


@pytest.mark.parametrize(
    ("faulty", "name"),
    [
        (row("", "lab"), "case_present"),
        (row("1.23E+11", "lab"), "case_present"),
        (row("a", "fax"), "source_known"),
        (row("a", ""), "source_known"),
        (row("a", "lab", "spont."), "label_known"),
        (row("a", "lab", ""), "label_known"),
        (row("a", "lab", born="2025-13-45"), "date_readable"),
        (row("a", "lab", received="soon"), "date_readable"),
    ],
)
def test_each_fault_is_one_error_on_its_line(failures, faulty, name):
    failed = failures(row("b", "lab"), faulty)
    assert list(failed) == [name]
    assert (failed[name].severity, failed[name].unexpected, failed[name].lines) == ("error", 1, (6,))
    assert "line 6 of extract.csv" in failed[name].message


def test_unknown_labels_are_quoted_with_their_lines_and_a_remedy(failures):
    labels = ["spont.", "?", "spont.", "?", "spont.", "?", "spont.", "solicitde"]
    message = failures(*(row(case, "lab", label) for case, label in enumerate(labels)))["label_known"].message
    assert '"spont." on lines 5, 7, 9, 11; "?" on lines 6, 8, 10; a rare value on line 12' in message
    assert '"solicited" for line 12' in message and "solicitde" not in message
    assert "`labels:`" in message


def test_an_error_lists_every_line(failures):
    failed = failures(*[row(f"c{number}", "lab", "?") for number in range(1500)])
    assert failed["label_known"].lines == tuple(range(5, 1505))


def test_a_source_column_full_of_names_is_not_quoted(failures):
    failed = failures(*[row(f"c{number}", f"Surname{number}") for number in range(40)])
    assert "Surname" not in repr(failed)


def test_check_exits_with_3_and_still_prints_its_result(cli, tmp_path):
    faulty = row("PATIENT-X", "lab", "?", born="31 Febtember 1961")
    outcome = cli("check", write_register(tmp_path, [*random_rows(), faulty]), "--json")
    assert outcome.code == 3
    assert json.loads(outcome.out)["quality"]["passed"] is False
    assert "PATIENT" not in outcome.out + outcome.err
    assert "Febtember" not in outcome.out + outcome.err
    assert sorted(file.name for file in tmp_path.iterdir()) == ["extract.csv", "register.yaml"]


@pytest.mark.parametrize(("faulty", "code"), [(2, 0), (3, 3)])
def test_a_setting_allows_a_share_of_faulty_rows(cli, tmp_path, faulty, code):
    rows = [row(f"c{number}", "lab", "?" if number < faulty else "spontaneous") for number in range(100)]
    outcome = cli("check", write_register(tmp_path, rows, quality={"max_set_aside": 0.02}), "--json")
    quality = json.loads(outcome.out)["quality"]
    assert (outcome.code, quality["set_aside"]) == (code, 0 if code else 2)
    assert next(check for check in quality["checks"] if check["name"] == "label_known")["lines"][:2] == [2, 3]
