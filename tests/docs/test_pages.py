"""What can be checked of the manual without running it."""

import re
import shlex
from importlib import import_module

import pytest
import yaml

from ascertain.cli import COMMANDS, build_parser
from expectations.errors import ERRORS
from expectations.warnings import WARNINGS
from register.settings import load_settings
from tests.docs.pages import PAGES, blocks, commands
from tests.processes import ROOT

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
LEAST_SETTINGS = {
    "name": "Example",
    "extract": "extract.csv",
    "columns": {"case": "case_id", "source": "source", "date": "lmp_date", "unit": "hospital"},
    "sources": ["lab", "ward", "scan"],
}


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_quality_check_is_in_the_manual():
    page = (ROOT / "docs" / "quality.md").read_text(encoding="utf-8")
    assert [rule.name for rule in (*ERRORS, *WARNINGS) if f"`{rule.name}`" not in page] == []


def test_every_command_in_the_manual_is_one_that_exists():
    parser, shown = build_parser(), [arguments for page in PAGES for arguments, _ in commands(page)]
    assert all(parser.parse_args(arguments).handler for arguments in shown)
    assert {arguments[0] for arguments in shown} == set(COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_examples_that_parse(cli, command):
    shown = cli(command, "--help").out
    examples = import_module(f"ascertain.commands.{command}").EXAMPLES
    assert examples
    for example in examples:
        assert example in shown
        assert build_parser().parse_args(shlex.split(example.partition(" > ")[0])[1:]).handler


@pytest.mark.parametrize(
    "fragment", [block for page in PAGES for block in blocks(page, "yaml")], ids=lambda text: text.split(":")[0]
)
def test_settings_in_the_manual_load(tmp_path, fragment):
    given = yaml.safe_load(fragment)
    rest = {key: value for key, value in LEAST_SETTINGS.items() if key not in given}
    if "layout" in given:
        rest.pop("columns", None)
    (tmp_path / "register.yaml").write_text(fragment + (yaml.safe_dump(rest) if rest else ""), encoding="utf-8")
    assert set(given) <= load_settings(tmp_path / "register.yaml").model_fields_set
