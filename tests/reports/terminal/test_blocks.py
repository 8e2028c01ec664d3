import pytest

from estimation.result import Interval
from reports.terminal.blocks import Heading, Table, as_html, as_text
from reports.terminal.sensitivity import STEPS, bar

HOSTILE = "<b>\x1b[2J\r\u202e"


def blocks(text):
    return [Heading(text), text, Table((text, "n"), [(text, "1"), (text,)])]


def test_control_characters_never_reach_the_terminal():
    text = as_text(blocks(HOSTILE))
    assert text.replace("\n", "").isprintable()
    assert text.count(r"<b>\x1b[2J\r\u202e") == 5


def test_markup_stays_text_in_a_notebook():
    html = as_html(blocks(HOSTILE))
    assert "<b>" not in html
    assert html.count("&lt;b&gt;") == 5


def test_columns_line_up_with_wide_letters_and_a_remark_does_not_widen_them():
    table = Table(("name", "n", "m"), [("東京都", "5", "10"), ("Ely", "a long remark")])
    assert as_text([table]).splitlines() == ["  name    n   m", "  東京都  5  10", "  Ely     a long remark"]


@pytest.mark.parametrize(
    ("interval", "marks"),
    [
        (Interval(0.5, 0.25, 1.0), {"[": 0.25, "o": 0.5, "]": 1}),
        (Interval(0.75, None, 0.9), {"<": 0, "o": 0.75, "]": 0.9}),
    ],
)
def test_a_bar_is_drawn_to_scale(interval, marks):
    assert {mark: bar(interval).index(mark) / STEPS for mark in marks} == marks
