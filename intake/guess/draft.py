"""A guess as the text of a commented `register.yaml`."""

import re
import textwrap
from collections.abc import Iterable, Mapping

import yaml

from intake.guess.result import Guess
from register.settings.strata import Window
from register.text import printable

_COMMENT_COLUMN = 34
_LAYOUTS = {
    "notifications": "one row for each notification",
    "cases": "one row for each case, one column for each source",
    "table": "a count for each pattern of sources",
}
_COLUMNS = {
    "case": "the identifier that a case's notifications share",
    "source": "who told the register",
    "label": "spontaneous or solicited",
    "unit": "each unit gets a report",
    "date": "puts a case in a period",
    "received": "when the register got the notification",
    "count": "how many cases a row stands for",
}
_SHAPES = {
    "further_slots": "more sources on the same row",
    "source_separator": "between the sources in one cell",
    "detail_rows": "a row with no source adds details to its case",
    "marks": "how the sources' columns say yes and no",
}
UNUSED = {"notifications": {"count"}, "cases": {"source", "count"}, "table": {"case", "source", "label", "received"}}


def draft(guess: Guess, name: str, extract: str, file_options: Mapping[str, str | int]) -> str:
    """`file_options` holds those settings of how to read the file that were given."""
    window = Window() if guess.lag_quarters is None else Window(lag_quarters=guess.lag_quarters)
    columns = [
        _line(f"  {role}: {_value(guess.columns[role])}" if role in guess.columns else f"  # {role}:", meaning)
        for role, meaning in _COLUMNS.items()
        if role in guess.columns or role not in UNUSED[guess.layout]
    ]
    labels = ", ".join(f"{label}: {_list(guess.labels.get(label, ()))}" for label in ("spontaneous", "solicited"))
    statuses = ", ".join(f"{_scalar(name)}: {_list(values or ['VALUE'])}" for name, values in guess.statuses.items())
    lines = [
        "# Written by `ascertain init` from what the extract looks like. Read each CHECK before trusting a figure.",
        "# Paths are relative to this file. Every setting is described in docs/reference/settings.md.",
        "",
        *_checks(guess, "name"),
        _line(f"name: {_scalar(name)}", "as the reports show it"),
        *_checks(guess, "extract"),
        _line(f"extract: {_scalar(extract)}", "a file, or a glob such as extracts/*.csv"),
        _line(f"layout: {guess.layout}", _LAYOUTS[guess.layout]),
        *(f"{key}: {value if isinstance(value, int) else _scalar(value)}" for key, value in file_options.items()),
        "",
        *_checks(guess, "columns"),
        "columns:",
        *columns,
        *_checks(guess, "marks"),
        *(_line(f"{key}: {_value(value)}", _SHAPES[key]) for key, value in guess.shape.items()),
        "",
        *_checks(guess, "sources"),
        _line("sources:", "those that could hear of any case"),
        *(f"  - {_scalar(source)}" for source in guess.sources),
        _line(f"supplementary: {_list(guess.supplementary)}", "their cases are found, but not modelled"),
        "",
        *_checks(guess, "labels"),
        _line(f"labels: {{{labels}}}", "the register's own codes, beside the two words"),
        *_checks(guess, "requests"),
        _line(
            "# requests: {after_days: 150}"
            if guess.after_days is None
            else f"requests: {{after_days: {guess.after_days}}}",
            "no case is asked for sooner after its date",
        ),
        "",
        *_checks(guess, "exclude"),
        _line(f"# exclude: {{{statuses or 'status: [ruled out]'}}}", "cases to leave out"),
        "",
        *_comment(f"These could be strata too: {', '.join(guess.other_strata)}" if guess.other_strata else ""),
        _line(f"strata: {_list(guess.strata)}", "each value gets an estimate; [[a, b]] crosses two"),
        "",
        *_checks(guess, "period"),
        _line(
            f"period: {{quarters: {window.quarters}, lag_quarters: {window.lag_quarters}}}",
            "its length, and the wait for late notifications",
        ),
        _line("# target: 0.9", "the completeness that the register aims for"),
        _line("output: audits", "where the reports go"),
        _line("schedule: {login: true}", "`ascertain serve` keeps other accounts out"),
    ]
    return "\n".join(lines) + "\n"


def _checks(guess: Guess, setting: str) -> list[str]:
    return [line for doubt in guess.doubts if doubt.setting == setting for line in _comment(f"CHECK: {doubt.message}")]


def _comment(text: str) -> list[str]:
    return textwrap.wrap(printable(text), 110, initial_indent="# ", subsequent_indent="#   ")


def _line(setting: str, comment: str) -> str:
    return f"{setting:<{_COMMENT_COLUMN}}  # {comment}"


def _scalar(text: str) -> str:
    """In quotes unless every YAML reader takes it for this very text."""
    if re.fullmatch(r"[^\W\d][\w./-]*( [\w./-]+)*", text) and yaml.safe_load(text) == text:
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=10**9).strip()


def _value(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_value(inner)}" for key, inner in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    return str(value).lower() if isinstance(value, bool) else _scalar(str(value))


def _list(texts: Iterable[str]) -> str:
    return _value(list(texts))
