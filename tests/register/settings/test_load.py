from contextlib import suppress
from dataclasses import fields
from datetime import date
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.errors import InputError
from estimation.options import Options
from register.settings import Settings, load_settings
from register.settings.mistakes import all_keys
from tests.intake.extract.registers import refusal
from tests.register.settings.examples import LEAST, SHORT_FORMS, USUAL


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    file = tmp_path_factory.mktemp("settings") / "register.yaml"

    def loaded(text, **overrides):
        file.write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_settings(file, **overrides)

    return loaded


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_usual_settings_load(load, encoding):
    loaded = load(USUAL.replace("\n", "\r\n").encode(encoding))
    assert [strata.by for strata in loaded.strata] == [("chromosomal",), ("outcome",), ("outcome", "visible")]
    assert loaded.path("x.csv") == loaded.file.parent / "x.csv"


def test_settings_in_a_code_page_are_refused_by_their_line(load):
    assert "line 5: this is not UTF-8" in refusal(load, (LEAST + "units: Zürich").encode("cp1252"))


def test_short_forms(load):
    loaded = load(SHORT_FORMS)
    assert loaded.source_names == ("1", "b") and loaded.sources[1].start == date(2020, 1, 1)
    assert loaded.attribute_names == ("sex", "severity", "outcome")


def test_overrides_are_relative_to_the_working_folder(load):
    loaded = load(LEAST, extract="other.csv", output="out")
    assert (loaded.path(loaded.extract[0]), loaded.path(loaded.output)) == (
        Path.cwd() / "other.csv",
        Path.cwd() / "out",
    )


def test_every_option_of_the_methods_is_a_setting(load):
    assert {field.name for field in fields(Options)} <= set(Settings.model_fields)
    options = load(LEAST + "method: best\ncriterion: bic\nmax_order: 2\nlevel: 0.90\n").options
    assert options == Options("best", level=0.9, criterion="bic", max_order=2)


def test_words_stay_as_they_are_written(load):
    words = [
        "no",
        "ON",
        "001",
        "1.10",
        "NA",
        "None",
        "NULL",
        "1e3",
        "0x1F",
        "1_000",
        "12:30",
        "2024-01-01",
        ".nan",
        "7",
        "1.5",
    ]
    loaded = load(
        LEAST + f"units: [{', '.join(words)}]\nattributes: {{x: {{values: {{01: yes, 1: no}}}}}}\nsimulated: yes"
    )
    assert [unit.name for unit in loaded.units] == words
    assert loaded.attributes["x"].values == {"01": "yes", "1": "no"} and loaded.simulated is True


def test_anchors_and_merges_work(load):
    attributes = load(
        LEAST + "attributes:\n  p: &coded {unknown: 9, bands: [1]}\n  q: {<<: *coded, unknown: 99}"
    ).attributes
    assert (attributes["q"].unknown, attributes["q"].bands) == (("99",), (1,))


def test_every_mistake_comes_in_one_message_with_its_line(load):
    text = (
        "nam: R\nextract: e.csv\ncolumns: {case: id}\nsources: [a, b]\nsupplementary: [A]\nlevel: 95\nseed: 1\nseed: 2"
    )
    problems = [problem.split("register.yaml")[1] for problem in refusal(load, text).splitlines()]
    assert [problem.split(".")[0] for problem in problems] == [
        ": `name` is required",
        ", line 1: `nam` is not a setting",
        ", line 3: `columns",
        ', line 5: The source "A" is in both `sources` and `supplementary`',
        ", line 6: `level` must be less than 1",
        ", line 8: `seed` is given twice, also on line 7",
    ]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("stata: [x]", "Did you mean `strata`?"),
        ("period:\n  quarters: 4\n  lag: 2", "line 7: `period.lag` is not a setting. Did you mean `lag_quarters`?"),
        ("supplementary: [{name: c, form: 2020-01-01}]", "Did you mean `from`?"),
        ("attributes: {values: {band: [1]}}", "Did you mean `bands`?"),
        ("assumptions: {unseen_dependance: 1}", "Did you mean `unseen_dependence`?"),
        ("received: day", "Did you mean `columns.received`?"),
        ("stata:", "is not a setting"),
        ("method: eurcat", "Did you mean eurocat?"),
        ("method: m0\ncriterion: bic", "does not take `criterion`"),
        ("method: fixed\nterms: a:z", "not a source"),
        ("labels: {spontaneous: [S], solicited: [s]}", "both spontaneous and solicited"),
        ("labels: {spontaneous: solicited}", "both spontaneous and solicited"),
        ("supplementary: [{name: c, aliases: [b]}]", "in both"),
        ("supplementary: [{name: c, until: 2020-01-01}]", "need `columns.date`"),
        ("supplementary: [{name: c, until: 2020}]", "must be a date"),
        ("supplementary: [{name: c, until: 0}]", "must be a date"),
        ("strata: [ID]", "is the case column"),
        ("strata: [x, x]", "twice"),
        ("attributes: {x: {bands: [3, 2]}}", "must rise"),
        ("outside_list: {source: a}", "one of the sources in `supplementary`"),
        ("date_format: sometimes", "not a date format"),
        ("encoding: zip", "not a known encoding"),
        ("delimiter: ab", "one character"),
        ("target: .nan", "must be a number"),
        ("\toutput: x", "spaces, not tabs"),
        ('output: "C:\\Users\\x"', "single quotes"),
        ("output: *.csv", "put quotes"),
        ("strata: [a, b\noutput: x", "opens on line 5"),
        ("output: !!python/name:os.getcwd x", "tags are not read"),
        ("---\nname: S", "not valid YAML"),
    ],
)
def test_each_kind_of_mistake(load, more, cause):
    assert cause in refusal(load, LEAST + more)


