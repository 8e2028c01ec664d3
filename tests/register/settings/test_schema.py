import json
import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from register.settings import Settings
from register.settings.load import settings_from
from register.settings.schema import settings_schema
from tests.register.settings.examples import LEAST, SHORT_FORMS, USUAL

DOCS = Path(__file__).parents[3] / "docs"
SCHEMA = settings_schema()


def is_valid(text):
    # Through JSON, since an editor takes every key and every date for text.
    return Draft202012Validator(SCHEMA).is_valid(json.loads(json.dumps(yaml.safe_load(text), default=str)))


def test_the_published_schema_is_up_to_date():
    published = json.loads((DOCS / "register.schema.json").read_text(encoding="utf-8"))
    assert published == SCHEMA, "Run: ascertain init --schema > docs/register.schema.json"
    Draft202012Validator.check_schema(published)


@pytest.mark.parametrize(
    "text",
    [LEAST, USUAL, SHORT_FORMS, LEAST.replace("e.csv", "{a: a.csv, b: [b.csv]}") + "link: {keys: [initials, sex]}"],
)
def test_the_schema_takes_what_the_settings_take(text):
    assert is_valid(text)


@pytest.mark.parametrize(
    "more",
    ["stata: [x]", "period: {lag: 1}", "method: eurcat", "level: 95", "strata: [{within: {}}]", "assumptions: {x: 1}"],
)
def test_the_schema_refuses_mistakes(more):
    assert not is_valid(LEAST + more)


def test_the_manual_has_every_top_level_setting():
    page = (DOCS / "reference/settings.md").read_text(encoding="utf-8")
    assert set(Settings.model_fields) <= set(re.findall(r"`(\w+)`", page))


@pytest.mark.parametrize("page", ["reference/settings.md", "reference/extracts.md"])
def test_the_manuals_examples_load(page):
    examples = re.findall(r"```yaml\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)
    for example in examples:
        values = yaml.safe_load(LEAST) | yaml.safe_load(example)
        assert settings_from(values, DOCS / "register.yaml").sources and is_valid(yaml.safe_dump(values))
    assert examples
