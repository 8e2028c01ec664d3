import hashlib

from intake.extract import read_extract
from intake.files import extract_files
from tests.intake.extract.registers import note_codes, refusal, settings_for


def settings_with(folder, files, **keys):
    for name, rows in files.items():
        (folder / name).write_text(f"id,source,day\n{rows}")
    usual = {"extract": "*.csv", "columns": {"case": "id", "source": "source", "date": "day"}}
    return settings_for(folder, **usual | {"sources": ["a", "b"], "strata": []} | keys)


def test_a_snapshot_is_the_last_file_by_name_with_numbers_as_numbers(tmp_path):
    settings = settings_with(
        tmp_path, dict.fromkeys(["e9.csv", "e10.csv", "~$e11.csv"], "1,a,\n"), extract_mode="snapshot"
    )
    assert extract_files(settings) == [tmp_path / "e10.csv"]
    [file] = read_extract(settings).files
    assert (file.name, file.rows) == ("e10.csv", 1)
    assert file.sha256 == hashlib.sha256((tmp_path / "e10.csv").read_bytes()).hexdigest()


def test_several_files_need_a_mode(tmp_path):
    assert "extract_mode" in refusal(extract_files, settings_with(tmp_path, {"1.csv": "", "2.csv": ""}))


def test_a_missing_file_is_named(tmp_path):
    assert "~gone.csv" in refusal(extract_files, settings_with(tmp_path, {}, extract="~gone.csv"))


def test_brackets_in_a_name_or_folder_are_no_glob(tmp_path):
    (folder := tmp_path / "audit [new]").mkdir()
    for extract in ("e[1].csv", "*.csv"):
        assert extract_files(settings_with(folder, {"e[1].csv": ""}, extract=extract)) == [folder / "e[1].csv"]


def test_rows_count_once_across_files_but_stay_repeated_within_one(tmp_path):
    files = {"1.csv": "1,a,2024-01-13\n2,a,\n2,a,\n", "2.csv": "", "3.csv": "1,A,13/01/2024\n1,b,\n"}
    read = read_extract(settings_with(tmp_path, files, extract_mode="incremental"))
    assert list(zip(read.rows["file"], read.rows["line"], strict=True)) == [
        ("1.csv", 3),
        ("1.csv", 4),
        ("3.csv", 2),
        ("3.csv", 3),
    ]
    assert note_codes(read) == ["repeated_across_files"]


def test_the_problems_of_all_files_come_in_one_message(tmp_path):
    settings = settings_with(
        tmp_path, {"1.csv": "1,a,b,c\n", "2.csv": "1,a,\n"}, extract_mode="incremental", strata="sex"
    )
    message = refusal(read_extract, settings)
    assert "1.csv: there are more cells" in message and '2.csv: there is no column "sex"' in message
