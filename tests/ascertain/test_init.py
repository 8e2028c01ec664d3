import json
from datetime import date
from pathlib import Path

import pytest

from intake.extract import read_extract
from register.counting import build_cases
from register.period import resolve_period
from register.settings import load_settings
from register.settings.schema import settings_schema
from tests.intake.extract.registers import NOTIFICATIONS, counts_of, expected_counts
from tests.intake.extract.writers import WRITERS


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    NOTIFICATIONS.to_csv("extract.csv", index=False)


@pytest.mark.parametrize("file", ["extract.csv", "extract.xlsx", "extract.sav"])
def test_the_settings_written_read_the_register_with_no_edit(cli, file):
    WRITERS[file](NOTIFICATIONS, Path(file))
    outcome = cli("init", file)
    assert outcome.code == 0 and "ascertain audit register.yaml" in outcome.out
    settings = load_settings("register.yaml")
    assert counts_of(build_cases(read_extract(settings), settings)) == expected_counts()
    assert settings.schedule.login


def test_the_default_period_of_an_old_extract_holds_its_last_year(cli):
    assert "--period 2024Q4" in cli("init", "extract.csv").out
    settings = load_settings("register.yaml")
    period = resolve_period(None, settings, date.today())
    in_2024 = NOTIFICATIONS[NOTIFICATIONS["lmp"] >= date(2024, 1, 1)]["case_id"].nunique()
    assert build_cases(read_extract(settings), settings).during(period).found == in_2024


def test_an_extract_too_new_for_the_default_period_is_audited_whole(cli):
    NOTIFICATIONS.assign(lmp=date.today()).to_csv("extract.csv", index=False)
    assert "--period all" in cli("init", "extract.csv").out


def test_it_never_overwrites(cli):
    Path("register.yaml").write_text("mine")
    outcome = cli("init", "extract.csv")
    assert outcome.code == 2 and "--out" in outcome.err and Path("register.yaml").read_text() == "mine"


def test_the_path_is_relative_to_the_file_written(cli):
    Path("audit").mkdir()
    assert json.loads(cli("init", "extract.csv", "--out", "audit", "--json").out)["guess"]["layout"] == "notifications"
    assert load_settings("audit/register.yaml").extract == ("../extract.csv",)


@pytest.mark.parametrize("text", ["", "name,town\nAnn Smith,Leeds\n", "P17,Ann Smith,lab\nP18,Bo Lee,lab\n"])
def test_nothing_is_written_for_what_is_no_extract(cli, text):
    Path("extract.csv").write_text(text)
    outcome = cli("init", "extract.csv")
    assert outcome.code == 2 and "Smith" not in outcome.err and not Path("register.yaml").exists()


def test_dates_that_could_be_either_way_are_left_to_the_user(cli):
    NOTIFICATIONS.assign(lmp="01/02/2024").to_csv("extract.csv", index=False)
    assert "date_format" in cli("init", "extract.csv").err
    assert load_settings("register.yaml").date_format is None
    assert "date_format" not in cli("init", "extract.csv", "--out", "b.yaml", "--date-format", "day-first").err
    assert load_settings("b.yaml").date_format == "day-first"


def test_awkward_names_survive_the_yaml(cli):
    names = {"lab": "no", "clinic": 'a: [b] #c "d"', "échographie": "001\x1b[2J"}
    NOTIFICATIONS.replace({"source": names}).to_csv("extract.csv", index=False)
    outcome = cli("init", "extract.csv")
    assert set(load_settings("register.yaml").source_names) == set(names.values())
    assert "\x1b" not in outcome.out + outcome.err


def test_it_prints_the_schema(cli):
    assert json.loads(cli("init", "--schema").out) == settings_schema()


def test_a_linked_list_of_one_case_is_a_source_and_any_other_rare_value_is_not(cli):
    rows = ["1,clinic,clinic.csv line 2", "1,club,lists/club.xlsx line 2", "2,clinic,clinic.csv line 3", "3,Jane,"]
    Path("extract.csv").write_text("\n".join(["case_id,source,origin", *rows]))
    assert cli("init", "extract.csv").code == 0
    assert load_settings("register.yaml").source_names == ("clinic", "club")


def test_an_extract_too_small_to_show_its_sources_says_why_they_are_missing(cli):
    Path("extract.csv").write_text("case_id,source\n1,clinic\n1,club\n2,clinic\n")
    outcome = cli("init", "extract.csv")
    assert "List the sources yourself" in " ".join((outcome.out + outcome.err).split())
    assert "clinic" not in Path("register.yaml").read_text(encoding="utf-8")
