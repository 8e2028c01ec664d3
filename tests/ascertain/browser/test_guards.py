"""Who gets in, and what the pages may touch."""

import pytest

from ascertain.browser.serving import PAGES
from intake.sheets import limits
from register.settings import load_settings
from tests.ascertain.browser.conftest import TOKEN, words
from tests.audits import published
from tests.processes import files_under
from tests.registers import random_rows, row, write_register

TABLE = b"id,lab,gp\n1,1,0\n2,1,1\n3,0,1\n4,1,1\n"


@pytest.mark.parametrize("given", [{}, {"token": "guess"}, {"token": "é"}, {"token": ""}])
def test_nothing_answers_without_the_token(stranger, given):
    asked = [*((page.method, base + page.path) for page in PAGES for base in ("", "/demo")), ("GET", "/page.js")]
    assert {stranger.request(*request, params=given, content=TABLE).status_code for request in asked} == {403}
    assert files_under(stranger.folder) == {}


def test_the_token_becomes_a_cookie_that_no_script_or_other_site_gets(stranger):
    response = stranger.get("/", params={"token": TOKEN}, follow_redirects=False)
    assert response.headers["location"] == "/"
    assert {"httponly", "samesite=strict"} <= set(response.headers["set-cookie"].lower().split("; "))
    assert "no-store" in stranger.get("/").raise_for_status().headers["cache-control"]


@pytest.mark.parametrize(
    "headers", [{"host": "other.example"}, {"origin": "http://other.example"}, {"origin": "http://127.0.0.1:1"}]
)
def test_another_site_is_refused_even_with_the_cookie(tab, headers):
    headers = headers | {"cookie": f"ascertain-{tab.base_url.port}={TOKEN}"}
    assert tab.post("/drop", params={"name": "a.csv"}, content=TABLE, headers=headers).status_code == 403
    assert files_under(tab.folder) == {}


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("../up.csv", "up.csv"),
        ("C:\\Users\\me\\März 2026.csv", "März 2026.csv"),
        (".hidden.csv", "hidden.csv"),
        ("register.yaml", "register.yaml.dat"),
        ("a*[1].csv", "a__1_.csv"),
        ("NUL.csv", "_NUL.csv"),
    ],
)
def test_a_dropped_file_lands_in_the_folder_whatever_its_name(tab, tmp_path, name, kept):
    tab.drop(name, TABLE).raise_for_status()
    assert {file.as_posix() for file in files_under(tmp_path)} == {f"register/{kept}", "register/register.yaml"}
    assert load_settings(tab.folder / "register.yaml").extract == (kept,)


def test_an_extract_is_never_overwritten_nor_kept_twice(tab):
    later = TABLE + b"5,1,0\n"
    for content in (TABLE, later, later):
        tab.drop("export.csv", content).raise_for_status()
    assert {file.name: file.read_bytes() for file in tab.folder.glob("*.csv")} == {
        "export.csv": TABLE,
        "export-2.csv": later,
    }


def test_a_file_past_the_limit_is_refused_by_its_size_alone(tab):
    refusal = tab.drop("huge.csv", b"", size=limits.MAX_FILE_BYTES + 1)
    assert (refusal.status_code, "huge.csv: it is over 20 GB" in words(refusal)) == (400, True)
    assert list(tab.folder.iterdir()) == []


def test_a_file_that_does_not_say_its_size_is_refused_at_the_limit(tab, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 20)
    assert "huge.csv: it is over" in words(tab.drop("huge.csv", iter([TABLE])))
    assert list(tab.folder.iterdir()) == []


@pytest.mark.parametrize("name", ["../outside.csv", "link.csv", "register.yaml"])
def test_only_an_extract_inside_the_folder_can_be_picked(tab, tmp_path, name):
    (tmp_path / "outside.csv").write_bytes(TABLE)
    (tab.folder / "link.csv").symlink_to(tmp_path / "outside.csv")
    assert "not in the folder" in words(tab.post("/pick", data={"extract": name}))
    assert not (tab.folder / "register.yaml").exists()