@pytest.mark.parametrize(
    ("sources", "cause"), [("a", "two or more"), (str(list(range(16))), "at most 15"), ("[a, A]", "twice")]
)
def test_the_number_of_sources(load, sources, cause):
    assert cause in refusal(load, LEAST.replace("[a, b]", sources))


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 100_000,
        "a: &a [*a]",
        "a: &a {<<: *a}",
        "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)),
    ],
    ids=["brackets", "a list in itself", "a merge of itself", "aliases of aliases"],
)
def test_settings_without_end_are_refused(load, text):
    assert "nest too deeply" in refusal(load, text)


@pytest.mark.parametrize(
    "text",
    [
        LEAST + "email: {from: r@example.org, password: Smith}",
        LEAST + "email: Smith",
        LEAST + "pasword: [Smith",
        LEAST.replace("e.csv", "{url: 'postgresql://me:Smith@localhost/r', query: select 1}"),
        "id,name\n1,Smith\n",
        "id,name,remark\n1,Smith,seen: twice\n",
        "1,Smith,seen: twice\n2,Smith,seen: once\n",
    ],
)
def test_a_password_or_an_extract_given_as_settings_is_not_echoed(load, text):
    assert "Smith" not in refusal(load, text)


def test_a_file_that_is_not_there_or_a_folder(tmp_path):
    assert "no such file" in refusal(load_settings, tmp_path / "none.yaml")
    assert "cannot be read" in refusal(load_settings, tmp_path)


KEYS = sorted({(*place, key) for place, key in all_keys(Settings)})
WORDS = st.sampled_from(
    ["a", "b", "id", "", "1e999", "2020-01-01", "lists", "table", "fixed", "a:b", "a@example.org", "~x"]
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | WORDS | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from([k[-1] for k in KEYS]) | WORDS, inner, max_size=3)
    ),
    max_leaves=5,
)


@settings(max_examples=150)
@given(changes=st.lists(st.tuples(st.sampled_from(KEYS), VALUES), min_size=1, max_size=3))
def test_no_value_of_any_key_ends_in_a_traceback(load, changes):
    values = yaml.safe_load(LEAST)
    for (top, *inner), value in changes:
        for key in reversed(inner):
            value = {key: value}
        values[top] = value
    with suppress(InputError):
        assert load(yaml.safe_dump(values)).options.level < 1


@given(
    place=st.integers(0, len(USUAL)),
    inserted=st.text("&*!<>[]{}:,-?|%@`'\"\\#\n \ta0", max_size=6).map(str.encode) | st.binary(max_size=4),
)
def test_no_slip_of_the_pen_ends_in_a_traceback(load, place, inserted):
    with suppress(InputError):
        assert load(USUAL.encode()[:place] + inserted + USUAL.encode()[place:]).sources


def test_more_supplementary_sources_than_a_pattern_holds_are_refused(load):
    assert "at most 60" in refusal(load, LEAST + f"supplementary: {[f's{number}' for number in range(64)]}")
