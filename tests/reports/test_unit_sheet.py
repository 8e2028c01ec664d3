"""One verdict, one action, and nothing that misleads."""

import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from estimation.expected.result import ExpectedCases
from estimation.result import Caveat
from estimation.units.result import FunnelPoint
from reports.charts.unit_bars import BOTTOM
from reports.house_style import HouseStyle
from results.units.result import Action, Alert, Step
from tests.reports.made_up import WHOLE, source
from tests.reports.reading import Page
from tests.reports.test_register_templates import RELEASED
from tests.reports.troubled import (
    DOUBTED,
    FELL,
    LANGUAGES,
    SAMPLE,
    SLOW,
    STOPPED,
    WARNINGS,
    files_of,
    full_unit,
    history,
    html_of,
    troubled_register,
    troubled_unit,
)

BLOCKS = (
    *("title", "style", "header", "kicker", "heading", "replaces", "content", "footer", "answer", "action"),
    *("figures", "sources", "quarters", "funnel", "shares", "trend", "how_to_read"),
)
FIELDS = (
    "unit answer explanation action advice alerts figures comparison_chart sources sources_chart quarters "
    "quarters_chart funnel_chart funnel_position funnel_figures shares trend level small_count"
)


def front(own, language="en", **changes):
    """What is in view: all but the title, the closed detail, and the charts' descriptions."""
    source = html_of(own, language, **changes).decode()
    return Page(re.sub(r"(?s)</summary>.*</details>|<title>.*?</title>", " ", source).encode()).text


def bars(own):
    """The heights of the bars of the chart over time, from left to right."""
    chart = re.search(r'(?s)aria-label="Bar chart of your cases on.*?</svg>', html_of(own).decode())[0]
    boxes = re.findall(r'd="M \S+ (\S+) L \S+ \S+ L \S+ (\S+) L \S+ \S+ z"', chart)
    return [BOTTOM - float(top) for top, bottom in boxes if float(bottom) == BOTTOM]


@pytest.mark.parametrize("language", LANGUAGES)
def test_even_a_unit_with_every_trouble_has_at_most_400_words_in_view(language):
    assert len(front(troubled_unit(), language, **troubled_register()).split()) <= 400


@pytest.mark.parametrize("language", ["en", "de", "fr"])
def test_the_pdf_is_one_side_with_the_detail_on_the_back(language):
    files = files_of(troubled_unit(), HouseStyle(language=language, pdf=True), **troubled_register())
    first, back = (sheet.extract_text() for sheet in PdfReader(io.BytesIO(files["units/unit.pdf"])).pages)
    assert "01632" in first and "Standesamt" not in first and "Standesamt" in back


def test_a_back_too_long_for_one_side_loses_nothing():
    own = full_unit(sources=tuple(source(f"List{number}", 20, 10, 40) for number in range(40)))
    sheets = PdfReader(io.BytesIO(files_of(own, HouseStyle(pdf=True))["units/unit.pdf"])).pages
    assert len(set(re.findall(r"List\d+", " ".join(sheet.extract_text() for sheet in sheets)))) == 40


def test_a_stopped_source_is_the_one_thing_to_do_and_the_front_has_the_rest_in_its_order():
    text = front(full_unit(alerts=(Alert.of("cases_fell"), STOPPED), expected_cases=FELL))
    said = [
        "Cases are dated by: Geburtsdatum",
        "The register has 40 cases from your unit, where we would expect about 90.",
        "still to come (about 6)",
        "cannot see such a loss",
        "Find out why “Labor” is sending nothing unasked. It stopped around April 2025.",
        "Whom to ring: Büro, 01632 960123",
        "Your cases found 40 A year earlier 80 Cases expected about 90 Register’s target 92.5%",
        "It asked you to look into “Sonografie Nord”. The problem is still there.",
    ]
    places = [text.index(words) for words in said]
    assert places == sorted(places)
    assert "80%" not in text and "in line" not in text


def test_a_small_gain_is_not_promised():
    text = front(full_unit(action=Action("Labor", 3.0, True, True)))
    assert "Ask the people behind “Labor”" in text and "fewer than" not in text


@pytest.mark.parametrize("alerts", [(SLOW, DOUBTED), (DOUBTED,), (STOPPED, SLOW, DOUBTED)])
def test_slowness_and_doubted_labels_are_on_the_front_whatever_the_action(alerts):
    text = front(full_unit(alerts=alerts))
    assert ("half take over 1,400 days, against 150 at the other units" in text) == (SLOW in alerts)
    assert "label" in text.lower() and "spontaneous" in text


def test_what_limits_the_figures_is_on_the_front():
    text = front(full_unit(checked=SAMPLE), **troubled_register())
    for words in (
        "provisional",
        "within 150 days",
        "could not be looked for",
        "sample of your records alone",
        "12 of 30",
    ):
        assert words in text


def test_comparisons_that_could_not_be_made_are_named():
    left_out = (Caveat.of("population_lacks_unit", file="births.csv", units=["Ost"], years=[2025]),)
    cases = ExpectedCases(40, 0, ())
    text = front(full_unit(expected_cases=cases), expected_cases=replace(cases, left_out=left_out))
    assert "could not be looked for. Your cases could not be compared with your population." in text