@pytest.mark.parametrize(
    "setting",
    [
        {"extract": "../outside.csv"},
        {"extract": "links/*.csv"},
        {"output": "../audits"},
        {"report": {"logo": "../outside.csv"}},
        {"report": {"translations": "links"}},
        {"requests": {"log": "../outside.csv"}},
    ],
)
def test_settings_that_lead_out_of_the_folder_are_refused(tab, tmp_path, setting):
    write_register(tab.folder, [row("1", "lab")], **setting)
    (tmp_path / "outside.csv").write_bytes(TABLE)
    (tab.folder / "links").mkdir()
    (tab.folder / "links" / "a.csv").symlink_to(tmp_path / "outside.csv")
    for response in (*map(tab.get, ("/questions", "/checks", "/runs", "/send")), tab.post("/audit")):
        assert "leads out of" in words(response)
    assert tab.warm.requests == []


def test_settings_that_are_a_link_to_elsewhere_are_neither_read_nor_replaced(tab, tmp_path):
    (tab.folder / "register.yaml").symlink_to(write_register(tmp_path / "elsewhere", random_rows()))
    (tab.folder / "export.csv").write_bytes(TABLE)
    for response in (tab.get("/"), tab.post("/pick", data={"extract": "export.csv", "afresh": "yes"})):
        assert ("leads out of" in words(response), "Made-up" in response.text) == (True, False)
    assert (tab.folder / "register.yaml").is_symlink()


def test_the_demo_is_not_written_through_a_link(tab, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tab.folder / "demo-reports").symlink_to(tmp_path / "elsewhere")
    assert ("leads out of" in words(tab.post("/try")), files_under(tmp_path / "elsewhere")) == (True, {})


def test_a_file_that_arrives_in_part_is_not_taken(tab):
    assert "only a part of it arrived" in words(tab.drop("export.csv", TABLE, size=len(TABLE) + 1))
    assert list(tab.folder.iterdir()) == []


def test_only_the_files_of_runs_are_served_and_they_run_no_script(tab):
    run = published(write_register(tab.folder, random_rows(), output="."))
    report = tab.get(f"/reports/all/{run.name}/index.html")
    assert (report.content, "script-src" in report.headers["content-security-policy"]) == (b"page", False)
    for name in ("extract.csv", "register.yaml", f"all/{run.name}/..%2F..%2Fextract.csv", "a%00.html"):
        assert tab.get(f"/reports/{name}").status_code == 404


def test_no_setting_can_be_reached_but_through_a_question(tab, register):
    before = register.read_bytes()
    refusal = tab.post("/questions", data={"question": "extract.query", "answer": "SELECT 1"})
    assert (refusal.status_code, register.read_bytes()) == (400, before)
    tab.answer("What is the register called?", "x\nextract: {query: SELECT 1, url_env: DB}")
    assert load_settings(register).extract == ("extract.csv",)


def test_a_rare_value_is_on_no_page_whichever_column_is_chosen(tab):
    slipped = [row("PATIENT-X", "Edna Slip", "Edna Slip", "Edna Slip", outcome="Edna Slip")] * 4
    write_register(tab.folder, [*random_rows(), *slipped])
    pages = [tab.get("/questions"), tab.get("/checks")]
    pages += [tab.answer("Which column is the hospital?", "None of them")]
    pages += [tab.answer("Which column identifies the case?", "hospital")]
    pages += [tab.answer("Which column says who told", "case_id"), tab.get("/checks"), tab.get("/audit")]
    assert [found for page in pages for found in ("Edna", "PATIENT") if found in page.text] == []
    assert load_settings(tab.folder / "register.yaml").columns.source == "case_id"


def test_text_from_a_file_stays_text(tab):
    mark = "<img src=x onerror=a()>{{7*7}}"
    rows = [f"{number},{source},{mark}" for number in range(100, 130) for source in (mark, "gp")]
    pages = [tab.drop("<b>.csv", "\n".join([f"case_id,source,site {mark}", *rows]).encode()), tab.get("/checks")]
    assert mark in words(pages[0])
    assert not any("<img" in page.text or "<b>" in page.text for page in pages)


def test_a_registers_own_templates_do_not_reach_the_pages(tab):
    write_register(tab.folder, random_rows(), report={"templates": "own"})
    (tab.folder / "own").mkdir()
    (tab.folder / "own" / "style.css").write_text("/* of our own */")
    assert "of our own" not in tab.get("/questions").raise_for_status().text
