import pytest

from tests.processes import files_under, free_port


@pytest.mark.parametrize(
    ("file", "content", "period", "said"),
    [
        ("extract.csv", None, "all", ["extract.csv"]),
        ("extract.csv", "", "all", ["extract.csv", "empty"]),
        (
            "extract.csv",
            "case_id,source,label,hospital,outcome\na,lab,spontaneous,North,live\n",
            "all",
            ["born", "received"],
        ),
        ("register.yaml", "name: [unclosed\nsources: x\n", "all", ["register.yaml", "line"]),
        ("extract.csv", None, "autumn", ["extract.csv", "autumn"]),
        ("other.txt", "", "2019Q1", ["2019Q1", "no cases"]),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(shell, register, file, content, period, said):
    if content is None:
        (register.parent / file).unlink()
    else:
        (register.parent / file).write_text(content)
    before = files_under(register.parent)
    done = shell.run("ascertain", "audit", register, "--period", period, code=2)
    assert [words for words in said if words not in done.stderr] == []
    assert "Traceback" not in done.stderr
    assert (done.stdout, files_under(register.parent)) == ("", before)


@pytest.mark.server
def test_an_unreachable_prefect_server_is_named_without_its_password(shell, register):
    address = f"127.0.0.1:{free_port()}/api"
    nowhere = shell.setting(PREFECT_API_URL=f"http://audit:hunter2@{address}")
    done = nowhere.run("ascertain", "audit", register, "--period", "all", code=2)
    assert f"http://{address} does not answer" in done.stderr
    assert "hunter2" not in done.stderr
    assert not (register.parent / "audits").exists()


@pytest.mark.parametrize("command", ["check", "audit"])
def test_mistakes_in_the_settings_and_the_extract_are_told_together(shell, register, command):
    register.write_text(register.read_text().replace("born", "birth") + "metod: eurocat\nlevel: 95\n")
    told = shell.run("ascertain", command, register, code=2).stderr
    assert [words for words in ("metod", "level", "birth") if words not in told] == []