@pytest.mark.parametrize("on_register", [3, 28])
def test_a_samples_small_count_is_left_out(on_register):
    text = front(full_unit(checked=replace(SAMPLE, on_register=on_register, agrees=True)))
    assert "takes in a checked sample" in text and "of 30" not in text


@pytest.mark.parametrize(
    ("agrees", "said"), [(True, "takes in a checked"), (False, "comes from a checked sample alone")]
)
def test_the_registers_sample_is_named(agrees, said):
    page = Page(html_of(full_unit(), estimates=(replace(WHOLE, checked=replace(SAMPLE, agrees=agrees)),)))
    assert f"The whole register’s figure {said}" in page.text


def test_an_alert_about_a_later_time_is_left_to_a_later_report():
    later = Alert.of("source_dropped.stopped", source="Labor", since="2026Q2", stopped=True)
    text = Page(html_of(full_unit(alerts=(later,)))).text
    assert "2026Q2" not in text and "April 2026" not in text and "“Labor”" not in text
    current = full_unit(alerts=(later,), next_step=Step("source_stopped", "Labor", "2026Q2"))
    assert "That is after this report’s period" in front(current)


@pytest.mark.parametrize(
    ("counts", "drawn"),
    [
        ((10, 16, 11, 10, 10, 12, 8, 10), (10, 16, 11, 10, 10, 12, 8, 10)),
        ((10, 16, 11, 10, 7, 4, 2, 4), (26, 21, 11, 6)),
        ((10, 16, 11, 10, 7, 4, 2, 1), (47, 14)),
        ((10, 16, 11, 10, 1, 0, 1, 1), (47,)),
    ],
)
def test_bars_are_true_to_the_counts_and_a_hidden_count_has_none(counts, drawn):
    heights = bars(full_unit(found=sum(counts[4:]), sources=(), shares=(), quarters=history(*counts)))
    assert [height / max(heights) for height in heights] == pytest.approx([n / max(drawn) for n in drawn], abs=0.01)


@pytest.mark.parametrize(
    ("comparison", "share", "position", "shown"),
    [
        ("in line", 0.78, "within", True),
        ("lower", 0.72, "below", True),
        ("higher", 0.88, "far above", True),
        ("lower", 0.78, "within", False),
        ("in line", 0.72, "below", False),
        ("in line", 0.6, "within", False),
    ],
)
def test_the_funnel_is_shown_only_where_it_says_what_the_verdict_does(comparison, share, position, shown):
    own = full_unit(comparison=comparison, funnel=FunnelPoint(40, share, position))
    assert (b"Funnel plot" in html_of(own)) == shown


def test_a_tiny_unit_gets_no_chart_or_table_of_its_own():
    page = Page(html_of(full_unit(found=3, quarters=history(1, 0, 0, 1, 1, 1, 0, 1)), trend=()))
    assert not {"svg", "table"} & set(page.tags)
    assert "Your cases found fewer than 5 A year earlier fewer than 5" in page.text


def test_sources_with_nothing_to_show_share_one_line():
    page = Page(
        html_of(full_unit(sources=(source("Labor", 30, 5, 40), source("Ward", 40, 0, 40), source("Scan", 2, 1, 6))))
    )
    assert "Too few cases to show: Scan." in page.text and "not shown" not in page.text


def with_templates(own, *templates, **changes):
    return Page(files_of(own, HouseStyle(templates=templates), **changes)[own.report])


@pytest.mark.parametrize(
    "names", [{"unit.html"}, {"page.html", "parts.html", "style.css"}, set(dict(RELEASED))], ids=len
)
@pytest.mark.parametrize("own", [full_unit(alerts=(STOPPED,)), full_unit(found=2, sources=(), quarters=())])
def test_copies_of_the_released_templates_still_work(own, names):
    text = with_templates(own, *(each for each in RELEASED if each[0] in names), warnings=WARNINGS).text
    assert ("about 80 of every 100" in text and "used to report" in text) == (own.found == 40)
    assert "One thing to do" in text and "A later audit will give the final figures" in text


@pytest.mark.parametrize("block", BLOCKS)
def test_each_released_block_can_be_replaced_and_no_warning_is_lost(block):
    own = f'{{% extends "builtin/unit.html" %}}{{% block {block} %}}OURS{{% endblock %}}'
    page = with_templates(full_unit(), ("unit.html", own), warnings=WARNINGS, replaces="1")
    assert "OURS" in page.source and page.text.count("A later audit will give the final figures") == 1


def test_each_released_field_is_still_filled():
    own = "".join(f"{{{{ '{field} ' if not page.{field} }}}}" for field in FIELDS.split())
    assert with_templates(full_unit(alerts=(STOPPED,)), ("unit.html", own)).text == ""


def test_a_registers_own_footer_reaches_the_units():
    own = '{% extends "builtin/page.html" %}{% block footer %}OURS{% endblock %}'
    assert "OURS" in with_templates(full_unit(), ("page.html", own)).text
