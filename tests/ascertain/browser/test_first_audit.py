"""From an extract to a run."""

import gzip

import pytest

from register.settings import load_settings
from runs.stored import list_runs
from tests.ascertain.browser.clicking import REDCAP
from tests.ascertain.browser.conftest import words
from tests.registers import HEADER, random_rows, row, write_register

# Ten cases at the laboratory alone, six on the ward alone, four in both, and three that the scan found when asked.
ROWS = [
    *(row(f"L{number:03}", "lab", "A") for number in range(14)),
    *(row(f"L{number:03}", "ward", "A", "South") for number in range(10, 20)),
    *(row(f"L{number:03}", "scan", "B") for number in range(3)),
]


def csv_of(rows, header=HEADER):
    return "\n".join(",".join(cells) for cells in (header, *rows)).encode()


def test_a_dropped_extract_gets_the_settings_that_init_writes(tab, cli):
    page = words(tab.drop("export.csv", csv_of(ROWS)))
    assert "Rows 27 Cases 20" in page
    assert all(count in page for count in ("lab 14", "ward 10", "scan 3"))
    cli("init", tab.folder / "export.csv", "--out", tab.folder / "by-command.yaml")
    assert (tab.folder / "register.yaml").read_text() == (tab.folder / "by-command.yaml").read_text()


def test_each_answer_reaches_the_settings_and_every_comment_stays(tab):
    tab.drop("export.csv", csv_of(ROWS))
    file = tab.folder / "register.yaml"
    file.write_text(file.read_text() + "seed: 7  # for the record\n")
    comments = [line.partition("# ")[2] for line in file.read_text().splitlines() if "# " in line]
    tab.answer("What is the register called?", "North: 2025")
    tab.answer("Which column is the hospital?", "None of them")
    tab.answer("Could “scan” hear", "No, only of some")
    tab.answer("code “B”", "Sent unasked")
    tab.answer("code “A”", "Sent when the register asked")
    tab.answer("Which column dates the case?", "born")
    tab.answer("Which column says when the register got", "received")
    tab.answer("How many days", "120")
    settings = load_settings(file)
    assert (settings.name, settings.columns.unit, settings.source_names) == ("North: 2025", None, ("lab", "ward"))
    assert (settings.labels.spontaneous, settings.labels.solicited) == (("B",), ("A",))
    assert (settings.supplementary[0].name, settings.requests.after_days, settings.seed) == ("scan", 120, 7)
    assert [line.partition("# ")[2] for line in file.read_text().splitlines() if "# " in line] == comments


def test_the_counts_follow_an_answer(tab):
    rows = [(*cells, "ruled out" if cells[0] < "L005" else "confirmed") for cells in ROWS]
    assert "Cases 20" in words(tab.drop("export.csv", csv_of(rows, (*HEADER, "status"))))
    assert "Cases 15" in words(tab.answer("Leave out the cases", "Yes, they are no cases"))
    assert "Cases 20" in words(tab.answer("Leave out the cases", "No, count them"))


def test_a_doubt_that_stops_the_reading_is_settled_by_a_choice(tab):
    marks = ["A,B", "B,A", "A,A", "B,B"] * 5
    table = "\n".join(["record_id,lab,gp", *(f"{1000 + number},{cells}" for number, cells in enumerate(marks))])
    tab.drop("export.csv", (table + "\n2000,A,B").encode())
    assert "lab 11 gp 10" in words(tab.answer("Which code means that the source had the case?", "a"))
    assert "lab 10 gp 11" in words(tab.answer("Which code means that the source had the case?", "b"))


def test_a_source_keeps_its_aliases_when_it_moves(tab):
    scan = {"name": "scan", "aliases": ["ultrasound"]}
    file = write_register(tab.folder, random_rows(), sources=["lab", "ward", scan])
    tab.answer("Could “scan” hear", "No, only of some")
    assert load_settings(file).supplementary[0].aliases == ("ultrasound",)


def test_the_hospitals_and_the_unasked_cases_follow_their_answers(tab):
    tab.drop("export.csv", csv_of(ROWS))
    tab.answer("code “A”", "Sent when the register asked")
    page = words(tab.answer("code “B”", "Sent unasked"))
    assert all(counts in page for counts in ("lab 14 0", "ward 10 0", "scan 3 3", "Hospitals 2"))
    assert "Hospitals 0" in words(tab.answer("Which column is the hospital?", "None of them"))


