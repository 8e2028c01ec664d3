"""A register's own templates, written against release 0.1, whose built-in ones are in `templates_0_1`."""

from pathlib import Path

import pytest

from reports.house_style import HouseStyle
from reports.pages import register_pages
from tests.reports.reading import Page

RELEASED = tuple(
    (file.name, file.read_text(encoding="utf-8")) for file in Path(__file__).with_name("templates_0_1").iterdir()
)
BLOCKS = (
    *("title", "style", "header", "kicker", "heading", "replaces", "content", "footer", "answer", "contents"),
    *("strata", "trend", "units", "attributes", "sources", "indices", "linkage", "sensitivity", "method"),
)
FIELDS = {
    "frame": "register simulated logo contact period truth warnings replaces made",
    "page": "level quality answer strata trend units attributes sources indices linkage choices method",
    "page.answer": "sentence explanation figures verdict verdict_reason beside_eurocat why_they_differ cautions",
    "page.answer.figures[0]": "name text detail",
    "page.strata": "finding chart table sums",
    "page.strata.chart": "height marks description width",
    "page.strata.table": "caption columns rows note short_names short widths columns_left",
    "page.strata.table.rows[0]": "name cells rest notes strong link",
    "page.strata.table.rows[0].cells[0]": "text detail",
    "page.trend": "finding breaks chart table",
    "page.units": "finding alerts table chart funnel_finding funnel sum",
    "page.attributes": "finding effects combinations shares unit_shares",
    "page.sources": "finding table chart overlaps solicited_finding solicited",
    "page.choices": "finding chart methods passages",
    "page.choices.passages[0]": "heading text tables summary",
    "page.method": "name description models caveats unit_model",
}


def with_templates(results, *templates):
    return Page(register_pages(results, HouseStyle(templates=templates))["index.html"])


@pytest.mark.parametrize("names", [{"register.html"}, {"page.html", "parts.html"}, set(dict(RELEASED))], ids=len)
def test_copies_of_the_released_templates_give_the_same_figures(awkward_results, names):
    own = with_templates(awkward_results, *(each for each in RELEASED if each[0] in names))
    built_in = with_templates(awkward_results)
    for caption in ("Beside the EUROCAT procedure", "Completeness by stratum", "Completeness by unit"):
        assert own.tables[caption] == built_in.tables[caption]


def test_the_built_in_page_has_every_table_and_chart_that_the_released_one_had(awkward_results):
    released, built_in = with_templates(awkward_results, *RELEASED), with_templates(awkward_results)
    assert all(rows.items() <= built_in.tables[caption].items() for caption, rows in released.tables.items())
    assert {each for each in released.attributes if each[1] in ("aria-label", "id") and each[0] != "nav"} <= set(
        built_in.attributes
    )


def test_every_block_can_be_added_to(awkward_results):
    blocks = "".join(f"{{% block {name} %}}{{{{ super() }}}}/*own {name}*/{{% endblock %}}" for name in BLOCKS)
    source = with_templates(awkward_results, ("register.html", '{% extends "builtin/register.html" %}' + blocks)).source
    assert [name for name in BLOCKS if f"/*own {name}*/" not in source] == []


def test_an_emptied_block_takes_its_heading_with_it(awkward_results):
    own = '{% extends "builtin/register.html" %}{% block sensitivity %}{% endblock %}'
    assert "Sensitivity" in with_templates(awkward_results).text
    assert "Sensitivity" not in with_templates(awkward_results, ("register.html", own)).text


def test_a_style_for_every_page_reaches_this_one(awkward_results):
    own = '{% extends "builtin/page.html" %}{% block style %}h1 { color: teal; }{% endblock %}'
    assert "h1 { color: teal; }" in with_templates(awkward_results, ("page.html", own)).source


def test_every_field_is_there(awkward_results):
    paths = [f"{holder}.{name}" for holder, names in FIELDS.items() for name in names.split()]
    own = "".join(f"{{% if {path} is undefined %}}{path} {{% endif %}}" for path in [*paths, "page.never_there"])
    assert with_templates(awkward_results, ("register.html", own)).text == "page.never_there"
