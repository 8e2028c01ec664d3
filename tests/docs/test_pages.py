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
from tests.docs.pages import PAGES, blocks, commands, links, name_of
from tests.processes import ROOT

each_page = pytest.mark.parametrize("page", PAGES, ids=name_of)
LEAST_SETTINGS = {
    "name": "Example",
    "extract": "extract.csv",
    "columns": {"case": "case_id", "source": "source", "date": "lmp_date", "unit": "hospital"},
    "sources": ["lab", "ward", "scan"],
}
STATISTICS = re.compile(
    r"\b(?:[AB]IC|Bayes\w*|Bonferroni|bootstrap|deviance|heterogeneity|Laplace|likelihood|log-linear|odds|p-value"
    r"|Poisson|posterior|quantile|standard (?:deviation|error)|variance)s?\b",
    re.IGNORECASE,
)


def analysts_path():
    """The README, and every page in its table for the analyst."""
    readme = PAGES[0]
    table = re.search(
        r"\*\*For the register's analyst.*?\n\n(\|.*?)\n\n", readme.read_text(encoding="utf-8"), re.DOTALL
    )
    pages = [file for file, _ in links(table[1], readme)]
    assert {"tutorial.md", "send-reports.md"} <= {page.name for page in pages}
    return [readme, *pages]


@each_page
def test_links_lead_somewhere(page):
    for file, anchor in links(page.read_text(encoding="utf-8"), page):
        assert file.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [name for name in map(name_of, PAGES[1:]) if f"({name})" not in readme] == []


@each_page
def test_source_files_that_a_page_names_exist(page):
    named = re.findall(r"`(\w+/[\w/]+\.py)`", page.read_text(encoding="utf-8"))
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_pages_that_the_source_names_exist():
    folders = [package.parent for package in ROOT.glob("*/__init__.py")]
    files = [ROOT / "prefect.yaml", *(file for folder in folders for file in folder.rglob("*.py"))]
    named = {name for file in files for name in re.findall(r"docs/[\w/-]+\.md", file.read_text(encoding="utf-8"))}
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_the_analysts_path_is_under_6000_words():
    assert sum(len(page.read_text(encoding="utf-8").split()) for page in analysts_path()) < 6000


def test_the_analysts_path_needs_no_statistics():
    found = {name_of(page): STATISTICS.findall(page.read_text(encoding="utf-8")) for page in analysts_path()}
    assert {name: words for name, words in found.items() if words} == {}


def test_every_quality_check_is_in_the_manual():
    page = (ROOT / "docs" / "reference" / "quality.md").read_text(encoding="utf-8")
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