def test_a_doubt_goes_once_it_is_answered(tab):
    assert "only a guess" in words(tab.drop("export.csv", csv_of(ROWS)))
    assert "only a guess" not in words(tab.answer("What is the register called?", "North"))


def test_a_redcap_checkbox_gets_a_name_which_it_keeps_when_it_moves(tab):
    tab.drop("export.csv", REDCAP.read_bytes())
    assert "Laboratory 45 source___2 35" in words(tab.answer("What is “source___1” called?", "Laboratory"))
    assert "Laboratory only some cases 45" in words(tab.answer("Could “Laboratory” hear", "No, only of some"))
    tab.answer("What is “source___1” called?", "")
    assert load_settings(tab.folder / "register.yaml").supplementary[0].name == "source___1"


def test_a_misspelt_source_is_joined_to_the_right_one_and_parted_again(tab):
    rows = [row(f"N{number}", name) for name in ("laboratory", "ward") for number in range(100, 130)]
    tab.drop("export.csv", csv_of([*rows, *(row(f"N{number}", "labratory") for number in range(200, 203))]))
    assert "laboratory 33 " in words(tab.answer("Could “labratory” hear", "It is “laboratory”, spelt otherwise"))
    assert "laboratory 30 " in words(tab.answer("Could “labratory” hear", "Yes, of any case"))
    assert load_settings(tab.folder / "register.yaml").all_sources[0].aliases == ()


def test_another_column_of_sources_brings_its_own(tab, register):
    tab.answer("Which column is the hospital?", "None of them")
    tab.answer("Which column says who told", "hospital")
    assert "passed the quality checks" in words(tab.answer("holds none of the sources", "Yes: North, South"))
    assert load_settings(register).source_names == ("North", "South")


def test_a_column_that_is_no_source_is_left_out_by_a_choice(tab):
    tab.drop("export.csv", REDCAP.read_bytes())
    tab.answer("What is “source___1” called?", "Laboratory")
    tab.answer("Which columns are the sources?", "source___1, source___2")
    assert load_settings(tab.folder / "register.yaml").source_names == ("Laboratory", "source___2")


def test_a_file_that_cannot_be_read_is_tried_again_with_its_options(tab):
    assert "Say how to read export.csv" in words(tab.drop("export.csv", b"PK\x03\x04broken"))
    (tab.folder / "export.csv").write_bytes(b"Exported,on,Monday\nid,lab,gp\n11,1,0\n12,1,1\n13,0,1\n")
    assert "must be a whole number" in words(tab.post("/pick", data={"extract": "export.csv", "header_line": "two"}))
    assert "Cases 3" in words(tab.post("/pick", data={"extract": "export.csv", "header_line": "2"}))


@pytest.mark.parametrize("path", ["/questions", "/checks", "/audit", "/demo/"])
def test_without_an_extract_each_step_leads_to_the_first(tab, path):
    assert tab.get(path).url.path == "/"


def test_a_fault_of_ours_in_an_audit_is_shown_without_its_data(tab, register):
    name = "Edna Slip"
    tab.warm.audit = lambda *_: {}[name]
    tab.post("/audit", data={"period": "all"})
    page = words(tab.after_the_job("/audit"))
    assert ("KeyError" in page, "Edna" in page, "Run the audit" in page) == (True, False, True)


def test_an_answer_that_the_settings_cannot_take_is_refused_beside_its_question(tab, register):
    tab.answer("Could “scan” hear", "No, only of some")
    before = register.read_bytes()
    page = words(tab.answer("Could “lab” hear", "No, only of some"))
    assert "This answer was not saved. `sources` needs two or more" in page
    assert register.read_bytes() == before


def test_a_failed_check_shows_its_lines_and_remedy_and_a_new_source_becomes_a_question(tab):
    write_register(tab.folder, [row(f"N{number}", name) for name in ("lab", "ward", "post") for number in range(3)])
    page = words(tab.get("/checks"))
    assert all(text in page for text in ("failed a quality check", "extract.csv: 8–10", "What to do."))
    assert "passed the quality checks" in words(tab.answer("Could “post” hear", "Yes, of any case"))


