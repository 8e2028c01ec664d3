from datetime import date, timedelta

import pytest

from expectations.validation import check_quality
from intake.extract import read_extract
from register.settings import load_settings
from tests.registers import COLUMNS, row, write_register


@pytest.mark.parametrize(
    ("name", "rows", "lines"),
    [
        ("case_has_spontaneous", [row("a", "lab", "solicited")], (5,)),
        ("solicited_after_spontaneous", [row("a", "lab"), row("a", "ward", "solicited", received="2025-03-01")], (6,)),
        (
            "spontaneous_before_solicited",
            [
                row("a", "lab"),
                row("a", "ward", "solicited", received="2025-04-13"),
                row("a", "ward", received="2025-05-13"),
                row("a", "scan", received="2025-05-13"),
            ],
            (7,),
        ),
        ("rows_unique", [row("a", "lab"), row("a", "lab")], (6,)),
        ("unit_consistent", [row("a", "lab"), row("a", "ward", unit="South")], (5, 6)),
        ("unit_present", [row("a", "lab", unit="")], (5,)),
        ("date_consistent", [row("a", "lab"), row("a", "ward", born="2024-02-13")], (5, 6)),
        ("date_present", [row("a", "lab", born="")], (5,)),
        ("attribute_consistent", [row("a", "lab"), row("a", "ward", outcome="dead")], (5, 6)),
        ("attribute_present", [row("a", "lab", outcome="")], (5,)),
    ],
)
def test_each_doubt_is_one_warning_on_its_lines(failures, name, rows, lines):
    failed = failures(*rows)
    assert list(failed) == [name]
    assert (failed[name].severity, failed[name].unexpected, failed[name].lines) == ("warning", 1, lines)


def test_a_value_on_one_of_a_cases_rows_is_enough(failures):
    assert failures(row("a", "lab"), row("a", "ward", unit="", born="", outcome="")) == {}


def test_a_source_that_only_answers_requests_has_no_captures(failures):
    failed = failures(row("clean", "fax", "solicited"), sources=["lab", "ward", "scan", "fax"])
    assert list(failed) == ["source_has_captures"]
    assert "from fax" in failed["source_has_captures"].message


def test_a_case_from_after_its_source_retired(failures):
    sources = [{"name": "lab", "until": "2025-03-31"}, "ward", "scan"]
    failed = failures(row("a", "lab", born="2025-04-01"), row("b", "lab", born="2025-03-31"), sources=sources)
    assert failed["source_in_service"].lines == (5,)


def test_an_extract_without_labels_is_warned_of(failures):
    columns = {role: name for role, name in COLUMNS.items() if role != "label"}
    assert list(failures(columns=columns)) == ["labels_present"]


def quarter_rows(month, solicited, received):
    """Sixty cases that the lab reported, and the ward too: `solicited` of them on request."""
    for number in range(60):
        case, born = f"{month}-{number}", f"2025-{month:02}-13"
        yield row(case, "lab", born=born, received=born)
        yield row(case, "ward", "solicited" if number < solicited else "spontaneous", born=born, received=received)


@pytest.mark.parametrize(("solicited", "jumps"), [(0, True), (24, False), (58, True)])
def test_a_jump_in_the_share_of_solicited_notifications(failures, solicited, jumps):
    later = row("late", "lab", born="2025-12-13", received="2025-12-13")
    failed = failures(*quarter_rows(5, 30, "2025-06-13"), *quarter_rows(8, solicited, "2025-09-13"), later)
    assert list(failed) == (["solicited_share_steady"] if jumps else [])
    assert all("ward from 50% in 2025Q2" in check.message for check in failed.values())


def test_requests_that_have_not_gone_out_yet_are_no_jump(failures):
    assert failures(*quarter_rows(5, 30, "2025-08-13"), *quarter_rows(8, 0, "2025-08-20")) == {}


def early(days, cases=1):
    received = date(2025, 2, 13) - timedelta(days)
    return [row(f"early-{case}", "lab", received=received.isoformat()) for case in range(cases)]


@pytest.mark.parametrize(
    ("heading", "rows", "settings", "warned"),
    [
        ("diagnosed", early(90), {}, 0),
        ("diagnosed", early(91, cases=9), {}, 9),
        ("diagnosed", early(91), {"quality": {"max_days_early": 91}}, 0),
        ("diagnosed", [row("a", "lab"), row("a", "ward", born="", received="2024-02-13")], {}, 1),
        ("diagnosed", [row("a", "lab", born="2025", received="2025-01-02")], {}, 0),
        ("born", early(250), {}, 0),
        ("born", early(355), {}, 1),
        ("born", early(1), {"quality": {"max_days_early": 0}}, 1),
        ("date_of_death", early(900), {}, 0),
        ("pvm", early(150, cases=9), {}, 0),
        ("pvm", early(355, cases=9), {}, 9),
    ],
)
def test_receipt_long_before_the_date_is_warned_of_unless_natural(tmp_path, heading, rows, settings, warned):
    file = write_register(tmp_path, rows, columns=COLUMNS | {"date": heading}, **settings)
    extract = tmp_path / "extract.csv"
    extract.write_text(extract.read_text().replace("born", heading))
    settings = load_settings(file)
    checks = {check.name: check for check in check_quality(read_extract(settings), settings).checks}
    assert (checks["received_after_date"].unexpected, checks["received_after_date"].severity) == (warned, "warning")
