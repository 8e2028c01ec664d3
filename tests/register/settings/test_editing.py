import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.errors import InputError
from register.settings import load_settings
from register.settings.editing import edit_settings

BY_HAND = """\
# Agreed with the steering group.
name: 'North # East'
extract: extract.csv

columns:
    case: id
    source: source
    unit: site  # not the ward

# The ward only since 2020.
sources:
- lab  # cytogenetics
- {name: ward, aliases: [010, 1e3, no]}
- scan  # the last

# Never change this.
simulated: TRUE
target: 0.90
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / "register.yaml").write_text(BY_HAND)
    return tmp_path / "register.yaml"


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_only_the_line_of_the_setting_changes(file, newline):
    file.write_bytes(BY_HAND.replace("\n", newline).encode())
    edit_settings(file, {"columns.unit": "town"})
    assert file.read_bytes() == BY_HAND.replace("unit: site", "unit: town").replace("\n", newline).encode()


def test_the_comments_of_what_is_taken_out_stay_in_their_order(file):
    ward = {"name": "ward", "aliases": ["010", "1e3", "no"]}
    edit_settings(file, {"columns.unit": None, "sources": ["lab", ward], "supplementary": ["scan"]})
    settings = load_settings(file)
    assert (settings.columns.unit, settings.source_names, settings.supplementary[0].name) == (
        None,
        ("lab", "ward"),
        "scan",
    )
    comments = [line.partition("# ")[2] for line in file.read_text().splitlines() if "# " in line]
    assert comments == [line.partition("# ")[2] for line in BY_HAND.splitlines() if "# " in line]


AWKWARD = ["no", "001", "1", "1.10", "null", "~", "a: b", "#x", "[a]", "*a", "<<", "a\u00a0b", "2024-01-01", "a\nb"]


@given(st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["Cs", "Cc", "Z"]), min_size=1))
def test_any_text_is_read_back_as_that_text(tmp_path_factory, text):
    file = tmp_path_factory.mktemp("any") / "register.yaml"
    file.write_text(BY_HAND)
    edit_settings(file, {"labels.spontaneous": [text], "exclude": {text: ["x"]}, "report.contact": text})
    settings, text = load_settings(file), text.replace("\u00a0", " ")
    assert (settings.labels.spontaneous, list(settings.exclude), settings.report.contact) == ((text,), [text], text)


def test_a_change_that_would_be_a_mistake_leaves_the_file(file):
    with pytest.raises(InputError, match="`sources` needs two or more"):
        edit_settings(file, {"sources": ["lab"]})
    assert file.read_text() == BY_HAND


def test_one_of_two_mistakes_can_be_mended(file):
    file.write_text("name: R\nextract: a.csv\nsources: [a, b]\n")
    edit_settings(file, {"columns.case": "id"})
    edit_settings(file, {"columns.source": "who"})
    assert load_settings(file).columns.case == "id"


def test_a_value_that_two_keys_share_is_not_changed_for_both(file):
    text = BY_HAND + "exclude: &same {status: [a]}\ninclude: *same\n"
    file.write_text(text)
    with pytest.raises(InputError, match="could not be changed alone"):
        edit_settings(file, {"exclude.status": ["b"]})
    assert file.read_text() == text


def test_the_file_keeps_its_permissions(file):
    file.chmod(0o640)
    edit_settings(file, {"name": "South"})
    assert file.stat().st_mode & 0o777 == 0o640