@pytest.mark.parametrize(
    "content", [b"", b"PK\x03\x04broken", gzip.compress(b"a,b")[:-6], b"other,headings\n1,2\n"], ids=range(4)
)
def test_a_bad_file_gets_the_commands_message_and_loses_no_answer(tab, register, cli, content):
    before = register.read_bytes()
    page = tab.drop("next.csv", content)
    said = cli("check", register, "--extract", tab.folder / "next.csv")
    assert (page.status_code, said.code, register.read_bytes()) == (400, 2, before)
    assert " ".join(said.err.split()) in words(page)


def test_an_extract_with_a_renamed_column_is_taken_anyway_and_the_column_chosen_again(tab, register):
    renamed = csv_of(random_rows(), [name.replace("hospital", "site") for name in HEADER])
    assert "Take it anyway" in words(tab.drop("next.csv", renamed))
    assert 'no column "hospital"' in words(tab.post("/pick", data={"extract": "next.csv", "anyway": "yes"}))
    assert "Hospitals 2" in words(tab.answer("Which column is the hospital?", "site"))
    assert (load_settings(register).extract, load_settings(register).name) == (("next.csv",), "Made-up Register")


def test_starting_afresh_keeps_the_old_settings_beside_the_new(tab, register):
    before = register.read_bytes()
    assert "Start afresh with other.csv" in words(tab.drop("other.csv", b"id,a,b\n1,1,0\n2,1,1\n3,0,1\n"))
    tab.post("/pick", data={"extract": "other.csv", "afresh": "yes"})
    assert load_settings(register).source_names == ("a", "b")
    assert [file.read_bytes() for file in tab.folder.glob("register-before-*.yaml")] == [before]


@pytest.mark.parametrize(
    ("settings", "extract", "read"),
    [
        ({}, ("later.csv",), "Cases 3"),
        ({"extract_mode": "incremental"}, ("extract.csv", "later.csv"), "Cases 23"),
        ({"extract": "*.csv", "extract_mode": "snapshot"}, ("*.csv",), "Cases 3"),
    ],
)
def test_next_quarters_extract_is_taken_as_the_settings_take_extracts(tab, settings, extract, read):
    file = write_register(tab.folder, ROWS, labels={"spontaneous": "A", "solicited": "B"}, **settings)
    assert f"{read} " in words(tab.drop("later.csv", csv_of([row(f"N{number}", "lab") for number in range(3)])))
    assert load_settings(file).extract == extract


def test_a_bad_file_is_not_left_where_a_pattern_would_find_it(tab):
    write_register(tab.folder, ROWS, extract="*.csv", extract_mode="snapshot")
    assert tab.drop("later.csv", b"other,headings\n1,2\n").status_code == 400
    assert not (tab.folder / "later.csv").exists()


def test_a_second_click_starts_no_second_audit_and_the_settings_hold_still(tab, register):
    tab.warm.may_end.clear()
    before = register.read_bytes()
    for _ in range(2):
        assert "goes on if you close this tab" in words(tab.post("/audit", data={"period": "2025Q4"}))
    assert "An audit is running" in words(tab.answer("Could “scan” hear", "No, only of some"))
    tab.warm.may_end.set()
    page = words(tab.after_the_job("/audit"))
    assert "Open the report" in page
    assert "ascertain audit register.yaml --period 2025Q4" in page
    assert (len(tab.warm.requests), len(list_runs(tab.folder / "audits")), register.read_bytes()) == (1, 1, before)


def test_the_period_offered_is_the_last_with_cases_and_no_mistyped_year(tab):
    write_register(tab.folder, [*random_rows(year=2012), row("X", "lab", born="2021-01-13")])
    assert '<option value="2012Q4" selected>' in tab.get("/audit").text


def test_an_audit_that_a_check_stops_points_to_the_checks(tab):
    write_register(tab.folder, [*random_rows(), row("", "lab")])
    tab.post("/audit", data={"period": "all"})
    assert "no estimate was published" in words(tab.after_the_job("/audit"))


def test_the_demo_says_that_it_is_simulated_and_leaves_the_folders_register_alone(tab, register):
    before = register.read_bytes()
    assert "Simulated data." in words(tab.post("/try"))
    tab.answer("What is the register called?", "Tried", base="/demo")
    assert "ascertain · Tried" in tab.post("/try").text
    assert register.read_bytes() == before
